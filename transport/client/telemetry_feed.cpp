#include "ergoswarm/transport/client/telemetry_feed.h"

#include <utility>

#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/transport/zmq/team/patience.h"
#include "ergoswarm/transport/zmq/wire.h"

namespace ergoswarm {

TelemetryFeed::TelemetryFeed(SwarmLink& link, const v1::Bundle& bundle,
                             std::function<void(const v1::Telemetry&)> listener)
    : link_(link),
      listener_(std::move(listener)),
      patience_(patience_for(clock_span(bundle.mission().time_step_s() / bundle.speedup()),
                             bundle.mission().agents_size())),
      lines_(link.team_size()) {}

void TelemetryFeed::follow() {
  const v1::Mission& mission = link_.mission();
  for (std::uint32_t agent = 0; agent < link_.team_size(); ++agent) {
    const std::optional<v1::Address> address = link_.lines().address_of(agent);
    if (!address) continue;
    const Endpoint endpoint = telemetry_endpoint(*address);
    Line& line = lines_[agent];
    if (endpoint == line.endpoint || !is_valid(endpoint)) continue;
    line.endpoint = endpoint;
    line.connection.emplace(
        link_.network(),
        Connection::Options{.endpoint = endpoint,
                            .holder = mission.agents(static_cast<int>(agent)).name(),
                            .patience = patience_},
        [this, agent, &mission](const v1::Envelope& envelope) {
          const v1::Telemetry& row = envelope.telemetry();
          const bool is_good = row.agent() == agent && is_sound(row, mission) &&
                               can_be_flying(mission, agent, row.time_s());
          if (is_good) listener_(row);
          return is_good;
        });
  }
}

}  // namespace ergoswarm
