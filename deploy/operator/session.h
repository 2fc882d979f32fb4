#pragma once

#include <filesystem>
#include <functional>

#include "ergoswarm/transport/client/swarm_link.h"

namespace ergoswarm {

/// The bundle that `place` is, or the operator's in the folder that it is. Throws BadInput.
[[nodiscard]] v1::Bundle read_operator_bundle(const std::filesystem::path& place);

/// The same for the coordinator's. It also throws if the mission has none.
[[nodiscard]] v1::Bundle read_coordinator_bundle(const std::filesystem::path& place);

/// Notes in that bundle an allow-list that its swarm has taken, so that later commands never dial a
/// revoked agent, and `deploy` knows that the swarm is up to date.
void note_trust(const std::filesystem::path& place, std::uint64_t swarm_id, const v1::Trust& trust);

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
