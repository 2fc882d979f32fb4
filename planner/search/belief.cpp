#include "ergoswarm/planner/search/belief.h"

#include <vector>

namespace ergoswarm::search {
namespace {

// e to the minus this is still far above the least float.
constexpr float kMostEffort = 50;
constexpr float kNoDensity = 1e-20F;

// By which the new prior is the old one, over most of the old one's ground.
float usual_ratio(const Field& old_prior, const Field& new_prior) {
  constexpr float kLeastDensity = 0.1F;
  std::vector<float> ratios;
  for (Eigen::Index cell = 0; cell < old_prior.size(); ++cell) {
    if (old_prior(cell) > kLeastDensity && new_prior(cell) > 0)
      ratios.push_back(new_prior(cell) / old_prior(cell));
  }
  if (ratios.empty()) return 0;
  const auto middle = ratios.begin() + std::ssize(ratios) / 2;
  std::ranges::nth_element(ratios, middle);
  return *middle;
}

}  // namespace

// The coefficients cannot tell two passes over half a cell from one over all of it. Agents avoid
// each other's tracks, so it is taken for the latter: ground is covered once before any is twice.
Field effort_of(const Atlas& atlas, const Basis& basis, const Sensor& sensor,
                const Coefficients& integral) {
  // A blurred track cannot prove that any one spot was seen.
  constexpr double kMostDetection = 0.95;
  // This filter turns a line into a strip of the sensor's width, so that lanes side by side add up
  // to a level field.
  const Eigen::ArrayXd phases = (sensor.radius_m * wavenumbers(basis)).max(1e-9);
  const Coefficients strips = integral.array() * phases.sin() / phases;
  const Field passes =
      atlas.cosines.field_of(strips * sensor.sweep_rate() / atlas.grid.area()).max(0);
  const auto detection = static_cast<float>(std::min(sensor.mean_detection(), kMostDetection));
  const Field whole = passes.cast<int>().cast<float>();
  return -whole * std::log1p(-detection) - (1 - detection * (passes - whole)).log();
}

Belief::Belief(const Atlas& atlas, const Decay& decay)
    : atlas_(&atlas),
      decay_(decay),
      prior_(atlas.prior),
      own_(atlas.grid.zeros()),
      forgiven_(own_) {}

void Belief::move_to(const Atlas& atlas, const Field& others) {
  const Field& old_prior = atlas_->prior;
  const Field kept =
      (usual_ratio(old_prior, atlas.prior) * old_prior / atlas.prior.max(kNoDensity)).min(1);
  const Field effort = effort_with(others).min(kMostEffort);
  forgiven_ += (effort + (kept * (-effort).exp() + (1 - kept)).log()).max(0);
  atlas_ = &atlas;
  prior_ = atlas.prior;
  if (!atlas.is_sent) atlas.grid.blur(prior_, 2 * decay_.spread_m2ps * time_s_);
}

void Belief::add_own(const Sensor& sensor, const Stretch<Spot>& way, double seconds) {
  sweep(atlas_->grid, sensor, way, seconds,
        [&](const Cell& cell, float effort) { at(own_, cell) += effort; });
}

// It is the share that has been seen which fades and spreads, and not the effort.
void Belief::age_to(double time_s) {
  const double seconds = time_s - std::exchange(time_s_, time_s);
  if (decay_.is_none() || seconds <= 0) return;
  const double variance_m2 = 2 * decay_.spread_m2ps * seconds;
  const auto kept = static_cast<float>(std::exp(-seconds / decay_.stale_s));
  if (!atlas_->is_sent) atlas_->grid.blur(prior_, variance_m2);
  for (Field* effort : {&own_, &forgiven_}) {
    if ((*effort == 0).all()) continue;
    Field missed = (-effort->min(kMostEffort)).exp();
    atlas_->grid.blur(missed, variance_m2);
    *effort = -(kept * missed + (1 - kept)).max(kNoDensity).log();
  }
}

// In logarithms, so that a search can go on for ever.
Field Belief::posterior(const Field& others) const {
  const Field logs =
      (prior_ > 0).select(prior_.max(kNoDensity).log() - effort_with(others), -1e30F);
  return (prior_ > 0).select((logs - logs.maxCoeff()).max(-kMostEffort).exp(), 0);
}

}  // namespace ergoswarm::search
