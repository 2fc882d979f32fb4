#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "ergoswarm/proto/telemetry.pb.h"

// How a run kept its batteries, its slots and its numbers. docs/output.md defines each field.
namespace ergoswarm {

/// The time for which a limit was broken.
struct Breach {
  double total_s = 0;
  /// Absent if it never was.
  std::optional<double> first_s;
};

/// Indexed by v1::Mode.
using ModeSeconds = std::array<double, v1::Mode_ARRAYSIZE>;

struct LeastCharge {
  double charge = 0;
  double time_s = 0;
  /// By its place in the mission.
  std::uint32_t agent = 0;
  double reserve = 0;
};

/// Of one agent, or of all together.
struct EnergyUse {
  /// Absent if no battery was reported.
  std::optional<LeastCharge> least;
  Breach under_reserve;
  ModeSeconds mode_s{};
  std::uint64_t charges = 0;
  double longest_wait_s = 0;
  double unheard_s = 0;

  /// The time for which a battery kept it from covering.
  [[nodiscard]] double off_duty_s() const {
    return mode_s[v1::MODE_INBOUND] + mode_s[v1::MODE_WAIT] + mode_s[v1::MODE_CHARGE] +
           mode_s[v1::MODE_OUTBOUND] + mode_s[v1::MODE_LANDED];
  }
};

struct StationUse {
  std::uint32_t slots = 0;
  std::uint32_t most_charging = 0;
  /// Summed over its slots.
  double charging_s = 0;
  Breach overbooked;
};

struct Covering {
  std::uint32_t min_active = 0;
  std::uint32_t fewest = 0;
  double fewest_at_s = 0;
  double mean = 0;
  Breach too_few;
  /// The further time with too few, in which those that orders held back would have been enough.
  double exempt_s = 0;
};

struct Landing {
  std::uint32_t agent = 0;
  double time_s = 0;
};

struct Energy {
  EnergyUse team;
  std::vector<EnergyUse> agents;
  std::vector<StationUse> stations;
  Covering covering;
  /// Each agent's first away from a station, in order of time.
  std::vector<Landing> landings;

  /// With no station to go to, landing is how a mission ends.
  [[nodiscard]] size_t stranded() const { return stations.empty() ? 0 : landings.size(); }

  /// Summed over the stations.
  [[nodiscard]] double overbooked_s() const {
    double total_s = 0;
    for (const StationUse& station : stations) total_s += station.overbooked.total_s;
    return total_s;
  }
};

}  // namespace ergoswarm
