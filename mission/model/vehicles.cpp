#include "ergoswarm/mission/model/vehicles.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include <fmt/format.h>

#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/real/real_vehicles.h"

namespace ergoswarm {

Dynamics::Limits limits_of(const v1::Mission& mission, const v1::Member& member) {
  const auto& accel = member.max_accel_mps2();
  return {.max_speed = member.max_speed_mps(),
          .max_accel = {accel.begin(), accel.end()},
          .max_turn_rate = member.max_turn_rate_radps(),
          .wind = {mission.wind().east_mps(), mission.wind().north_mps(), 0}};
}

std::unique_ptr<Dynamics> dynamics_of(const v1::Mission& mission, const v1::Member& member,
                                      const Eigen::Matrix3d& axes) {
  Dynamics::Limits limits = limits_of(mission, member);
  limits.wind = axes * limits.wind;
  return make_dynamics(member.dynamics(), limits);
}

double least_speed(const v1::Mission& mission, const v1::Member& member) {
  return member.max_speed_mps() - std::hypot(mission.wind().east_mps(), mission.wind().north_mps());
}

double link_delay(const v1::Mission& mission) {
  return mission.comms().latency_s() + mission.comms().jitter_s();
}

double tries_to_get_through(const v1::Mission& mission) {
  constexpr double kChanceOfSilence = 1e-3;
  return std::log(kChanceOfSilence) / std::log(std::min(mission.comms().loss(), 0.999));
}

double bearing_deg(const v1::Member& member) {
  return std::fmod(450 - member.heading_rad() * 180 / std::numbers::pi, 360);
}

double position_error(const v1::Mission& mission, const v1::Member& member) {
  return kGustSeconds * mission.wind().gust_mps() + kWorstNoise * member.position_noise_m();
}

double berth(const v1::Mission& mission, const v1::Member& member) {
  return mission.safety().clearance_m() + 2 * position_error(mission, member) +
         dynamics_of(mission, member)->loiter_radius();
}

std::optional<double> separation_between(const v1::Mission& mission, const v1::Member& one,
                                         const v1::Member& other) {
  // Layers that are meant to be one separation apart may be a rounding error short of it.
  constexpr double kRounding = 1e-9;
  const double separation = mission.safety().separation_m();
  const double height = std::abs(one.altitude_m() - other.altitude_m());
  if (height >= separation * (1 - kRounding)) return std::nullopt;
  return std::sqrt(separation * separation - height * height);
}

std::optional<double> separation_from_column(const v1::Mission& mission, const v1::Member& one,
                                             const v1::Member& other) {
  const double separation = mission.safety().separation_m();
  const bool is_crossed = is_drone(one) && is_drone(other) && one.altitude_m() < other.altitude_m();
  return is_crossed && separation > 0 ? separation : separation_between(mission, one, other);
}

bool needs_beacons(const v1::Mission& mission) {
  if (mission.safety().separation_m() > 0 &&
      std::ranges::count_if(mission.agents(), is_drone) > 1) {
    return true;
  }
  std::vector<const v1::Member*> members;
  for (const v1::Member& member : mission.agents()) members.push_back(&member);
  std::ranges::sort(members, {}, &v1::Member::altitude_m);
  return std::ranges::adjacent_find(members, [&](const v1::Member* lower, const v1::Member* upper) {
           return separation_between(mission, *lower, *upper).has_value();
         }) != members.end();
}

void require_safe_pairings(const v1::Mission& mission) {
  for (const v1::Member& member : mission.agents()) {
    if (dynamics_of(mission, member)->loiter_radius() == 0) continue;
    const double longest = std::numbers::pi / 2 / member.max_turn_rate_radps();
    if (mission.time_step_s() <= longest) continue;
    throw BadInput(
        fmt::format("time_step: got {} s, in which {} can turn over 90 degrees and miss its "
                    "circle; expected at most {:.2g} s, or a lower max_turn_rate, which is in "
                    "radians a second",
                    mission.time_step_s(), member.name(), 0.95 * longest));
  }
  const double delay = link_delay(mission) + mission.time_step_s();
  if (needs_beacons(mission) && mission.safety().timeout_s() <= delay) {
    throw BadInput(
        fmt::format("safety.timeout: got {} s, so beacons would be forgotten as they arrive; "
                    "expected more than "
                    "the {:g} s of comms.latency, comms.jitter and one time_step",
                    mission.safety().timeout_s(), delay));
  }
}

}  // namespace ergoswarm
