#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "ergoswarm/mission/load/sections.h"
#include "ergoswarm/mission/model/scheme.h"
#include "ergoswarm/mission/model/search/search_terms.h"

namespace ergoswarm {
namespace {

v1::Comms::Burst read_burst(const Setting& setting) {
  const auto [good, bad, loss] = setting.keys("good", "bad", "loss");
  v1::Comms::Burst burst;
  burst.set_mean_good_s(good.number(kInterval));
  burst.set_mean_bad_s(bad.number(kInterval));
  burst.set_loss(loss.or_default(1).number(kChance));
  return burst;
}

v1::Comms::OneWay read_one_way(const Setting& setting, const v1::Mission& mission) {
  const auto [from, to] = setting.keys("from", "to");
  const Roster roster(mission);
  v1::Comms::OneWay link;
  for (const std::uint32_t agent : roster.agents(from)) link.add_from(agent);
  for (const std::uint32_t agent : roster.agents(to)) {
    if (std::ranges::find(link.from(), agent) != link.from().end()) {
      to.fail(fmt::format("{} is at both ends; expected different agents in from and to",
                          mission.agents(agent).name()));
    }
    link.add_to(agent);
  }
  return link;
}

// A search's records are large, and are out of date only once a sensor has moved a few radii.
// Within a range, agents that pass each other must still get a turn.
double usual_period(const v1::Mission& mission) {
  constexpr double kLongestS = 20;
  const double radii = mission.search().has_localise() ? 1 : 5;
  const double least_s = std::max(1.0, mission.time_step_s());
  if (!has_belief(mission) && !mission.has_search()) return least_s;
  double period_s = kLongestS;
  for (const v1::Member& member : mission.agents()) {
    const search::Sensor sensor = sensor_of(mission, member);
    period_s = std::min(period_s, radii * sensor.radius_m / sensor.speed_mps);
    if (mission.comms().has_range_m())
      period_s = std::min(period_s, mission.comms().range_m() / (2 * sensor.speed_mps));
  }
  return std::max(least_s, std::floor(period_s));
}

}  // namespace

void read_comms(const Setting& section, v1::Mission& mission) {
  const auto [scheme, period, range, bandwidth, patience, loss, burst, latency, jitter, reorder,
              duplicate, one_way, jammed] =
      section.keys("scheme", "period", "range", "bandwidth", "patience", "loss", "burst", "latency",
                   "jitter", "reorder", "duplicate", "one_way", "jammed");
  v1::Comms& comms = *mission.mutable_comms();

  const auto& chosen = scheme.choice<Scheme>(kSchemes);
  comms.set_scheme(std::string(chosen.name));
  if (chosen.has_range || range.given()) {
    const double metres = range.number(kLength);
    if (chosen.has_range) comms.set_range_m(metres);
  }

  const double time_step = mission.time_step_s();
  comms.set_period_s(period.or_default(usual_period(mission)).number(kInterval));
  if (comms.period_s() < time_step) {
    period.refuse(fmt::format("at least one time step, {} s", time_step));
  }
  if (bandwidth.given()) comms.set_bandwidth_bytes_per_s(bandwidth.number(kBandwidth));

  comms.set_loss(loss.or_default(0.0).number(kChance));
  if (burst.given()) *comms.mutable_burst() = read_burst(burst);
  comms.set_latency_s(latency.or_default(0.0).number(kDelay));
  comms.set_jitter_s(jitter.or_default(0.0).number(kDelay));
  if (patience.given()) {
    comms.set_patience_s(patience.number(kInterval));
    const double least = 2 * (comms.period_s() + comms.latency_s());
    if (comms.patience_s() < least) {
      patience.refuse(
          fmt::format("at least twice the sum of the period and the latency, {} s", least));
    }
  }
  comms.set_reorder(reorder.or_default(0.0).number(kChance));
  comms.set_duplicate(duplicate.or_default(0.0).number(kChance));

  for (const Setting& link : one_way.optional_items("links", kMaxOneWayLinks)) {
    *comms.add_one_way() = read_one_way(link, mission);
  }
  for (const Setting& region : jammed.optional_items("regions", kMaxJammedRegions)) {
    if (mission.area().upper_size() == 1) {
      jammed.fail("a region is a shape in x and y; expected an area with 2 or 3 axes");
    }
    const auto [circle, polygon] = region.keys("circle", "polygon");
    region.require_one_of({circle, polygon});
    *comms.add_jammed() = read_region(circle, polygon, mission.area());
  }
}

}  // namespace ergoswarm
