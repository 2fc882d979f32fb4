#include "ergoswarm/agent/node/body/real_body.h"

#include <csignal>
#include <utility>

#include <sys/prctl.h>

namespace ergoswarm {
namespace {

// Launchers have their agents killed if they die themselves. This one must hand over first.
void soften_death_with_parent() {
  int signal = 0;
  if (prctl(PR_GET_PDEATHSIG, &signal) == 0 && signal == SIGKILL) prctl(PR_SET_PDEATHSIG, SIGTERM);
}

}  // namespace

RealBody::RealBody(const Scenario& scenario, std::uint32_t agent, bool takes_off_unasked)
    : link_(scenario, agent, takes_off_unasked), adapter_(scenario, agent) {
  soften_death_with_parent();
}

Agent::Output RealBody::think(std::int64_t step, Agent& agent) {
  in_this_step_ = link_.report();
  PilotAdapter::Turn turn = adapter_.think(step, agent, *in_this_step_);
  link_.ask(std::move(turn.wish));
  return std::move(turn.output);
}

bool RealBody::hand_over() {
  const bool was_flying = link_.report().needs_agent;
  link_.hand_over();
  in_this_step_.reset();
  return was_flying;
}

}  // namespace ergoswarm
