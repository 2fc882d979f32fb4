#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "ergoswarm/mission/model/scenario.h"
#include "ergoswarm/planner/safety/safety_filter.h"
#include "ergoswarm/proto/beacon.pb.h"

namespace ergoswarm {

/// An agent's safety layer, and the only part of it that learns where teammates are.
class Lookout {
 public:
  /// Keeps a reference to the scenario.
  Lookout(const Scenario& scenario, std::uint32_t self, std::uint64_t seed, double now);

  /// It keeps to its refuge until beacons that are sent at that time can have passed both ways.
  void listen_from(double time_s);

  /// Ignores a beacon that is malformed, or older than one already heard.
  void hear(double now, const v1::Beacon& beacon);

  /// What to tell neighbours, after guard(). Absent if no two members need to avoid each other.
  [[nodiscard]] std::optional<v1::Beacon> beacon(double now, const State& state) const;

  [[nodiscard]] int refuge() const { return filter_.refuge(); }

  /// Keeps a reference to the space.
  void move_to(const FreeSpace& space) { filter_.move_to(space); }
  void move_to(v1::Beacon::Level level) { level_ = level; }

  /// The last word on each command. If none is wanted, the vehicle stops or loiters.
  [[nodiscard]] SafetyFilter::Verdict guard(double now, const State& state,
                                            const std::optional<Point>& wanted);

  /// A teammate that stands, climbs or lands too near for a takeoff from there, and how near.
  [[nodiscard]] std::optional<std::pair<std::uint32_t, double>> crowder(
      double now, const Point& position) const;

 private:
  struct Teammate {
    /// Has no dynamics if this agent need not avoid it.
    SafetyFilter::Neighbour last;
    /// When that was so, and when this agent learnt it.
    double seen_at = -HUGE_VAL;
    double heard_at = 0;
    v1::Beacon::Level level = v1::Beacon::LEVEL_IN_LAYER;
    /// By the level that its beacon gives. Absent where it is not in the way.
    std::array<std::optional<double>, v1::Beacon::Level_ARRAYSIZE> separations;
  };

  const Scenario& scenario_;
  std::uint32_t self_;
  SafetyFilter filter_;
  v1::Beacon::Level level_ = v1::Beacon::LEVEL_IN_LAYER;
  /// Empty if there are no beacons.
  std::vector<Teammate> teammates_;
  std::vector<SafetyFilter::Neighbour> near_;
  /// An agent that starts late knows nobody's place, and nobody knows its own.
  double listens_until_ = 0;
  /// The last step out of a violation. Only later beacons can show that it is over.
  double recovered_at_ = -HUGE_VAL;
  /// The refuge that was open when the last command was chosen.
  int former_refuge_ = 0;
};

}  // namespace ergoswarm
