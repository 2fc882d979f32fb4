#include "ergoswarm/agent/node/radio/ground_radio.h"

#include <utility>

#include "ergoswarm/agent/node/radio/air_radio.h"
#include "ergoswarm/mission/model/sharing_period.h"
#include "ergoswarm/transport/zmq/launch/bundle.h"
#include "ergoswarm/transport/zmq/team/patience.h"

namespace ergoswarm {

GroundRadio::GroundRadio(Network& network, const Scenario& scenario, const v1::Bundle& bundle,
                         std::function<void(Transmission)> listener)
    : scenario_(scenario),
      rules_(record_rules(scenario)),
      listener_(std::move(listener)),
      ground_(network,
              {.role = Connection::Role::kClient,
               .endpoint = main_endpoint(bundle.ground()),
               .holder = std::string(kGroundName),
               .patience =
                   patience_for(clock_span(sharing_period(scenario.mission()) / bundle.speedup()),
                                bundle.mission().agents_size())},
              [this](v1::Envelope envelope) { return receive(std::move(envelope)); }) {}

void GroundRadio::visit(const Point& position, const Bulletin& bulletin) {
  v1::Envelope envelope;
  *envelope.mutable_visit()->mutable_position() = coordinates(position, scenario_);
  *envelope.mutable_visit()->mutable_bulletin() = bulletin.message;
  ground_.send(std::move(envelope));
}

bool GroundRadio::receive(v1::Envelope envelope) {
  if (!envelope.has_marks()) return false;
  const BulletinPtr marks = read_bulletin(rules_, std::move(*envelope.mutable_marks()));
  if (!marks || marks->message.sender() != scenario_.team_size()) return false;
  if (!marks->records.empty()) {
    listener_(
        {.sender = scenario_.team_size(), .time_s = marks->message.clock_s(), .bulletin = marks});
  }
  return true;
}

}  // namespace ergoswarm
