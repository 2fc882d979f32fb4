#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "ergoswarm/transport/client/swarm_link.h"

namespace ergoswarm {

/// Keeps a process in touch with a swarm for as long as the mission lasts, and then stops its loop.
/// The swarm may start later, and be out of reach for any time.
class SwarmFollower {
 public:
  struct Options {
    /// Is told when contact is lost, and when it is back.
    Log log;
    /// Called several times a second. It gives what every agent is then asked.
    std::function<v1::Inquiry()> make_round;
    std::function<void(const v1::DockRequest&)> hear_request;
  };

  /// Keeps references to the loop and the bundle.
  SwarmFollower(EventLoop& loop, const v1::Bundle& bundle, Options options);

  [[nodiscard]] SwarmLink& link() { return link_; }

  /// A row that came by another way than a report. It may be the only sign of a stop.
  void note(const v1::Telemetry& row);

  [[nodiscard]] bool have_all_stopped() const;

 private:
  struct Sighting {
    double time_s = 0;
    bool is_stopping = false;
  };

  void make_round();
  void log_contact(bool is_in_touch);
  [[nodiscard]] bool has_run_out() const;

  EventLoop& loop_;
  const v1::Bundle& bundle_;
  Options options_;
  SwarmLink link_;
  /// By agent.
  std::vector<std::optional<Sighting>> sightings_;
  /// The latest mission time heard of, and when that was.
  double time_s_ = 0;
  std::optional<SteadyClock::time_point> timed_at_;
  /// When an agent last began to stop.
  std::optional<double> stop_began_s_;
  SteadyClock::time_point in_touch_at_ = SteadyClock::now();
  std::string complaint_;
  Timer timer_;
};

}  // namespace ergoswarm
