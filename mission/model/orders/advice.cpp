#include "ergoswarm/mission/model/orders/advice.h"

#include <algorithm>
#include <cmath>

#include "ergoswarm/mission/model/bands/bands.h"
#include "ergoswarm/mission/model/vehicles.h"

namespace ergoswarm {

double notice_s(const v1::Mission& mission) {
  // Enough for live processes to be heard and answered. Advice is repeated every other step.
  constexpr double kLeastSteps = 20;
  return link_delay(mission) +
         (kLeastSteps + 2 * tries_to_get_through(mission)) * mission.time_step_s();
}

bool can_heed(const Scenario& scenario, const v1::Advice& advice) {
  const auto is_agent = [&](std::uint32_t agent) { return agent < scenario.team_size(); };
  const auto is_sound_band = [&](const v1::Band& band) { return fits(band, scenario.mission()); };
  const auto is_sound_appointment = [&](const v1::Advice::Appointment& appointment) {
    return is_agent(appointment.agent()) && appointment.station() < scenario.stations().size() &&
           std::isfinite(appointment.arrive_s() + appointment.leave_from_s());
  };
  const auto& bands = advice.bands();
  const auto& appointments = advice.appointments();
  return std::isfinite(advice.expires_s()) && std::ranges::all_of(advice.called_back(), is_agent) &&
         std::all_of(bands.begin(), bands.end(), is_sound_band) &&
         std::all_of(appointments.begin(), appointments.end(), is_sound_appointment);
}

}  // namespace ergoswarm
