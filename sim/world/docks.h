#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

#include "ergoswarm/mission/model/scenario.h"
#include "ergoswarm/proto/dock.pb.h"

namespace ergoswarm {

/// The stations' side of landing: each gives out its places, and its slots in order of arrival. It
/// does no I/O and has no clock; in a live run a small process holds one.
///
/// A permit is a lease in mission time. So no two agents ever share a slot, however late or lost
/// their messages are, and a dead agent's slot comes free by itself.
class Docks {
 public:
  /// Keeps a reference to the scenario. One that replaces another must be given the time by which
  /// that one's permits have lapsed.
  explicit Docks(const Scenario& scenario, double opens_at_s = 0);

  /// How long a permit lasts.
  [[nodiscard]] static double lease_s(const v1::Mission& mission);

  /// Absent if the agent is leaving, the request is malformed or out of date, or no place is free.
  [[nodiscard]] std::optional<v1::DockPermit> answer(const v1::DockRequest& request);

 private:
  struct Place {
    std::optional<std::uint32_t> holder;
    /// When its holder came to the station, which is its turn in the queue.
    double came_at_s = 0;
    double from_s = 0;
    double until_s = 0;
  };

  [[nodiscard]] std::optional<std::uint32_t> place_for(const v1::DockRequest& request,
                                                       double came_at_s) const;

  const Scenario& scenario_;
  /// By station.
  std::vector<std::vector<Place>> places_;
  /// By agent.
  std::vector<double> asked_at_s_;
};

}  // namespace ergoswarm
