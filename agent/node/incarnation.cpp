#include "ergoswarm/agent/node/incarnation.h"

#include <algorithm>
#include <utility>

#include "ergoswarm/agent/node/body/simulated_body.h"
#include "ergoswarm/transport/zmq/wire.h"

namespace ergoswarm {

static_assert(StreamId::kArchive == 0, "new_identity() must never give it");

Incarnation::Incarnation(const Scenario& scenario, const v1::Bundle& bundle, const Outset& outset,
                         std::shared_ptr<Body> body, Reception::VerdictListener listener)
    : first_step_(outset.step),
      self_{bundle.agent(), new_identity()},
      agent_(scenario, self_, outset.step,
             {.swarm_id = bundle.swarm_id(),
              .order_key = bundle.credentials().order_key(),
              .advice_key = bundle.credentials().advice_key()}),
      body_(std::move(body)),
      reception_(scenario, self_, std::move(listener)) {
  if (!body_) {
    body_ = std::make_shared<SimulatedBody>(
        SimulatedVehicle(scenario, self_.agent, outset.step, outset.state, outset.charge),
        scenario.mission().time_step_s());
  }
  if (!scenario.member(self_.agent).sensor().has_detector())
    sensor_.emplace(scenario, self_.agent, outset.step);
  agent_.remember(outset.step, outset.memory);
}

void Incarnation::hear(Transmission transmission, std::int64_t clock_step) {
  if (clock_step >= first_step_) reception_.add(std::move(transmission), clock_step);
}

Agent::Output Incarnation::think(std::int64_t step, const std::optional<v1::DockPermit>& permit,
                                 std::span<const v1::Detection> detections) {
  if (permit) agent_.hear(step, *permit);
  const Point position = state().position;
  reception_.deliver(step, position, agent_);
  for (const v1::Detection& detection : detections)
    agent_.sense(step, position, detection, /*is_simulated=*/false);
  if (sensor_) {
    for (const v1::Detection& detection :
         sensor_->look(step, position, agent_.mode() == v1::MODE_COVER))
      agent_.sense(step, position, detection, /*is_simulated=*/true);
  }
  return body_->think(step, agent_);
}

v1::Telemetry Incarnation::telemetry(std::int64_t step, bool with_status) const {
  v1::Telemetry row = agent_.telemetry(step, state());
  // Before its first step the mind has not been told.
  if (const std::optional<double> left = charge()) row.set_battery(*left);
  body_->describe(row);
  if (with_status) *row.mutable_status() = agent_.status(row.time_s());
  if (row.has_status()) row.mutable_status()->set_messages_lost(reception_.lost());
  return row;
}

void Incarnation::add_links(double now, v1::Report& report) const {
  const Ledger& ledger = agent_.ledger();
  for (std::uint32_t agent = 0; agent < ledger.team_size(); ++agent) {
    v1::Report::Link& link = *report.add_links();
    link.set_agent(agent);
    link.set_is_heard(reception_.hears(agent, now));
    link.set_covered_s(ledger.covered_s(agent));
    if (const Ledger::Entry* latest = ledger.latest(agent)) {
      link.set_record_age_s(std::max(0.0, now - latest->written_at));
    }
  }
}

}  // namespace ergoswarm
