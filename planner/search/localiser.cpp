#include "ergoswarm/planner/search/localiser.h"

#include <numbers>
#include <vector>

namespace ergoswarm::search {
namespace {

constexpr double kFullTurn = 2 * std::numbers::pi;

double entropy_of(double chance) {
  return -chance * std::log(chance) - (1 - chance) * std::log1p(-chance);
}

struct Particle {
  Spot spot;
  double mass = 0;
};

// At equal steps through the running sum, so that a peak gets many and a tail gets few.
std::vector<Particle> particles_of(const Grid& grid, const Field& posterior) {
  constexpr double kCount = 1024;
  std::vector<Particle> particles;
  double sum = 0;
  grid.for_each([&](const Cell& cell) {
    const double before = std::round(sum);
    sum += kCount * at(posterior, cell);
    if (const double drawn = std::round(sum) - before; drawn > 0)
      particles.push_back({grid.centre(cell), drawn / kCount});
  });
  return particles;
}

// What a bearing tells, if the possible ones have a mean unit vector of that length. They are taken
// for a wrapped Gaussian, or for uniform where that would tell less.
double information_of_bearing(double agreement, double noise_rad) {
  const double variance = -2 * std::log(std::clamp(agreement, 1e-9, 1.0));
  const double if_uniform = std::log(std::sqrt(kFullTurn / std::numbers::e) / noise_rad);
  return std::max(0.0, std::min(if_uniform, std::log1p(variance / std::pow(noise_rad, 2)) / 2));
}

}  // namespace

Localiser::Localiser(const Grid& grid, const Sensor& sensor, const ReadingNoise& noise)
    : grid_(grid), sensor_(sensor), noise_(noise), evidence_(grid.zeros()) {
  // No one reading may rule a place out, as the map has cells and the vehicle a position error.
  constexpr double kLeastDoubt = 0.01;
  sensor_.detection = std::clamp(sensor.detection, kLeastDoubt, 1 - kLeastDoubt);
  noise_.false_alarm = std::max(noise.false_alarm, kLeastDoubt / 10);
}

// Each likelihood is over that of a target out of range, so only the disc changes.
void Localiser::add(const Reading& reading) {
  constexpr double kWildBearings = 0.02;
  const double ratio = reading.is_hit ? sensor_.detection / noise_.false_alarm
                                      : (1 - sensor_.detection) / (1 - noise_.false_alarm);
  const bool has_bearing = reading.is_hit && reading.bearing_rad && noise_.bearing_rad;
  grid_.for_each_within(reading.from, sensor_.radius_m, [&](const Cell& cell) {
    double fit = 1;
    if (has_bearing) {
      const Spot way = grid_.centre(cell) - reading.from;
      const double off =
          std::remainder(std::atan2(way.y(), way.x()) - *reading.bearing_rad, kFullTurn);
      // From near by, a cell spans many bearings.
      const double span = std::atan2(grid_.cell_size().norm() / 2, way.norm());
      const double deviation = std::hypot(*noise_.bearing_rad, span);
      fit = kWildBearings + (1 - kWildBearings) * std::sqrt(kFullTurn) / deviation *
                                std::exp(-std::pow(off / deviation, 2) / 2);
    }
    at(evidence_, cell) += static_cast<float>(std::log(ratio * fit));
  });
}

Field Localiser::posterior(const Field& prior, const Field& others) const {
  constexpr float kNegligible = -60;
  const Field logs = (prior > 0).select(prior.max(1e-20F).log() + evidence_ + others, -1e30F);
  const Field shares = (logs - logs.maxCoeff()).max(kNegligible).exp();
  return shares / shares.sum();
}

Localiser::Estimate Localiser::estimate(const Field& posterior) const {
  Estimate found{Spot::Zero()};
  const Spot first = grid_.centre({0, 0});
  grid_.for_each(
      [&](const Cell& cell) { found.mean += at(posterior, cell) * (grid_.centre(cell) - first); });
  found.mean += first;
  double squares = grid_.cell_size().squaredNorm() / 12;
  grid_.for_each([&](const Cell& cell) {
    squares += at(posterior, cell) * (grid_.centre(cell) - found.mean).squaredNorm();
  });
  found.error_m = std::sqrt(squares);
  return found;
}

// It varies over about a radius, so it is worked out on a coarser grid.
Field Localiser::information(const Field& posterior) const {
  constexpr double kSitesInRadius = 6;
  const Grid sites = Grid::with_side(grid_.box(), sensor_.radius_m / kSitesInRadius,
                                     static_cast<double>(posterior.size()));
  Field in_range = sites.zeros();
  Field east = in_range;
  Field north = in_range;
  for (const Particle& particle : particles_of(grid_, posterior)) {
    sites.for_each_within(particle.spot, sensor_.radius_m, [&](const Cell& site) {
      const Spot way = particle.mass * (particle.spot - sites.centre(site)).normalized();
      at(in_range, site) += static_cast<float>(particle.mass);
      at(east, site) += static_cast<float>(way.x());
      at(north, site) += static_cast<float>(way.y());
    });
  }

  // A belief that has shrunk to one cell has nothing left to learn, but must still be visited.
  constexpr double kLeastWorth = 1e-3;
  Field nats = sites.zeros();
  sites.for_each([&](const Cell& site) {
    const double mass = std::min(1.0F, at(in_range, site));
    if (mass == 0) return;
    const double hit = std::lerp(noise_.false_alarm, sensor_.detection, mass);
    double gain = entropy_of(hit) -
                  std::lerp(entropy_of(noise_.false_alarm), entropy_of(sensor_.detection), mass);
    if (noise_.bearing_rad) {
      const double agreement = std::hypot(at(east, site), at(north, site)) / mass;
      gain += mass * sensor_.detection * information_of_bearing(agreement, *noise_.bearing_rad);
    }
    at(nats, site) = static_cast<float>(std::max(gain, kLeastWorth * mass));
  });

  Field fine = grid_.zeros();
  grid_.for_each(
      [&](const Cell& cell) { at(fine, cell) = sites.interpolate(nats, grid_.centre(cell)); });
  return fine;
}

}  // namespace ergoswarm::search
