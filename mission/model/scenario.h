#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "ergoswarm/mission/model/energy/station.h"
#include "ergoswarm/mission/model/scheme.h"
#include "ergoswarm/mission/model/search/drifters.h"
#include "ergoswarm/mission/model/task.h"
#include "ergoswarm/planner/control/controller.h"
#include "ergoswarm/planner/control/journey.h"
#include "ergoswarm/planner/search/sensor.h"
#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {
namespace search {
struct Current;
struct Outlook;
}  // namespace search

/// A mission with the planner objects that follow from it, built once and shared by its agents.
class Scenario {
 public:
  /// Throws BadInput if the mission is of a later format or cannot be flown.
  explicit Scenario(v1::Mission mission);

  // Agents keep references into it.
  Scenario(const Scenario&) = delete;
  Scenario& operator=(const Scenario&) = delete;

  [[nodiscard]] const v1::Mission& mission() const { return mission_; }
  [[nodiscard]] std::uint32_t team_size() const { return mission_.agents_size(); }
  [[nodiscard]] const Scheme& scheme() const { return scheme_; }
  [[nodiscard]] const v1::Member& member(std::uint32_t agent) const {
    return mission_.agents(static_cast<int>(agent));
  }
  [[nodiscard]] bool has_beacons() const { return has_beacons_; }
  [[nodiscard]] const Dynamics& dynamics(std::uint32_t agent) const { return *dynamics_.at(agent); }
  [[nodiscard]] State start(std::uint32_t agent) const;
  /// Whether it has come to rest. A fixed wing lands from its circle.
  [[nodiscard]] bool can_land(std::uint32_t agent, const State& state) const;
  [[nodiscard]] const std::vector<Station>& stations() const { return stations_; }

  /// Each member's, as its agent reckons with it. Empty unless agents steer by a map.
  [[nodiscard]] const std::vector<search::Sensor>& sensors() const { return sensors_; }
  /// Null if nothing drifts.
  [[nodiscard]] const search::Current* current() const { return current_.get(); }
  /// For simulated sensors alone. No agent may look at them.
  [[nodiscard]] const Drifters& hidden_targets() const { return hidden_targets_; }

  /// The mission's own, whatever orders may replace them with.
  [[nodiscard]] const TaskPtr& task() const { return task_; }
  [[nodiscard]] const FreeSpace& space() const { return task_->terrain->space(); }
  [[nodiscard]] const Coefficients& target() const { return task_->target; }

  /// The basis, targets, controllers and journeys are on the planning axes, which may be turned.
  [[nodiscard]] State to_planning(const State& state) const;
  [[nodiscard]] Point from_planning(const Point& command) const {
    return planning_axes_.transpose() * command;
  }
  [[nodiscard]] const Basis& basis() const { return basis_; }
  /// Of view_basis().
  [[nodiscard]] const Modes& view_modes() const { return view_modes_; }

  /// These two keep references into the task. The goal is on the mission's axes. Without a band,
  /// the controller weighs all modes. A method that steers by a map needs the outlook.
  [[nodiscard]] std::unique_ptr<Controller> controller(const Task& task, std::uint32_t agent,
                                                       std::uint64_t seed, double sharing_period,
                                                       const v1::Band* band = nullptr,
                                                       search::Outlook* outlook = nullptr) const;
  [[nodiscard]] Journey journey(const Task& task, std::uint32_t agent, std::uint64_t seed,
                                const Point& goal) const;

 private:
  v1::Mission mission_;
  Scheme scheme_;
  bool has_beacons_;
  Eigen::Matrix3d planning_axes_;
  Basis basis_;
  Modes view_modes_;
  TaskPtr task_;
  std::vector<Station> stations_;
  std::vector<search::Sensor> sensors_;
  std::shared_ptr<const search::Current> current_;
  Drifters hidden_targets_;
  std::vector<std::unique_ptr<Dynamics>> dynamics_;
  std::vector<std::unique_ptr<Dynamics>> planning_dynamics_;
};

}  // namespace ergoswarm
