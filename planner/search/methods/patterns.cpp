#include "ergoswarm/planner/search/methods/patterns.h"

#include <algorithm>
#include <functional>
#include <numbers>
#include <numeric>

#include "ergoswarm/planner/control/dither.h"
#include "ergoswarm/planner/search/map/sectors.h"

namespace ergoswarm::search {
namespace {

// The share of the team's sum that those before the agent have.
double share_before(std::span<const Sensor> team, size_t agent, const auto& measure) {
  const auto sum_of = [&](std::span<const Sensor> part) {
    double sum = 0;
    for (const Sensor& sensor : part) sum += std::invoke(measure, sensor);
    return sum;
  };
  return sum_of(team.first(agent)) / sum_of(team);
}

// Whether a sensor at the spot would see any likely ground.
bool is_worth_a_look(const Lap& lap, const Spot& spot) {
  bool sees_any = false;
  lap.problem.atlas.grid.for_each_within(
      spot, 0.7 * lap.problem.sensor().radius_m,
      [&](const Cell& cell) { sees_any = sees_any || at(lap.likely, cell) > 0; });
  return sees_any;
}

// Where across the lanes so much of the likely ground has been passed.
double edge_at(const Grid& grid, const Eigen::ArrayXf& widths, int across, double share) {
  double left = share * widths.sum();
  int line = 0;
  while (line + 1 < widths.size() && (widths[line] == 0 || left > widths[line] * (1 + 1e-4)))
    left -= widths[line++];
  const double part = widths[line] > 0 ? std::min(1.0, left / widths[line]) : 0;
  return grid.box().lower[across] + (line + part) * grid.cell_size()[across];
}

}  // namespace

Field likely_ground(const Atlas& atlas, double spread_m2) {
  constexpr double kShare = 0.99;
  Field prior = atlas.prior;
  if (!atlas.is_sent) atlas.grid.blur(prior, spread_m2);
  std::vector<float> densities(prior.reshaped().begin(), prior.reshaped().end());
  std::ranges::sort(densities, std::greater());
  double left = kShare * std::accumulate(densities.begin(), densities.end(), 0.0);
  auto last = densities.begin();
  while ((left -= *last) > 0) ++last;
  // Cells of a level prior differ by rounding.
  return (prior >= 0.999F * *last).cast<float>();
}

// Lanes lie a sensor's width apart, along the longer side, in a strip for each agent. Each lap
// moves on to the next strip, so that the share of a dead teammate is flown too.
std::vector<Spot> lawnmower_lap(const Lap& lap) {
  const Grid& grid = lap.problem.atlas.grid;
  const std::span<const Sensor> team = lap.problem.team;
  const int along = grid.box().size().x() >= grid.box().size().y() ? 0 : 1;
  const int across = 1 - along;
  const Eigen::ArrayXf widths = along == 0 ? Eigen::ArrayXf(lap.likely.colwise().sum().transpose())
                                           : Eigen::ArrayXf(lap.likely.rowwise().sum());
  const size_t strip = (lap.problem.agent + lap.number) % team.size();
  double near = edge_at(grid, widths, across, share_before(team, strip, &Sensor::sweep_rate));
  double far = edge_at(grid, widths, across, share_before(team, strip + 1, &Sensor::sweep_rate));
  if (std::abs(lap.from[across] - far) < std::abs(lap.from[across] - near)) std::swap(near, far);

  const double radius_m = lap.problem.sensor().radius_m;
  const double lanes = std::max(1.0, std::ceil(std::abs(far - near) / (2 * radius_m) - 1e-3));
  const double length_m = grid.box().size()[along];
  const double stops = std::ceil(length_m / radius_m);
  std::vector<Spot> waypoints;
  for (int lane = 0; lane < lanes; ++lane) {
    std::vector<Spot> line;
    for (int stop = 0; stop < stops; ++stop) {
      Spot spot;
      spot[along] = grid.box().lower[along] + (stop + 0.5) / stops * length_m;
      spot[across] = std::lerp(near, far, (lane + 0.5) / lanes);
      if (is_worth_a_look(lap, spot)) line.push_back(spot);
    }
    if (line.empty()) continue;
    const Spot last = waypoints.empty() ? lap.from : waypoints.back();
    if ((line.back() - last).norm() < (line.front() - last).norm()) std::ranges::reverse(line);
    waypoints.insert(waypoints.end(), line.begin(), line.end());
  }
  return waypoints;
}

// An arm for each agent, outwards from the prior's centre. Each lap moves on to the next arm.
std::vector<Spot> spiral_lap(const Lap& lap) {
  constexpr double kCircle = 2 * std::numbers::pi;
  const Atlas& atlas = lap.problem.atlas;
  const Spot centre = centroid(atlas.grid, atlas.prior);
  double farthest_m = 0;
  atlas.grid.for_each([&](const Cell& cell) {
    if (at(lap.likely, cell) > 0)
      farthest_m = std::max(farthest_m, (atlas.grid.centre(cell) - centre).norm());
  });

  const std::span<const Sensor> team = lap.problem.team;
  const size_t arm = (lap.problem.agent + lap.number) % team.size();
  const double phase = kCircle * std::midpoint(share_before(team, arm, &Sensor::radius_m),
                                               share_before(team, arm + 1, &Sensor::radius_m));
  double metres_per_radian = 0;
  for (const Sensor& sensor : team) metres_per_radian += 2 * sensor.radius_m / kCircle;
  const double radius_m = lap.problem.sensor().radius_m;
  std::vector<Spot> waypoints;
  for (double angle = 0; angle * metres_per_radian < farthest_m + radius_m;) {
    const Spot spot =
        centre + angle * metres_per_radian * Spot(std::cos(angle + phase), std::sin(angle + phase));
    if (is_worth_a_look(lap, spot)) waypoints.push_back(spot);
    angle += radius_m / (metres_per_radian * std::hypot(1.0, angle));
  }
  return waypoints;
}

// Long straight legs, since short ones would go over the same ground again and again.
std::vector<Spot> random_lap(const Lap& lap) {
  constexpr int kTries = 2000;
  constexpr int kTriesNearBy = 200;
  const Grid& grid = lap.problem.atlas.grid;
  const double longest_m = std::sqrt(grid.area() * lap.likely.mean());
  Dither dither(2, lap.seed + lap.number * std::uint64_t{0x9e3779b97f4a7c15});
  for (int attempt = 0; attempt < kTries; ++attempt) {
    const Spot draw = dither.next().head<2>();
    const Spot anywhere = grid.box().lower.head<2>().array() +
                          (draw.array() + 1) / 2 * grid.box().size().head<2>().array();
    const Spot end = attempt < kTriesNearBy ? Spot(lap.from + longest_m * draw) : anywhere;
    if (grid.value(lap.likely, end) > 0 && (draw.norm() <= 1 || attempt >= kTriesNearBy))
      return {end};
  }
  return {};
}

}  // namespace ergoswarm::search
