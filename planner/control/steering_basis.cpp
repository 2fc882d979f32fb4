#include "ergoswarm/planner/control/steering_basis.h"

namespace ergoswarm {

SteeringBasis::SteeringBasis(const Basis& basis, const Coefficients& target)
    : kernels_(kernels::quick()),
      true_x_modes_(basis.modes()[0]),
      modes_{(true_x_modes_ + kernels::kFloatsInStrip - 1) & -kernels::kFloatsInStrip,
             basis.modes()[1], basis.modes()[2]},
      lower_(basis.box().lower),
      inverse_size_((basis.box().size().array() > 0).select(basis.box().size().cwiseInverse(), 0)),
      weights_(size()),
      target_(size()) {
  // A smooth target's finest modes would be subnormal floats, on which processors are slow.
  constexpr double kNegligible = 1e-12;
  convert((target.array().abs() < kNegligible).select(0, target), target_);
  convert(basis.weights(), weights_);
}

void SteeringBasis::convert(const Eigen::Ref<const Eigen::MatrixXd>& from,
                            Eigen::Ref<Eigen::MatrixXf> to) const {
  const int rows = modes_[1] * modes_[2];
  to.setZero();
  for (int column = 0; column < from.cols(); ++column) {
    Eigen::Map<Eigen::MatrixXf>(&to(0, column), modes_[0], rows).topRows(true_x_modes_) =
        Eigen::Map<const Eigen::MatrixXd>(from.col(column).data(), true_x_modes_, rows)
            .cast<float>();
  }
}

Eigen::MatrixXd SteeringBasis::converted_back(const Eigen::MatrixXf& from) const {
  const int rows = modes_[1] * modes_[2];
  Eigen::MatrixXd to(true_x_modes_ * rows, from.cols());
  Eigen::Map<Eigen::MatrixXd>(to.data(), true_x_modes_, rows * from.cols()) =
      Eigen::Map<const Eigen::MatrixXf>(from.data(), modes_[0], rows * from.cols())
          .topRows(true_x_modes_)
          .cast<double>();
  return to;
}

}  // namespace ergoswarm
