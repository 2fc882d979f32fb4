#include <algorithm>

#include "ergoswarm/planner/offline/ergodic_metric.h"
#include "ergoswarm/planner/offline/metrics/overlap.h"

namespace ergoswarm {
namespace {

// The squared maximum mean discrepancy from the target's samples, with a Gaussian kernel of peak 1.
class MmdMetric final : public ErgodicMetric {
 public:
  MmdMetric(const Distribution& target, const Options& options)
      : samples_(target.samples()),
        log_weights_(target.weights().array().log()),
        width_(options.bandwidth.value_or(1.5 * gap_among(options.points, target))),
        own_overlap_(target.weights().dot(
            gaussian_sums(samples_, samples_, log_weights_, width_).logs.array().exp().matrix())) {}

  [[nodiscard]] double evaluate(const Points& points, Points& gradient) override {
    gradient.setZero(points.rows(), points.cols());
    const double within = overlap(points, points, equal_log_weights(points), width_, 2, gradient);
    return std::max(
        0.0,
        within - 2 * overlap(points, samples_, log_weights_, width_, -2, gradient) + own_overlap_);
  }

  [[nodiscard]] std::optional<double> bandwidth() const override { return width_; }

 private:
  const Points& samples_;
  Eigen::VectorXd log_weights_;
  double width_;
  double own_overlap_;
};

}  // namespace

std::unique_ptr<ErgodicMetric> make_mmd_metric(const Distribution& target,
                                               const ErgodicMetric::Options& options) {
  return std::make_unique<MmdMetric>(target, options);
}

}  // namespace ergoswarm
