// What an Agent tells observers.
#include <array>

#include "ergoswarm/agent/core/agent.h"
#include "ergoswarm/agent/core/search/find_log.h"
#include "ergoswarm/agent/core/search/searcher.h"
#include "ergoswarm/mission/model/search/search_terms.h"
#include "ergoswarm/mission/model/timeline.h"

namespace ergoswarm {

v1::Telemetry Agent::telemetry(std::int64_t step, const State& state) const {
  v1::Telemetry telemetry;
  telemetry.set_agent(self_.agent);
  telemetry.set_incarnation(self_.incarnation);
  telemetry.set_time_s(time_of(mission_, step));
  const double* position = state.position.data();
  telemetry.mutable_position()->Add(position, position + scenario_.basis().box().dimensions);
  if (scenario_.member(self_.agent).max_turn_rate_radps() > 0)
    telemetry.set_heading_rad(state.heading);
  telemetry.set_mode(mode());
  telemetry.set_conduct(conduct_);
  telemetry.set_target_version(versions_.target);
  telemetry.set_keep_outs_version(versions_.keep_outs);
  telemetry.set_filter_acted(last_action_ != SafetyFilter::Action::kPassed);
  telemetry.set_advice_version(counsel_.version());
  if (charge_) telemetry.set_battery(*charge_);
  if (cycle_) cycle_->report(telemetry);
  for (const v1::Find& find : standing_.findings.finds) {
    if (find.time_s() == telemetry.time_s()) *telemetry.add_finds() = find;
  }
  if (is_status_step(mission_, step) || has_stopped_) {
    *telemetry.mutable_status() = status(telemetry.time_s());
  }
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

  add_view(now, status);
  if (!mission_.has_search()) return status;
  for (const v1::Find& find :
       known_finds(ledger(), standing_.findings.finds, least_sensor_radius(mission_)))
    *status.add_finds() = find;
  if (const auto estimate = searcher_->estimate()) *status.mutable_estimate() = *estimate;
  return status;
}

void Agent::add_view(double now, v1::Status& status) const {
  Eigen::MatrixXd team = integral_;
  forecast_.add_teammates(now, std::array{0.0}, team);
  if (team(0, 0) <= 0) return;
  const Modes& modes = scenario_.view_modes();
  for (int kz = 0; kz < modes[2]; ++kz) {
    for (int ky = 0; ky < modes[1]; ++ky) {
      for (int kx = 0; kx < modes[0]; ++kx)
        status.add_view(static_cast<float>(team(scenario_.basis().index(kx, ky, kz)) / team(0, 0)));
    }
  }
}

}  // namespace ergoswarm
