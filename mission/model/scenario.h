#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <vector>

#include "ergoswarm/mission/model/scheme.h"
#include "ergoswarm/planner/control/controller.h"
#include "ergoswarm/planner/space/roadmap.h"
#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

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
  [[nodiscard]] const FreeSpace& space() const { return space_; }
  [[nodiscard]] const Dynamics& dynamics(std::uint32_t agent) const { return *dynamics_.at(agent); }
  [[nodiscard]] State start(std::uint32_t agent) const;

  /// The basis, the target and controllers are on the planning axes, which may be turned.
  [[nodiscard]] State to_planning(const State& state) const;
  [[nodiscard]] Point from_planning(const Point& command) const {
    return planning_axes_.transpose() * command;
  }
  [[nodiscard]] const Basis& basis() const { return basis_; }
  [[nodiscard]] const Coefficients& target() const { return target_; }
  [[nodiscard]] std::unique_ptr<Controller> controller(std::uint32_t agent, std::uint64_t seed,
                                                       double sharing_period) const;

 private:
  v1::Mission mission_;
  Scheme scheme_;
  bool has_beacons_;
  Eigen::Matrix3d planning_axes_;
  Basis basis_;
  Coefficients target_;
  FreeSpace space_;
  std::vector<std::unique_ptr<Dynamics>> dynamics_;
  std::vector<std::unique_ptr<Dynamics>> planning_dynamics_;
  /// By berth. Empty if there are no obstacles.
  std::map<double, Roadmap> roadmaps_;
};

}  // namespace ergoswarm
