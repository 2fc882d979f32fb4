#include "ergoswarm/agent/node/flight.h"

#include <algorithm>
#include <random>
#include <utility>

#include "ergoswarm/mission/model/timeline.h"

namespace ergoswarm {

std::uint32_t new_identity() {
  static_assert(StreamId::kArchive == 0);
  std::random_device entropy;
  return std::uniform_int_distribution<std::uint32_t>(1)(entropy);
}

Flight::Flight(const Scenario& scenario, const v1::Bundle& bundle, const Takeoff& takeoff,
               Reception::VerdictListener listener)
    : mission_(scenario.mission()),
      first_step_(takeoff.step),
      self_{bundle.agent(), new_identity()},
      agent_(scenario, self_, takeoff.step,
             {.swarm_id = bundle.swarm_id(), .order_key = bundle.credentials().order_key()}),
      vehicle_(scenario, self_.agent, takeoff.step, takeoff.state),
      reception_(scenario, self_, std::move(listener)) {
  agent_.remember(takeoff.step, takeoff.memory);
}

void Flight::hear(Transmission transmission, std::int64_t clock_step) {
  if (clock_step >= first_step_) reception_.add(std::move(transmission), clock_step);
}

Agent::Output Flight::think(std::int64_t step) {
  reception_.deliver(step, vehicle_.state().position, agent_);
  return agent_.tick(step, vehicle_.sensed());
}

// A real vehicle would have had no command while this process was frozen, and have given way.
void Flight::move(const Agent::Output& output, const Timekeeper::Tick& tick) {
  if (!tick.was_frozen) vehicle_.command(output.command, mission_.time_step_s(), output.refuge);
  vehicle_.advance(mission_.time_step_s());
}

v1::Telemetry Flight::telemetry(std::int64_t step, bool with_status) const {
  v1::Telemetry row = agent_.telemetry(step, vehicle_.state());
  if (with_status) *row.mutable_status() = agent_.status(row.time_s());
  if (row.has_status()) row.mutable_status()->set_messages_lost(reception_.lost());
  return row;
}

void Flight::add_links(double now, v1::Report& report) const {
  const Ledger& ledger = agent_.ledger();
  for (std::uint32_t agent = 0; agent < ledger.team_size(); ++agent) {
    v1::Report::Link& link = *report.add_links();
    link.set_agent(agent);
    link.set_covered_s(ledger.covered_s(agent));
    if (const Ledger::Entry* latest = ledger.latest(agent)) {
      link.set_record_age_s(std::max(0.0, now - latest->written_at));
    }
  }
}

}  // namespace ergoswarm
