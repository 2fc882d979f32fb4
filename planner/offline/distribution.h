#pragma once

#include <functional>
#include <span>

#include <Eigen/Core>

namespace ergoswarm {

/// A row for each point, and a column for each axis.
using Points = Eigen::MatrixXd;

/// An axis-aligned region with any number of axes.
struct Bounds {
  Eigen::VectorXd lower;
  Eigen::VectorXd upper;

  [[nodiscard]] int dimensions() const { return static_cast<int>(lower.size()); }
  [[nodiscard]] double longest_side() const { return (upper - lower).maxCoeff(); }
};

/// A target for offline plans. However it is given, it has both samples and a smooth density, so
/// any metric can use it. Each maker throws std::invalid_argument if its input is not a
/// distribution.
class Distribution {
 public:
  /// Returns log q(x) up to a constant, and sets `score` to its gradient.
  using LogDensity = std::function<double(const Eigen::VectorXd& x, Eigen::VectorXd& score)>;
  using Score = std::function<Eigen::VectorXd(const Eigen::VectorXd& x)>;

  /// More are merged with their neighbours.
  static constexpr int kMostSamples = 1024;

  /// Those outside the bounds are left out. With no weights, all count the same.
  [[nodiscard]] static Distribution from_samples(const Bounds& bounds, const Points& points,
                                                 const Eigen::VectorXd& weights = {});

  /// Equal cells over the bounds, with the first axis running fastest from the lower corner.
  [[nodiscard]] static Distribution from_grid(const Bounds& bounds, std::span<const int> cells,
                                              std::span<const double> values);

  /// Its samples and its constant are found by importance sampling.
  [[nodiscard]] static Distribution from_density(const Bounds& bounds, LogDensity log_density);

  /// From ∇ log q alone, which must be finite throughout the bounds.
  [[nodiscard]] static Distribution from_score(const Bounds& bounds, Score score);

  [[nodiscard]] const Bounds& bounds() const { return bounds_; }

  /// Neighbours in the list lie near each other. The weights add up to 1.
  [[nodiscard]] const Points& samples() const { return samples_; }
  [[nodiscard]] const Eigen::VectorXd& weights() const { return weights_; }

  /// The same, with at most that many samples.
  [[nodiscard]] Distribution coarsened(int most_samples) const;

  /// The log of the normalised density at each point, and its gradients. Unless a density was
  /// given, it is that of the samples, blurred by about their spacing.
  [[nodiscard]] Eigen::VectorXd log_density(const Points& points, Points& gradients) const;

  /// Those gradients, unless a score was given.
  [[nodiscard]] Points scores(const Points& points) const;

 private:
  Distribution(Bounds bounds, const Points& points, const Eigen::VectorXd& weights,
               int most_samples = kMostSamples);

  Bounds bounds_;
  Points samples_;
  Eigen::VectorXd weights_;
  double blur_ = 0;
  LogDensity log_density_;
  double log_mass_ = 0;
  Score score_;
};

}  // namespace ergoswarm
