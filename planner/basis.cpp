#include "ergoswarm/planner/basis.h"

#include <cassert>
#include <cmath>
#include <stdexcept>
#include <string>

#include "ergoswarm/planner/kernels.h"

namespace ergoswarm {

Basis::Waves::Waves(const Basis& basis) : factors_(kernels::size_of_waves(basis.modes_.data())) {}

Basis::Basis(const Box& box, const Modes& modes, const Point& fineness) : box_(box) {
  if (box.dimensions < 1 || box.dimensions > 3) {
    throw std::invalid_argument("box.dimensions is " + std::to_string(box.dimensions) +
                                "; expected 1, 2 or 3");
  }
  for (int axis = 0; axis < box.dimensions; ++axis) {
    const double size = box.size()[axis];
    if (!std::isfinite(size) || size <= 0 || modes[axis] < 1) {
      throw std::invalid_argument("axis " + std::to_string(axis) + " has size " +
                                  std::to_string(size) + " and " + std::to_string(modes[axis]) +
                                  " modes; both must be positive");
    }
    modes_[axis] = modes[axis];
    inverse_size_[axis] = 1 / size;
  }
  if (!fineness.allFinite() || fineness.minCoeff() <= 0)
    throw std::invalid_argument("fineness must be positive");
  proportions_ = box.size().cwiseProduct(fineness);
  proportions_ /= proportions_.maxCoeff();
  weights_.resize(modes_[0] * modes_[1] * modes_[2]);
  for (int kz = 0; kz < modes_[2]; ++kz) {
    for (int ky = 0; ky < modes_[1]; ++ky) {
      for (int kx = 0; kx < modes_[0]; ++kx) {
        weights_[index(kx, ky, kz)] =
            std::pow(1 + Point(kx, ky, kz).cwiseProduct(fineness).squaredNorm(),
                     -0.5 * (box.dimensions + 1));
      }
    }
  }
}

// The controllers' walls and nudges are sized for the cost of a second spent on one spot, which is
// the sum of the weights. The first is left out, as no path changes its coefficient.
Basis Basis::reweighted(const Coefficients& factors) const {
  const int waves = size() - 1;
  if (factors.size() != size() || !factors.allFinite() || factors.minCoeff() < 0 ||
      !factors.tail(waves).any()) {
    throw std::invalid_argument("expected " + std::to_string(size()) +
                                " factors of at least 0, with a positive one past the first");
  }
  Basis copy = *this;
  auto weights = copy.weights_.tail(waves);
  weights.array() *= factors.tail(waves).array() / factors.tail(waves).maxCoeff();
  weights *= weights_.tail(waves).sum() / weights.sum();
  return copy;
}

double Basis::peak() const { return std::sqrt(1 << box_.dimensions); }

Coefficients Basis::values(const Point& point) const {
  Waves waves(*this);
  sample(point, waves);
  Coefficients result = Coefficients::Zero(size());
  deposit(waves, 1, result);
  return result;
}

void Basis::sample(const Point& point, Waves& waves) const {
  const Point offset = point - box_.lower;
  kernels::precise().sample(modes_.data(), offset.data(), inverse_size_.data(),
                            waves.factors_.data());
}

void Basis::deposit(const Waves& waves, double weight, Eigen::Ref<Coefficients> sum) const {
  assert(sum.size() == size());
  kernels::precise().deposit(modes_.data(), waves.factors_.data(), weight, sum.data());
}

Point Basis::gradient(const Waves& waves, const Eigen::Ref<const Coefficients>& field) const {
  assert(field.size() == size());
  Point slope;
  kernels::precise().gradient(modes_.data(), waves.factors_.data(), weights_.data(), field.data(),
                              slope.data());
  return slope;
}

}  // namespace ergoswarm
