#include "ergoswarm/agent/vehicle/simulated_sensor.h"

#include <numbers>
#include <utility>

#include "ergoswarm/mission/model/search/search_terms.h"
#include "ergoswarm/mission/model/timeline.h"

namespace ergoswarm {

SimulatedSensor::SimulatedSensor(const Scenario& scenario, std::uint32_t agent, std::int64_t step)
    : mission_(scenario.mission()),
      targets_(scenario.hidden_targets()),
      sensor_(sensor_of(mission_, scenario.member(agent))),
      found_(targets_.size()) {
  constexpr std::uint64_t kSalt = 0x73656e73;
  const std::uint64_t seed = mission_.seed();
  std::seed_seq seeds{kSalt, seed, seed >> 32, std::uint64_t{agent},
                      static_cast<std::uint64_t>(step)};
  random_.seed(seeds);
}

std::vector<v1::Detection> SimulatedSensor::look(std::int64_t step, const Point& position,
                                                 bool is_covering) {
  const Spot here = position.head<2>();
  const std::optional<Spot> before = std::exchange(last_spot_, here);
  if (!is_covering || !before || targets_.size() == 0) return {};
  const double now = time_of(mission_, step);
  if (mission_.search().has_localise()) {
    if (now + mission_.time_step_s() / 2 < next_reading_s_) return {};
    next_reading_s_ = now + mission_.search().localise().interval_s();
    return {reading(here, targets_.at(0, now))};
  }

  std::vector<v1::Detection> detections;
  for (int index = 0; index < targets_.size(); ++index) {
    const Spot target = targets_.at(index, now);
    const double chance = sensor_.chance({*before, here}, mission_.time_step_s(), target);
    if (found_[index] || chance == 0 || draw() >= chance) continue;
    found_[index] = true;
    v1::Detection& detection = detections.emplace_back();
    detection.mutable_position()->Add(target.begin(), target.end());
    detection.set_object(index + 1);
  }
  return detections;
}

v1::Detection SimulatedSensor::reading(const Spot& from, const Spot& target) {
  const search::ReadingNoise noise = noise_of(mission_.search().localise());
  const Spot way = target - from;
  const bool is_in_range = way.norm() <= sensor_.radius_m;
  v1::Detection detection;
  detection.set_is_miss(draw() >= (is_in_range ? sensor_.detection : noise.false_alarm));
  if (detection.is_miss() || !noise.bearing_rad) return detection;
  std::normal_distribution near_truth(std::atan2(way.y(), way.x()), *noise.bearing_rad);
  detection.set_bearing_rad(is_in_range ? near_truth(random_) : 2 * std::numbers::pi * draw());
  return detection;
}

}  // namespace ergoswarm
