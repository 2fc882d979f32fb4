#include "ergoswarm/agent/core/agent.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "ergoswarm/mission/model/timeline.h"

namespace ergoswarm {
namespace {

// The first row of integrals is their time, which is what the target's share is of.
Eigen::MatrixXd surplus_of(const Eigen::MatrixXd& integrals, const Coefficients& target) {
  return integrals - target * integrals.row(0);
}

std::uint64_t seed_of(StreamId self) { return std::uint64_t{self.agent} << 32 | self.incarnation; }

Plan rest_of(const Plan& plan, double seconds_flown) {
  Plan rest;
  for (const double end : plan.leg_ends) {
    if (end > seconds_flown) rest.leg_ends.push_back(end - seconds_flown);
  }
  rest.leg_means = plan.leg_means.rightCols(std::ssize(rest.leg_ends));
  return rest;
}

}  // namespace

Agent::Agent(const Scenario& scenario, StreamId self, std::int64_t first_step)
    : scenario_(scenario),
      mission_(scenario.mission()),
      self_(self),
      period_(sharing_period(scenario)),
      sends_from_(time_of(mission_, first_step) + (period_ - mission_.comms().period_s())),
      controller_(scenario.controller(self.agent, seed_of(self), period_)),
      lookout_(scenario, self.agent, seed_of(self), time_of(mission_, first_step)),
      gossip_(gossip_options(scenario, self), time_of(mission_, first_step)),
      forecast_(gossip_.ledger(), forecast_options(scenario, self)),
      waves_(scenario.basis()),
      integral_(Coefficients::Zero(scenario.basis().size())) {}

void Agent::hear(std::int64_t step, const Bulletin& bulletin) {
  ++bulletins_heard_;
  gossip_.hear(time_of(mission_, step), bulletin);
}

void Agent::hear(std::int64_t step, const v1::Beacon& beacon) {
  lookout_.hear(time_of(mission_, step), beacon);
}

Agent::Output Agent::tick(std::int64_t step, const State& state) {
  const double now = time_of(mission_, step);
  const State on_plan = scenario_.to_planning(state);
  const std::int64_t turn = turns_before(step);
  const bool own_turn = turns_before(step + 1) > turn;
  if ((own_turn && replans_in(turn)) || now >= replanned_at_ + controller_->replan_interval()) {
    replan(now, on_plan);
  }

  const auto [command, action] =
      lookout_.guard(now, state, scenario_.from_planning(controller_->steer(on_plan)));
  last_action_ = action;
  if (action == SafetyFilter::Action::kChanged) controller_->hindered();

  Output output{
      .command = command, .beacon = lookout_.beacon(now, state), .refuge = lookout_.refuge()};
  if (own_turn && now >= sends_from_ && scenario_.scheme().medium != Scheme::Medium::kNothing) {
    const Plan plan = rest_of(controller_->plan(), now - replanned_at_);
    output.bulletin = gossip_.publish(now, integral_, plan);
  }
  if (action != SafetyFilter::Action::kRecovering) {
    scenario_.basis().sample(on_plan.position, waves_);
    scenario_.basis().deposit(waves_, mission_.time_step_s(), integral_);
  }
  return output;
}

// Turns are spread evenly over the period, so that each agent answers the plans of those before it
// instead of all rushing to mend the same error. Where agents' steps are not aligned, their turns
// fall at random, and Forecast::share_to_mend() makes up for it.
std::int64_t Agent::turns_before(std::int64_t step) const {
  const double steps_per_period = period_ / mission_.time_step_s();
  const double phase = static_cast<double>(self_.agent) / scenario_.team_size();
  return std::llround(std::ceil(static_cast<double>(step) / steps_per_period - phase - 1e-9));
}

// A replan reads every teammate's record. In a large team the round takes several periods, which
// bounds each agent's work, and the number who answer the same error at once.
bool Agent::replans_in(std::int64_t turn) const {
  constexpr std::int64_t kMostReplansPerPeriod = 128;
  const std::int64_t periods = (scenario_.team_size() - 1) / kMostReplansPerPeriod + 1;
  return (turn + self_.agent) % periods == 0;
}

void Agent::replan(double now, const State& state) {
  const std::span<const double> ahead = controller_->checkpoints();
  Eigen::MatrixXd integrals = integral_.replicate(1, std::ssize(ahead));
  if (!news_comes_too_late()) {
    forecast_.add_teammates(now, ahead, integrals);
    damp(now, ahead, integrals);
  }
  controller_->replan(state, surplus_of(integrals, scenario_.target()));
  replanned_at_ = now;
}

// Answering plans that have long been replaced is worse than covering the target alone.
bool Agent::news_comes_too_late() const {
  constexpr double kLatestInHorizons = 0.4;
  const std::vector<double>& ends = controller_->plan().leg_ends;
  return !ends.empty() && gossip_.neighbours().latency() > kLatestInHorizons * ends.back();
}

// Teammates expect this agent to follow its last published plan. It departs from that only far
// enough to mend its own share of the error that would then remain.
void Agent::damp(double now, std::span<const double> ahead, Eigen::MatrixXd& integrals) const {
  const Ledger::Entry* published = ledger().find(self_);
  if (published == nullptr) return;
  const double age = now - published->written_at;
  Eigen::MatrixXf promised = Eigen::MatrixXf::Zero(integrals.rows(), integrals.cols());
  add_plan(*published->record, age, ahead, 1, promised);
  add_plan(*published->record, age, std::vector<double>(ahead.size()), -1, promised);

  // Waiting for the next step is part of any delay that is measured, but overlaps no turn.
  const double latency = std::max(0.0, gossip_.latency() - mission_.time_step_s() / 2);
  const double share = forecast_.share_to_mend(now, latency);
  integrals = share * integrals - (1 - share) * promised.cast<double>();
}

v1::Telemetry Agent::telemetry(std::int64_t step, const State& state) const {
  v1::Telemetry telemetry;
  telemetry.set_agent(self_.agent);
  telemetry.set_incarnation(self_.incarnation);
  telemetry.set_time_s(time_of(mission_, step));
  const double* position = state.position.data();
  telemetry.mutable_position()->Add(position, position + scenario_.basis().box().dimensions);
  if (scenario_.member(self_.agent).max_turn_rate_radps() > 0)
    telemetry.set_heading_rad(state.heading);
  if (last_action_ == SafetyFilter::Action::kRecovering) telemetry.set_mode(v1::MODE_RECOVER);
  telemetry.set_filter_acted(last_action_ != SafetyFilter::Action::kPassed);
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
  forecast_.add_teammates(now, std::array{0.0}, team);
  if (team(0, 0) <= 0) return status;
  for (const double sum : team.col(0)) status.add_view(static_cast<float>(sum / team(0, 0)));
  return status;
}

}  // namespace ergoswarm
