#include "ergoswarm/agent/core/consensus_options.h"

#include <algorithm>

#include "ergoswarm/mission/model/search/search_terms.h"
#include "ergoswarm/mission/model/sharing_period.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/mission/model/vehicles.h"

namespace ergoswarm {
namespace {

// The time to cross the area, over the number of teammates in range if they were spread evenly.
double time_to_meet(const Scenario& scenario, std::uint32_t agent) {
  if (!scenario.scheme().has_range) return 0;
  const Box& box = scenario.basis().box();
  double in_range = std::max(1.0, scenario.team_size() - 1.0);
  for (int axis = 0; axis < box.dimensions; ++axis) {
    in_range *= std::min(1.0, 2 * scenario.mission().comms().range_m() / box.size()[axis]);
  }
  return box.size().maxCoeff() / scenario.dynamics(agent).max_speed() / in_range;
}

// In a localisation the target keeps moving, so only recent coverage counts against it.
Eigen::ArrayXd fading_of(const Scenario& scenario) {
  search::Decay decay = decay_of(scenario.mission());
  if (scenario.mission().search().has_localise()) {
    constexpr double kRadiiRemembered = 10;
    const search::Sensor& sensor = scenario.sensors().front();
    decay.stale_s = kRadiiRemembered * sensor.radius_m / sensor.speed_mps;
  }
  return decay.is_none() ? Eigen::ArrayXd() : decay.rates(scenario.basis());
}

}  // namespace

RecordRules record_rules(const Scenario& scenario) {
  // Twice the mission leaves room for the archive of an agent that had a twin.
  return {.team_size = scenario.team_size(),
          .coefficients = scenario.basis().size(),
          .peak = scenario.basis().peak(),
          .longest_s = 2 * scenario.mission().duration_s(),
          .last_sequence = static_cast<std::uint32_t>(last_step(scenario.mission())),
          .fading = fading_of(scenario)};
}

Gossip::Options gossip_options(const Scenario& scenario, StreamId self) {
  const v1::Comms& comms = scenario.mission().comms();
  Gossip::Options options{.rules = record_rules(scenario),
                          .self = self,
                          .period = sharing_period(scenario.mission()),
                          .leaves_marks = scenario.scheme().medium == Scheme::Medium::kGround};
  if (comms.has_bandwidth_bytes_per_s()) options.bandwidth = comms.bandwidth_bytes_per_s();
  return options;
}

Forecast::Options forecast_options(const Scenario& scenario, StreamId self) {
  const v1::Comms& comms = scenario.mission().comms();
  Forecast::Options options{.self = self,
                            .period = sharing_period(scenario.mission()),
                            .time_to_meet = time_to_meet(scenario, self.agent),
                            .fading = fading_of(scenario)};
  if (comms.has_patience_s()) options.patience = comms.patience_s();
  return options;
}

// An operator should not have to wait out a long period that was chosen for records.
Courier::Options courier_options(const Scenario& scenario, std::uint32_t self) {
  const v1::Mission& mission = scenario.mission();
  const v1::Comms& comms = mission.comms();
  const double longest = std::max(1.0, 10 * mission.time_step_s());
  return {.self = self,
          .period = std::clamp(comms.period_s(), mission.time_step_s(), longest),
          .delay = link_delay(mission) + mission.time_step_s()};
}

// Whoever is out of range still covers, and needs time to come by.
double longest_farewell(const Scenario& scenario, std::uint32_t self) {
  constexpr double kMeetings = 10;
  const Courier::Options link = courier_options(scenario, self);
  const double to_meet = scenario.scheme().limits_orders() ? time_to_meet(scenario, self) : 0;
  return link.delay + Courier::kFreshPeriods * link.period + kMeetings * to_meet;
}

}  // namespace ergoswarm
