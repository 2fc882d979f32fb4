#include "ergoswarm/planner/offline/ergodic_metric.h"
#include "ergoswarm/planner/offline/metrics/overlap.h"

namespace ergoswarm {
namespace {

// The Kullback–Leibler divergence of the points from the target. Its flow is Stein's variational
// direction, which needs only the target's score. Points have no density to take the divergence of,
// so its value is that of the points blurred by the kernel.
class SteinMetric final : public ErgodicMetric {
 public:
  SteinMetric(const Distribution& target, const Options& options)
      : target_(target),
        width_(options.bandwidth.value_or(0.7 * gap_among(options.points, target))) {}

  // A point moves both the place where its own density is read, and that of all the others.
  [[nodiscard]] double evaluate(const Points& points, Points& gradient) override {
    const Eigen::VectorXd log_shares = equal_log_weights(points);
    const GaussianSums own = gaussian_sums(points, points, log_shares, width_, points);
    const GaussianSums others =
        gaussian_sums(points, points, log_shares - own.logs, width_, points);
    const double value = divergence(points, own, gradient);
    const Points crowding =
        own.means - points +
        others.logs.array().exp().matrix().asDiagonal() * (others.means - points);
    gradient = (crowding / (width_ * width_) - gradient) / static_cast<double>(points.rows());
    return value;
  }

  // −Σⱼ [K(xⱼ, x) ∇log q(xⱼ) + ∇ⱼK(xⱼ, x)], over Σⱼ K(xⱼ, x) so that lone points move too.
  [[nodiscard]] double flow(const Points& points, Points& field) override {
    const double sharpness = 1 / (width_ * width_);
    const GaussianSums own = gaussian_sums(points, points, equal_log_weights(points), width_,
                                           sharpness * points - target_.scores(points));
    const double value = divergence(points, own, field);
    field = (own.means - sharpness * points) / static_cast<double>(points.rows());
    return value;
  }

  [[nodiscard]] std::optional<double> bandwidth() const override { return width_; }

 private:
  [[nodiscard]] double divergence(const Points& points, const GaussianSums& own,
                                  Points& scores) const {
    return (own.logs - target_.log_density(points, scores)).mean() +
           log_gaussian_peak(width_, points.cols());
  }

  const Distribution& target_;
  double width_;
};

}  // namespace

std::unique_ptr<ErgodicMetric> make_stein_metric(const Distribution& target,
                                                 const ErgodicMetric::Options& options) {
  return std::make_unique<SteinMetric>(target, options);
}

}  // namespace ergoswarm
