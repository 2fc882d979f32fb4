#pragma once

#include <optional>
#include <vector>

#include "ergoswarm/agent/core/agent.h"
#include "ergoswarm/tests/system/by_hand/hand_swarm.h"
#include "ergoswarm/transport/zmq/launch/bundle.h"

namespace ergoswarm {

/// The test in one agent's place, with that agent's key. It broadcasts whatever it is told to.
class Impostor {
 public:
  Impostor(HandSwarm& swarm, std::uint32_t agent)
      : agent_(agent),
        network_(swarm.loop, network_options(swarm.plan.agent_bundle(agent))),
        server_(network_, main_endpoint(swarm.plan.addresses.at(agent)),
                [this](const Caller& caller, const v1::Envelope& request) {
                  if (request.has_hello()) listener_ = caller;
                  return true;
                }) {}

  /// Sound, and with nothing in it.
  [[nodiscard]] v1::Envelope broadcast() const {
    v1::Envelope envelope;
    envelope.mutable_broadcast()->set_agent(agent_);
    envelope.mutable_broadcast()->set_process(1);
    return envelope;
  }

  /// To the teammate that dialled last, if any has.
  void send(const v1::Envelope& envelope) {
    if (listener_) server_.send(*listener_, network_.seal(envelope));
  }

 private:
  std::uint32_t agent_;
  Network network_;
  std::optional<Caller> listener_;
  Server server_;
};

/// What an agent says in the first step, from `step` on, that has a bulletin.
inline BulletinPtr first_bulletin(const Scenario& scenario, std::uint32_t index,
                                  std::int64_t step = 0) {
  Agent agent(scenario, {index, 1}, step);
  for (;; ++step) {
    if (BulletinPtr bulletin = agent.tick(step, scenario.start(index)).bulletin) return bulletin;
  }
}

}  // namespace ergoswarm
