#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>

#include "ergoswarm/planner/control/controller.h"
#include "ergoswarm/planner/search/map/atlas.h"
#include "ergoswarm/planner/search/map/current.h"
#include "ergoswarm/planner/search/sensor.h"

namespace ergoswarm::search {

/// What a searcher carries from one controller to the next, as across a recharge.
struct Outlook {
  /// What it is worth to look at each cell of the atlas now. It falls under the sensor with every
  /// step, and is drawn afresh before a replan.
  Field worth;
  /// Absent if nothing drifts.
  std::optional<Backtrack> drift;
  /// The variance that the prior will have gained by the middle of the mission.
  double spread_m2 = 0;
  /// How far a fixed pattern has come.
  int lap = 0;
  std::size_t waypoints_passed = 0;
  Spot lap_began_at = Spot::Zero();
};

/// A controller keeps these references, so they must outlive it.
struct Problem {
  CoverageProblem coverage;
  const FreeSpace& space;
  const Atlas& atlas;
  Outlook& outlook;
  std::span<const Sensor> team;
  std::uint32_t agent = 0;
  /// Whether it goes by the outlook's worth, and not by the surplus.
  bool reads_worth = true;

  [[nodiscard]] const Sensor& sensor() const { return team[agent]; }
};

/// A way to steer by a map, in two dimensions.
struct Method {
  std::string_view name;
  std::unique_ptr<Controller> (*make)(const Problem&, const Controller::Options&);
  /// It takes no notice of what has been seen.
  bool is_blind = false;
  bool needs_heat = false;
};

/// The first is the default in a search.
[[nodiscard]] std::span<const Method> methods();

/// Null if there is none of that name.
[[nodiscard]] const Method* method_named(std::string_view name);

[[nodiscard]] std::unique_ptr<Controller> make_controller(const Method& method,
                                                          const Problem& problem,
                                                          const Controller::Options& options);

}  // namespace ergoswarm::search
