#pragma once

#include <vector>

#include "ergoswarm/consensus/ledger.h"
#include "ergoswarm/proto/bridge.pb.h"

namespace ergoswarm {

/// The vehicle was at `from`.
[[nodiscard]] v1::Find find_from(const v1::Detection& detection, std::uint32_t agent, double time_s,
                                 const Point& from, bool is_simulated);

/// The finds in a ledger and the agent's own newest, one for each thing, the earliest first. Finds
/// within `near_m` may be of one thing. Of a great many, only the surest are given.
[[nodiscard]] std::vector<v1::Find> known_finds(const Ledger& ledger,
                                                const std::vector<v1::Find>& own, double near_m);

/// Adds a find to the agent's own, unless that thing is known.
void log_find(const v1::Find& find, const Ledger& ledger, double near_m,
              std::vector<v1::Find>& own);

}  // namespace ergoswarm
