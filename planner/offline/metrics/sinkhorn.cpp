#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "ergoswarm/planner/offline/ergodic_metric.h"
#include "ergoswarm/planner/offline/metrics/overlap.h"

namespace ergoswarm {
namespace {

// The Sinkhorn divergence OT(p, q) − ½ OT(p, p) − ½ OT(q, q), where OT is the least of the
// transport's squared distance plus ε times its divergence from p ⊗ q. Potentials are kept as
// multiples of ε, from one call to the next. Once they have converged, the gradient needs nothing
// but them.
class SinkhornMetric final : public ErgodicMetric {
 public:
  SinkhornMetric(const Distribution& target, const Options& options)
      : target_(target.coarsened(std::clamp(2 * options.points, 256, 512))),
        log_weights_(target_.weights().array().log()),
        width_(options.bandwidth.value_or(0.4 * spread_of(target))),
        of_samples_(Eigen::VectorXd::Zero(log_weights_.size())) {
    Eigen::VectorXd potential = of_samples_;
    std::ignore = balance_with_itself(target_.samples(), log_weights_, potential);
    own_cost_ = target_.weights().dot(potential);
  }

  [[nodiscard]] double evaluate(const Points& points, Points& gradient) override {
    const Eigen::VectorXd log_shares = equal_log_weights(points);
    if (of_own_.size() != points.rows() || !of_own_.allFinite() || !of_samples_.allFinite()) {
      of_own_.setZero(points.rows());
      of_samples_.setZero();
    }
    const Points kept = balance_with_itself(points, log_shares, of_own_);
    balance_with_target(points, log_shares);
    const GaussianSums sent = gaussian_sums(points, target_.samples(), log_weights_ + of_samples_,
                                            width_, target_.samples());
    gradient = 2 / static_cast<double>(points.rows()) * (kept - sent.means);
    return std::max(0.0, 2 * width_ * width_ *
                             (target_.weights().dot(of_samples_) - sent.logs.mean() -
                              of_own_.mean() - own_cost_));
  }

  [[nodiscard]] std::optional<double> bandwidth() const override { return width_; }

 private:
  static constexpr int kMostSweeps = 5000;
  // Of the share of the mass that is misplaced. The value's error is about its square.
  static constexpr double kTolerance = 1e-5;

  // Returns where each point's mass goes, on average.
  [[nodiscard]] Points balance_with_itself(const Points& points, const Eigen::VectorXd& log_weights,
                                           Eigen::VectorXd& potential) const {
    for (int sweep = 0;; ++sweep) {
      GaussianSums sums = gaussian_sums(points, points, log_weights + potential, width_, points);
      const Eigen::VectorXd change = -0.5 * (sums.logs + potential);
      potential += change;
      if (!(change.cwiseAbs().mean() > kTolerance) || sweep == kMostSweeps)
        return std::move(sums.means);
    }
  }

  // Overshooting each small change makes the sweeps converge several times as fast.
  void balance_with_target(const Points& points, const Eigen::VectorXd& log_shares) {
    const auto overshot = [](const Eigen::VectorXd& change) {
      return Eigen::VectorXd(change + 0.6 * change.cwiseMax(-0.3).cwiseMin(0.3));
    };
    const auto for_points = [&] {
      return Eigen::VectorXd(
          -gaussian_sums(points, target_.samples(), log_weights_ + of_samples_, width_).logs);
    };
    Eigen::VectorXd of_points = for_points();
    for (int sweep = 0; sweep < kMostSweeps; ++sweep) {
      const Eigen::VectorXd change =
          -gaussian_sums(target_.samples(), points, log_shares + of_points, width_).logs -
          of_samples_;
      of_samples_ += overshot(change);
      if (!(target_.weights().dot(change.cwiseAbs()) > kTolerance)) return;
      of_points += overshot(for_points() - of_points);
    }
  }

  Distribution target_;
  Eigen::VectorXd log_weights_;
  double width_;
  double own_cost_ = 0;
  Eigen::VectorXd of_samples_;
  Eigen::VectorXd of_own_;
};

}  // namespace

std::unique_ptr<ErgodicMetric> make_sinkhorn_metric(const Distribution& target,
                                                    const ErgodicMetric::Options& options) {
  return std::make_unique<SinkhornMetric>(target, options);
}

}  // namespace ergoswarm
