#include <algorithm>
#include <cmath>
#include <utility>

#include "ergoswarm/planner/control/lbfgs.h"
#include "ergoswarm/planner/offline/ergodic_metric.h"
#include "ergoswarm/planner/offline/luck.h"
#include "ergoswarm/planner/offline/metrics/overlap.h"

namespace ergoswarm {
namespace {

// A metric of points that no dynamics ties together.
class FreePoints final : public Objective {
 public:
  FreePoints(ErgodicMetric& metric, Eigen::Index axes) : metric_(metric), axes_(axes) {}

  [[nodiscard]] double value(const Eigen::VectorXd& x) override {
    return metric_.evaluate(x.reshaped(x.size() / axes_, axes_), slopes_);
  }
  void gradient(const Eigen::VectorXd& /*x*/, Eigen::VectorXd& slope) override {
    slope = slopes_.reshaped();
  }

 private:
  ErgodicMetric& metric_;
  Eigen::Index axes_;
  Points slopes_;
};

// The squared L² distance with the path's own Dirac deltas widened to Gaussians K (Sun et al.,
// 2025):
//
//     mean over pairs of K(xᵢ, xⱼ) − 2 · mean of q(xᵢ) + ∫q²,
//
// divided by ∫q² so that it has no unit.
class KernelMetric final : public ErgodicMetric {
 public:
  KernelMetric(const Distribution& target, const Options& options) : target_(target) {
    Points gradients;
    const Eigen::ArrayXd logs = target.log_density(target.samples(), gradients);
    const double greatest = logs.maxCoeff();
    log_unit_ = greatest + std::log(target.weights().dot((logs - greatest).exp().matrix()));
    width_ = options.bandwidth ? *options.bandwidth : truest_width(options.points);
  }

  [[nodiscard]] double evaluate(const Points& points, Points& gradient) override {
    const double share = 1 / static_cast<double>(points.rows());
    const Eigen::VectorXd densities =
        (target_.log_density(points, gradient).array() - log_unit_).exp();
    gradient = -2 * share * densities.asDiagonal() * gradient;
    const double peak = std::exp(log_gaussian_peak(width_, points.cols()) - log_unit_);
    return peak * overlap(points, points, equal_log_weights(points), width_, 2 * peak, gradient) -
           2 * densities.mean() + 1;
  }

  [[nodiscard]] std::optional<double> bandwidth() const override { return width_; }

 private:
  // Too narrow a kernel lets points pile up on the peaks, and too wide a one asks for a sharper
  // target than there is. So points are drawn from the target and left to settle under each, and
  // that wins which leaves them most like it.
  [[nodiscard]] double truest_width(int count) {
    constexpr int kMostDraws = 200;
    constexpr int kIterations = 12;
    const int draws = std::min(count, kMostDraws);
    const double gap = gap_among(draws, target_);
    const auto judge = make_metric("mmd", target_, {.points = draws});
    Luck luck(1);
    const Points drawn =
        target_.samples()(luck.rows_by_weight(target_.weights(), draws), Eigen::all) +
        0.05 * gap * luck.normal(draws, target_.bounds().dimensions());
    FreePoints cost(*this, drawn.cols());
    Lbfgs optimiser(static_cast<int>(drawn.size()));
    std::pair best(HUGE_VAL, gap);
    for (int notch = -3; notch <= 2; ++notch) {
      width_ = gap * std::exp2(notch / 3.0);
      Eigen::VectorXd points = drawn.reshaped();
      optimiser.minimise(cost, points, kIterations, gap);
      Points unused;
      best =
          std::min(best, {judge->evaluate(points.reshaped(draws, drawn.cols()), unused), width_});
    }
    return best.second;
  }

  const Distribution& target_;
  double log_unit_ = 0;
  double width_ = 0;
};

}  // namespace

std::unique_ptr<ErgodicMetric> make_kernel_metric(const Distribution& target,
                                                  const ErgodicMetric::Options& options) {
  return std::make_unique<KernelMetric>(target, options);
}

}  // namespace ergoswarm
