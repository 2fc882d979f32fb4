#pragma once

#include <memory>
#include <mutex>
#include <string>
#include <thread>

#include "ergoswarm/agent/vehicle/real/pilot.h"
#include "ergoswarm/transport/port/port.h"

namespace ergoswarm {

/// Runs a Pilot on a thread of its own, so that no plan, disk or teammate can hold up a setpoint.
class VehicleLink {
 public:
  /// Keeps a reference to the scenario. Throws BadInput if the signing key cannot be read.
  VehicleLink(const Scenario& scenario, std::uint32_t agent, bool takes_off_unasked);
  ~VehicleLink() { hand_over(); }

  void ask(Pilot::Wish wish);
  [[nodiscard]] Pilot::Report report() const;

  /// Leaves the vehicle to its autopilot, and returns within kLongestHandover.
  void hand_over();

 private:
  [[nodiscard]] double now() const;
  bool receive(std::string_view bytes);
  void tick();

  SteadyClock::time_point began_ = SteadyClock::now();
  /// For the craft, the pilot and the port's trouble.
  mutable std::mutex mutex_;
  std::unique_ptr<Craft> craft_;
  Pilot pilot_;
  std::string trouble_;
  EventLoop loop_;
  Timer next_tick_;
  double ticked_at_s_ = 0;
  std::unique_ptr<Port> port_;
  std::thread thread_;
};

}  // namespace ergoswarm
