#include "ergoswarm/mission/model/search/drifters.h"

#include <algorithm>
#include <numeric>
#include <random>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/search/search_terms.h"
#include "ergoswarm/mission/model/target/target_map.h"

namespace ergoswarm {
namespace {

// Other draws take the mission's seed as it is.
constexpr std::uint64_t kPlacesSalt = 0x68696464656e;
constexpr std::uint64_t kWanderSalt = 0x77616e646572;

// With `is_even`, each is drawn from its own equal slice of the prior.
std::vector<Spot> draw_from_prior(const v1::Mission& mission, int count, bool is_even) {
  if (count == 0) return {};
  const TargetMap map = map_target(mission);
  const FreeSpace space = free_space(mission);
  std::vector<double> sums(map.mass.size());
  std::partial_sum(map.mass.begin(), map.mass.end(), sums.begin());
  std::mt19937_64 random(is_even ? kPlacesSalt : mission.seed() ^ kPlacesSalt);
  std::uniform_real_distribution share;
  std::vector<Spot> spots;
  for (int index = 0; index < count; ++index) {
    const double mass = sums.back() * (is_even ? (index + share(random)) / count : share(random));
    Point place = map.centre(std::upper_bound(sums.begin(), sums.end() - 1, mass) - sums.begin());
    for (const int axis : {0, 1}) place[axis] += (share(random) - 0.5) * map.cell_size()[axis];
    spots.emplace_back(space.nearest_free(place).head<2>());
  }
  return spots;
}

}  // namespace

Drifters Drifters::hidden_in(const v1::Mission& mission) {
  const v1::Search& search = mission.search();
  std::vector<Spot> starts;
  for (const Point& point : to_points(search.hidden_at(), 2)) starts.emplace_back(point.head<2>());
  if (starts.empty()) starts = draw_from_prior(mission, static_cast<int>(search.hidden()), false);
  return {mission, starts, mission.seed() ^ kWanderSalt};
}

Drifters Drifters::standing_for_prior(const v1::Mission& mission, int count) {
  return {mission, draw_from_prior(mission, count, true), kWanderSalt};
}

Drifters::Drifters(const v1::Mission& mission, const std::vector<Spot>& starts, std::uint64_t seed)
    : count_(static_cast<int>(starts.size())), origin_(area_box(mission).lower.head<2>()) {
  constexpr int kTicks = 256;
  const std::optional<search::Current> current = current_of(mission);
  const double spread_m2ps = mission.search().spread_m2ps();
  if (current || spread_m2ps > 0) {
    ticks_ = kTicks;
    tick_s_ = mission.duration_s() / kTicks;
  }
  std::mt19937_64 random(seed);
  std::normal_distribution normal;
  const double wander_m = std::sqrt(2 * spread_m2ps * tick_s_);
  places_.reserve(starts.size() * (ticks_ + 1));
  std::vector<Spot> spots = starts;
  for (int tick = 0; tick <= ticks_; ++tick) {
    for (Spot& spot : spots) {
      places_.emplace_back((spot - origin_).cast<float>());
      if (current) spot = current->carry(spot, tick_s_);
      for (int axis = 0; axis < 2 && wander_m > 0; ++axis) spot[axis] += wander_m * normal(random);
    }
  }
}

Spot Drifters::at(int index, double time_s) const {
  const auto place = [&](int tick) -> Spot {
    return origin_ + places_[static_cast<size_t>(tick) * count_ + index].cast<double>();
  };
  if (are_still()) return place(0);
  const double ticks = std::clamp<double>(time_s / tick_s_, 0, ticks_);
  const int before = std::min(static_cast<int>(ticks), ticks_ - 1);
  return place(before) + (ticks - before) * (place(before + 1) - place(before));
}

}  // namespace ergoswarm
