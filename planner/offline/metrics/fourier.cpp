#include <stdexcept>
#include <string>
#include <vector>

#include "ergoswarm/planner/metric.h"
#include "ergoswarm/planner/offline/ergodic_metric.h"
#include "ergoswarm/planner/offline/in_three_axes.h"

namespace ergoswarm {
namespace {

class FourierMetric final : public ErgodicMetric {
 public:
  FourierMetric(const Distribution& target, const Options& options)
      : basis_(box_of(target.bounds()), options.modes),
        target_(options.coefficients ? *options.coefficients
                                     : averages(target.samples(), target.weights())) {
    if (target_.size() != basis_.size()) {
      throw std::invalid_argument("expected " + std::to_string(basis_.size()) +
                                  " coefficients, one for each mode");
    }
  }

  [[nodiscard]] double evaluate(const Points& points, Points& gradient) override {
    const double share = 1 / static_cast<double>(points.rows());
    const Coefficients own = averages(points, Eigen::VectorXd::Constant(points.rows(), share));
    const Coefficients field = 2 * share * (own - target_);
    gradient.resizeLike(points);
    for (Eigen::Index i = 0; i < points.rows(); ++i)
      gradient.row(i) = basis_.gradient(waves_[i], field).head(points.cols());
    return fourier_metric(basis_, own, target_);
  }

 private:
  [[nodiscard]] Coefficients averages(const Points& points, const Eigen::VectorXd& weights) {
    if (std::ssize(waves_) != points.rows()) waves_.resize(points.rows(), Basis::Waves(basis_));
    Coefficients sum = Coefficients::Zero(basis_.size());
    for (Eigen::Index i = 0; i < points.rows(); ++i)
      basis_.sample(point_of(points.row(i)), waves_[i]);
    for (Eigen::Index i = 0; i < points.rows(); ++i) basis_.deposit(waves_[i], weights[i], sum);
    return sum;
  }

  Basis basis_;
  std::vector<Basis::Waves> waves_;
  Coefficients target_;
};

}  // namespace

std::unique_ptr<ErgodicMetric> make_fourier_metric(const Distribution& target,
                                                   const ErgodicMetric::Options& options) {
  if (target.bounds().dimensions() > 3) {
    throw std::invalid_argument(
        "the fourier metric is for up to 3 dimensions, as its modes multiply with each; use kernel "
        "or mmd");
  }
  return std::make_unique<FourierMetric>(target, options);
}

}  // namespace ergoswarm
