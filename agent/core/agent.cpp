#include "ergoswarm/agent/core/agent.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "ergoswarm/consensus/forecast.h"
#include "ergoswarm/mission/model/timeline.h"

namespace ergoswarm {
namespace {

Gossip::Options gossip_options(const Scenario& scenario, StreamId self) {
  const v1::Comms& comms = scenario.mission().comms();
  Gossip::Options options{.rules = record_rules(scenario),
                          .self = self,
                          .period = comms.period_s(),
                          .leaves_marks = scenario.scheme().medium == Scheme::Medium::kGround};
  if (comms.has_bandwidth_bytes_per_s()) options.bandwidth = comms.bandwidth_bytes_per_s();
  return options;
}

// The first row of integrals is their time, which is what the target's share is of.
Eigen::MatrixXd surplus_of(const Eigen::MatrixXd& integrals, const Coefficients& target) {
  return integrals - target * integrals.row(0);
}

}  // namespace

RecordRules record_rules(const Scenario& scenario) {
  // Twice the mission leaves room for the archive of an agent that had a twin.
  return {.team_size = scenario.team_size(),
          .coefficients = scenario.basis().size(),
          .peak = scenario.basis().peak(),
          .longest_s = 2 * scenario.mission().duration_s(),
          .last_sequence = static_cast<std::uint32_t>(last_step(scenario.mission()))};
}

Agent::Agent(const Scenario& scenario, StreamId self, std::int64_t first_step)
    : scenario_(scenario),
      mission_(scenario.mission()),
      self_(self),
      controller_(
          scenario.controller(self.agent, std::uint64_t{self.agent} << 32 | self.incarnation)),
      gossip_(gossip_options(scenario, self), time_of(mission_, first_step)),
      waves_(scenario.basis()),
      integral_(Coefficients::Zero(scenario.basis().size())),
      next_replan_at_(time_of(mission_, first_step)) {}

void Agent::hear(std::int64_t step, const Bulletin& bulletin) {
  ++bulletins_heard_;
  gossip_.hear(time_of(mission_, step), bulletin);
}

Agent::Output Agent::tick(std::int64_t step, const State& state) {
  const double now = time_of(mission_, step);
  const bool own_turn = is_own_turn(step);
  if (own_turn || now >= next_replan_at_) replan(now, state);

  Output output{controller_->steer(state)};
  if (own_turn && scenario_.scheme().medium != Scheme::Medium::kNothing) {
    output.bulletin = gossip_.publish(now, integral_, controller_->plan());
  }
  scenario_.basis().sample(state.position, waves_);
  scenario_.basis().deposit(waves_, mission_.time_step_s(), integral_);
  return output;
}

// Turns are spread evenly over the period, so that each agent answers the plans of those before it
// instead of all rushing to mend the same error. Where agents' steps are not aligned, their turns
// fall at random, and share_to_mend() makes up for it.
bool Agent::is_own_turn(std::int64_t step) const {
  const double steps_per_period = mission_.comms().period_s() / mission_.time_step_s();
  const double phase = static_cast<double>(self_.agent) / scenario_.team_size();
  const auto turns_by = [&](std::int64_t end) {
    return std::ceil(static_cast<double>(end) / steps_per_period - phase - 1e-9);
  };
  return turns_by(step + 1) > turns_by(step);
}

void Agent::replan(double now, const State& state) {
  const std::span<const double> ahead = controller_->checkpoints();
  Eigen::MatrixXd integrals = integral_.replicate(1, std::ssize(ahead));
  add_teammates(ledger(), self_, now, mission_.comms().period_s(), ahead, integrals);

  // Teammates expect this agent to follow its last published plan. It departs from that only far
  // enough to mend its own share of the error that would then remain.
  if (const Ledger::Entry* published = ledger().find(self_)) {
    const double share = share_to_mend(now);
    const double age = now - published->written_at;
    const std::vector<double> no_time(ahead.size());
    integrals *= share;
    add_plan(*published->record, age, ahead, share - 1, integrals);
    add_plan(*published->record, age, no_time, 1 - share, integrals);
  }
  controller_->replan(state, surplus_of(integrals, scenario_.target()));
  next_replan_at_ = now + controller_->replan_interval();
}

// Every teammate that replans while this agent's news is on its way sees the same error.
double Agent::share_to_mend(double now) const {
  const double period = mission_.comms().period_s();
  const Neighbours& neighbours = gossip_.neighbours();
  const double latency = std::max(0.0, neighbours.latency() - mission_.time_step_s() / 2);
  double teammates = 0;
  double stale = 0;
  for (std::uint32_t agent = 0; agent < scenario_.team_size(); ++agent) {
    const Ledger::Entry* latest = ledger().latest(agent);
    if (agent == self_.agent || latest == nullptr) continue;
    const double belief = belief_in_plan(ledger(), *latest, now, period);
    teammates += belief;
    stale += belief * std::min(std::floor((now - latest->written_at) / period), 1.0);
  }
  return 1 / (1 + 0 + 0.7 * teammates * latency / period + 0 * stale + 0 * teammates);
}

v1::Telemetry Agent::telemetry(std::int64_t step, const State& state) const {
  v1::Telemetry telemetry;
  telemetry.set_agent(self_.agent);
  telemetry.set_incarnation(self_.incarnation);
  telemetry.set_time_s(time_of(mission_, step));
  const double* position = state.position.data();
  telemetry.mutable_position()->Add(position, position + scenario_.basis().box().dimensions);
  if (is_status_step(mission_, step)) *telemetry.mutable_status() = status(telemetry.time_s());
  return telemetry;
}

v1::Status Agent::status(double now) const {
  v1::Status status;
  status.set_bytes_sent(gossip_.bytes_sent());
  status.set_messages_heard(bulletins_heard_);
  status.set_has_twin(gossip_.has_twin());

  double ages = 0;
  int teammates = 0;
  for (std::uint32_t agent = 0; agent < scenario_.team_size(); ++agent) {
    const Ledger::Entry* latest = ledger().latest(agent);
    if (agent == self_.agent || latest == nullptr) continue;
    ages += now - latest->written_at;
    ++teammates;
  }
  if (teammates > 0) status.set_age_of_information_s(ages / teammates);

  Eigen::MatrixXd team = integral_;
  add_teammates(ledger(), self_, now, mission_.comms().period_s(), std::array{0.0}, team);
  for (const double sum : team.col(0)) status.add_view(static_cast<float>(sum / team(0, 0)));
  return status;
}

}  // namespace ergoswarm
