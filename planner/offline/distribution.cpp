#include "ergoswarm/planner/offline/distribution.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "ergoswarm/planner/offline/luck.h"
#include "ergoswarm/planner/offline/metrics/pairwise.h"

namespace ergoswarm {
namespace {

void check_bounds(const Bounds& bounds) {
  if (bounds.dimensions() == 0 || bounds.upper.size() != bounds.lower.size() ||
      !(bounds.upper - bounds.lower).allFinite() || (bounds.upper - bounds.lower).minCoeff() <= 0) {
    throw std::invalid_argument(
        "bounds must have a finite, positive size along each of at least one axis");
  }
}

bool encloses(const Bounds& bounds, const Eigen::VectorXd& x) {
  return (x.array() >= bounds.lower.array() && x.array() <= bounds.upper.array()).all();
}

// Points that are to become one sample.
struct Cluster {
  Cluster(std::span<int> rows, const Points& points, const Eigen::VectorXd& weights)
      : members(rows) {
    const Eigen::VectorXd own = weights(members);
    const Points places = points(members, Eigen::all);
    mass = own.sum();
    middle = own.transpose() * places / mass;
    spread = (own.transpose() * (places.rowwise() - middle).cwiseAbs2()).maxCoeff(&widest_axis);
  }

  std::span<int> members;
  double mass;
  Eigen::RowVectorXd middle;
  /// The weighted sum of squares along the axis where that is greatest.
  double spread;
  int widest_axis = 0;
};

// Splits the cluster that loses the most detail, again and again.
std::vector<Cluster> clusters_of(std::vector<int>& rows, const Points& points,
                                 const Eigen::VectorXd& weights, size_t most) {
  std::vector<Cluster> clusters{{rows, points, weights}};
  while (clusters.size() < std::min(most, rows.size())) {
    const auto worst = std::ranges::max_element(clusters, {}, &Cluster::spread);
    const std::span<int> members = worst->members;
    const auto is_below = [&](int row) {
      return points(row, worst->widest_axis) < worst->middle[worst->widest_axis];
    };
    const auto below = static_cast<size_t>(
        std::stable_partition(members.begin(), members.end(), is_below) - members.begin());
    if (below == 0 || below == members.size()) break;
    *worst = Cluster(members.subspan(below), points, weights);
    clusters.emplace(worst, members.first(below), points, weights);
  }
  return clusters;
}

// The usual distance to the fourth neighbour, spread over the axes.
double spacing_of(const Points& samples, const Eigen::VectorXd& weights) {
  const Eigen::Index rank = std::min<Eigen::Index>(4, samples.rows() - 1);
  double spacing = 0;
  for (Eigen::Index i = 0; i < samples.rows(); ++i) {
    Eigen::VectorXd squares = (samples.rowwise() - samples.row(i)).rowwise().squaredNorm();
    std::nth_element(squares.begin(), squares.begin() + rank, squares.end());
    spacing += weights[i] * std::sqrt(squares[rank] / static_cast<double>(samples.cols()));
  }
  return spacing;
}

Points spread_evenly(const Bounds& bounds, int count, Luck& luck) {
  Points points(count, bounds.dimensions());
  for (int axis = 0; axis < bounds.dimensions(); ++axis) {
    for (double& x : points.col(axis))
      x = std::lerp(bounds.lower[axis], bounds.upper[axis], luck.share());
  }
  return points;
}

// Simpson's rule, on halves wherever the trapezium rule disagrees. A score is nearly straight on
// each peak, and leaps between them.
double integral(const auto& f, double from, double to, double f_from, double f_to) {
  constexpr double kTolerance = 0.02;
  const double width = to - from;
  const double middle = from + width / 2;
  const double f_middle = f(middle);
  const double bulge = 2 * width / 3 * (f_middle - (f_from + f_to) / 2);
  if (width < 1e-4 || (width < 1 && std::abs(bulge) < kTolerance))
    return width * (f_from + f_to) / 2 + bulge;
  return integral(f, from, middle, f_from, f_middle) + integral(f, middle, to, f_middle, f_to);
}

}  // namespace

Distribution::Distribution(Bounds bounds, const Points& points, const Eigen::VectorXd& weights,
                           int most_samples)
    : bounds_(std::move(bounds)) {
  check_bounds(bounds_);
  if (points.cols() != bounds_.dimensions() || weights.size() != points.rows() ||
      !points.allFinite() || !weights.allFinite() || (weights.array() < 0).any()) {
    throw std::invalid_argument(
        "a target needs " + std::to_string(bounds_.dimensions()) +
        " finite coordinates for each point, and a finite weight of at least 0");
  }
  std::vector<int> rows;
  const double negligible = weights.size() == 0 ? 0 : 1e-12 * weights.maxCoeff();
  for (int row = 0; row < points.rows(); ++row) {
    if (weights[row] > negligible && encloses(bounds_, points.row(row))) rows.push_back(row);
  }
  if (rows.empty()) throw std::invalid_argument("the target has no mass inside the bounds");

  const std::vector<Cluster> clusters = clusters_of(rows, points, weights, most_samples);
  samples_.resize(std::ssize(clusters), points.cols());
  weights_.resize(std::ssize(clusters));
  for (int i = 0; const Cluster& cluster : clusters) {
    samples_.row(i) = cluster.middle;
    weights_[i++] = cluster.mass;
  }
  weights_ /= weights_.sum();
  blur_ = std::max(spacing_of(samples_, weights_), 2e-3 * bounds_.longest_side());
}

Distribution Distribution::from_samples(const Bounds& bounds, const Points& points,
                                        const Eigen::VectorXd& weights) {
  return {bounds, points, weights.size() == 0 ? Eigen::VectorXd::Ones(points.rows()) : weights};
}

// A few large cells must not pass for a few points.
Distribution Distribution::from_grid(const Bounds& bounds, std::span<const int> cells,
                                     std::span<const double> values) {
  check_bounds(bounds);
  const int axes = bounds.dimensions();
  const double count = std::accumulate(cells.begin(), cells.end(), 1.0, std::multiplies());
  if (std::ssize(cells) != axes || std::ranges::min(cells) < 1 ||
      count != static_cast<double>(values.size())) {
    throw std::invalid_argument(
        "a grid needs a number of cells for each axis, and a value for each cell");
  }
  const int parts = std::max(1, static_cast<int>(std::pow(8 * kMostSamples / count, 1.0 / axes)));
  Points points(std::lround(count * std::pow(parts, axes)), axes);
  Eigen::VectorXd weights(points.rows());
  for (Eigen::Index row = 0; row < points.rows(); ++row) {
    Eigen::Index cell = 0;
    for (Eigen::Index axis = 0, rest = row, stride = 1; axis < axes; stride *= cells[axis++]) {
      const int along = cells[axis] * parts;
      points(row, axis) = std::lerp(bounds.lower[axis], bounds.upper[axis],
                                    (static_cast<double>(rest % along) + 0.5) / along);
      cell += stride * (rest % along / parts);
      rest /= along;
    }
    weights[row] = values[cell];
  }
  return {bounds, points, weights};
}

// Each round draws near the samples of the last. Early rounds flatten the weights, so that no one
// lucky draw takes all.
Distribution Distribution::from_density(const Bounds& bounds, LogDensity log_density) {
  constexpr int kDraws = 16 * kMostSamples;
  constexpr int kRounds = 6;
  check_bounds(bounds);
  Luck luck(1);
  Points draws = spread_evenly(bounds, kDraws, luck);
  Eigen::VectorXd log_chances =
      Eigen::VectorXd::Constant(kDraws, -(bounds.upper - bounds.lower).array().log().sum());
  Eigen::VectorXd score(bounds.dimensions());
  for (int round = 1;; ++round) {
    Eigen::ArrayXd logs(kDraws);
    for (int i = 0; i < kDraws; ++i) {
      logs[i] = encloses(bounds, draws.row(i)) ? log_density(draws.row(i), score) - log_chances[i]
                                               : -HUGE_VAL;
    }
    const double greatest = logs.maxCoeff();
    if (logs.hasNaN() || !std::isfinite(greatest))
      throw std::invalid_argument(
          "the density must be finite, and positive somewhere in the bounds");
    Eigen::VectorXd weights = (logs - greatest).exp();
    while (round < kRounds && weights.sum() < 50 &&
           weights.sum() < 0.9 * (weights.array() > 0).count())
      weights = weights.cwiseSqrt();
    Distribution found(bounds, draws, weights);
    if (round == kRounds) {
      found.log_density_ = std::move(log_density);
      found.log_mass_ = greatest + std::log(weights.mean());
      return found;
    }
    draws = found.samples_(luck.rows_by_weight(found.weights_, kDraws), Eigen::all) +
            found.blur_ * luck.normal(kDraws, bounds.dimensions());
    Points gradients;
    log_chances = found.log_density(draws, gradients);
  }
}

// The log density is the score's integral along the way from the middle. That is too slow for a
// metric, so only the samples are kept.
Distribution Distribution::from_score(const Bounds& bounds, Score score) {
  check_bounds(bounds);
  const Eigen::VectorXd middle = (bounds.lower + bounds.upper) / 2;
  Distribution found = from_density(bounds, [&](const Eigen::VectorXd& x, Eigen::VectorXd&) {
    const Eigen::VectorXd way = x - middle;
    const auto slope = [&](double share) {
      const Eigen::VectorXd there = score(middle + share * way);
      if (there.size() != way.size() || !there.allFinite())
        throw std::invalid_argument("the score must have a finite number for each axis");
      return there.dot(way);
    };
    return integral(slope, 0, 1, slope(0), slope(1));
  });
  found.log_density_ = nullptr;
  found.score_ = std::move(score);
  return found;
}

Distribution Distribution::coarsened(int most_samples) const {
  return {bounds_, samples_, weights_, std::max(1, most_samples)};
}

Eigen::VectorXd Distribution::log_density(const Points& points, Points& gradients) const {
  if (!log_density_) {
    const GaussianSums sums =
        gaussian_sums(points, samples_, weights_.array().log(), blur_, samples_);
    gradients = (sums.means - points) / (blur_ * blur_);
    return sums.logs.array() + log_gaussian_peak(blur_, bounds_.dimensions());
  }
  Eigen::VectorXd logs(points.rows());
  Eigen::VectorXd score(points.cols());
  gradients.resizeLike(points);
  for (Eigen::Index i = 0; i < points.rows(); ++i) {
    logs[i] = log_density_(points.row(i), score) - log_mass_;
    gradients.row(i) = score;
  }
  return logs;
}

Points Distribution::scores(const Points& points) const {
  Points scores(points.rows(), points.cols());
  if (!score_) std::ignore = log_density(points, scores);
  for (Eigen::Index i = 0; score_ && i < points.rows(); ++i) scores.row(i) = score_(points.row(i));
  return scores;
}

}  // namespace ergoswarm
