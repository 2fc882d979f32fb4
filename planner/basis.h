#pragma once

#include <array>
#include <vector>

#include <Eigen/Core>

#include "ergoswarm/planner/box.h"

namespace ergoswarm {

/// One number for each basis function, with the x mode running fastest.
using Coefficients = Eigen::VectorXd;

/// How many modes each axis has. Entries for axes that the box lacks are ignored.
using Modes = std::array<int, 3>;

/// The cosine basis on a box. With the box mapped onto the unit cube,
///
///     fₖ(x) = ∏ᵢ n(kᵢ) cos(kᵢ π xᵢ),   n(0) = 1, otherwise √2.
///
/// f₀ = 1, so the first coefficient of a distribution is its mass, and that of a path its time.
class Basis {
 public:
  /// Each axis's factors at one point. Keep one and sample into it again: that allocates nothing.
  class Waves {
   public:
    explicit Waves(const Basis& basis);

   private:
    friend Basis;
    std::vector<double> factors_;
  };

  /// Throws std::invalid_argument unless the box has 1 to 3 axes, each with a finite positive size
  /// and at least one mode.
  /// `fineness` multiplies each axis's k in the weights, so that a narrow axis can count for less.
  Basis(const Box& box, const Modes& modes, const Point& fineness = Point::Ones());

  [[nodiscard]] const Box& box() const { return box_; }
  [[nodiscard]] const Modes& modes() const { return modes_; }
  [[nodiscard]] int size() const { return static_cast<int>(weights_.size()); }
  [[nodiscard]] int index(int kx, int ky = 0, int kz = 0) const {
    return kx + modes_[0] * (ky + modes_[1] * kz);
  }

  /// The largest value that any basis function can take.
  [[nodiscard]] double peak() const;

  /// The Sobolev weights λₖ = (1 + |k|²)^(−(d+1)/2), which make large-scale errors count most.
  [[nodiscard]] const Coefficients& weights() const { return weights_; }

  /// A copy for a controller that is to serve only part of the spectrum: each weight is multiplied
  /// by its mode's factor. Only the factors' ratios count, as the weights keep their sum. Throws
  /// std::invalid_argument unless each mode has a finite factor of at least 0, and some mode past
  /// the first a positive one.
  [[nodiscard]] Basis reweighted(const Coefficients& factors) const;

  /// The box's sides times their fineness, with the longest as 1. The slope is steep along a short
  /// one.
  [[nodiscard]] const Point& proportions() const { return proportions_; }

  /// Every fₖ at a point. This allocates; in a loop use sample() and deposit().
  [[nodiscard]] Coefficients values(const Point& point) const;

  /// Outside the box the functions go on as its mirror images.
  void sample(const Point& point, Waves& waves) const;

  /// sum += weight · f, at the sampled point.
  void deposit(const Waves& waves, double weight, Eigen::Ref<Coefficients> sum) const;

  /// Σₖ λₖ · fieldₖ · ∇fₖ at the sampled point, per metre.
  [[nodiscard]] Point gradient(const Waves& waves,
                               const Eigen::Ref<const Coefficients>& field) const;

 private:
  Box box_;
  Modes modes_{1, 1, 1};
  Point inverse_size_ = Point::Zero();
  Point proportions_;
  Coefficients weights_;
};

}  // namespace ergoswarm
