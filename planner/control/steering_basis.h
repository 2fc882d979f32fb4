#pragma once

#include <vector>

#include <Eigen/Core>

#include "ergoswarm/planner/basis.h"
#include "ergoswarm/planner/kernels.h"

namespace ergoswarm {

/// A basis and a target in single precision, which is ample for choosing a direction and nearly
/// twice as fast. Sums over a whole mission need the double precision of Basis.
///
/// The x modes are rounded up to whole vectors. Those that this adds have no weight.
class SteeringBasis {
 public:
  using Waves = std::vector<float>;

  SteeringBasis(const Basis& basis, const Coefficients& target);

  [[nodiscard]] int size() const { return modes_[0] * modes_[1] * modes_[2]; }

  /// From the layout of Basis to this one, and back. Each column is one vector of coefficients.
  void convert(const Eigen::Ref<const Eigen::MatrixXd>& from, Eigen::Ref<Eigen::MatrixXf> to) const;
  [[nodiscard]] Eigen::MatrixXd converted_back(const Eigen::MatrixXf& from) const;

  [[nodiscard]] const Eigen::VectorXf& weights() const { return weights_; }
  [[nodiscard]] const Eigen::VectorXf& target() const { return target_; }
  [[nodiscard]] const Point& inverse_size() const { return inverse_size_; }

  [[nodiscard]] Waves make_waves() const { return Waves(kernels::size_of_waves(modes_.data())); }

  void sample(const Point& point, Waves& waves) const {
    const Point offset = point - lower_;
    kernels_.sample(modes_.data(), offset.data(), inverse_size_.data(), waves.data());
  }

  /// sum += weight · f, at the sampled point.
  void deposit(const Waves& waves, double weight, Eigen::Ref<Eigen::VectorXf> sum) const {
    kernels_.deposit(modes_.data(), waves.data(), static_cast<float>(weight), sum.data());
  }

  /// fieldₖ += weightsₖ · (fₖ − targetₖ), at the sampled point.
  void deposit_surplus(const Waves& waves, const Eigen::VectorXf& weights,
                       Eigen::VectorXf& field) const {
    kernels_.deposit_surplus(modes_.data(), waves.data(), weights.data(), target_.data(),
                             field.data());
  }

  /// Σₖ fieldₖ · ∇fₖ at the sampled point, per metre. Unlike Basis, it applies no weights.
  [[nodiscard]] Point gradient(const Waves& waves, const Eigen::VectorXf& field) const {
    Point slope;
    kernels_.gradient(modes_.data(), waves.data(), field.data(), slope.data());
    return slope;
  }

 private:
  const kernels::Quick& kernels_;
  int true_x_modes_;
  Modes modes_;
  Point lower_;
  Point inverse_size_;
  Eigen::VectorXf weights_;
  Eigen::VectorXf target_;
};

}  // namespace ergoswarm
