#pragma once

#include <cstdint>

#include "ergoswarm/proto/mission.pb.h"

// An order's version is the step of the mission at which it was given, and 20 bits that tell those
// of one step apart. So operators agree on which is newer with no wall clock and no stored counter,
// even if each reaches another part of a split team.
namespace ergoswarm {

/// Of the order that one of the mission's events gives. It is the same for every launcher.
[[nodiscard]] std::uint64_t event_version(const v1::Mission& mission, int event);

/// Above those of the events up to that time, and above the highest that has been given.
[[nodiscard]] std::uint64_t next_version(const v1::Mission& mission, double time_s,
                                         std::uint64_t highest);

/// When an order was given.
[[nodiscard]] double time_of_version(const v1::Mission& mission, std::uint64_t version);

/// Whether one of the mission's events gives the order.
[[nodiscard]] bool is_event_version(const v1::Mission& mission, std::uint64_t version);

}  // namespace ergoswarm
