#pragma once

#include <functional>

#include "ergoswarm/transport/client/swarm_link.h"

namespace ergoswarm {

/// A link for a command that runs from top to bottom, and waits for the swarm on the way.
class Session {
 public:
  /// Keeps a reference to the bundle.
  Session(const v1::Bundle& bundle, Log log);

  [[nodiscard]] SwarmLink& link() { return link_; }

  /// Keeps asking every agent for reports until the condition holds. False if that takes too long.
  bool wait_for(SteadyClock::duration longest, const std::function<bool()>& condition);

  /// Waits until the swarm's orders are known. False if no agent answers in the time that a poor
  /// link needs, or all refuse.
  [[nodiscard]] bool reach_swarm();

  /// Waits a little for the agents that have yet to answer.
  void await_stragglers();

 private:
  EventLoop loop_;
  SwarmLink link_;
  SteadyClock::time_point next_round_;
};

}  // namespace ergoswarm
