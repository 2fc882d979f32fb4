#include "ergoswarm/planner/kernels.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "ergoswarm/planner/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ergoswarm::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

constexpr int kWidestVector = 8;

// sin(πx) for |x| ≤ ½ by its Taylor series, which is exact to rounding there. Unlike libm's it is
// inlined, and the same on every machine with this instruction set.
HWY_INLINE double sin_pi(double x) {
  static constexpr std::array<double, 11> kTerms = [] {
    std::array<double, 11> terms{std::numbers::pi};
    for (int n = 1; n < 11; ++n) {
      terms[n] = -terms[n - 1] * std::numbers::pi * std::numbers::pi / (2 * n * (2 * n + 1));
    }
    return terms;
  }();
  // Two interleaved Horner chains halve the wait for the result.
  const double x2 = x * x;
  const double x4 = x2 * x2;
  const auto& t = kTerms;
  const double even = t[0] + x4 * (t[2] + x4 * (t[4] + x4 * (t[6] + x4 * (t[8] + x4 * t[10]))));
  const double odd = t[1] + x4 * (t[3] + x4 * (t[5] + x4 * (t[7] + x4 * t[9])));
  return x * (even + x2 * odd);
}

HWY_INLINE void sample_axis(int modes, double share, double inverse_size,
                            double* HWY_RESTRICT values, double* HWY_RESTRICT slopes) {
  values[0] = 1;
  slopes[0] = 0;
  if (modes == 1) return;
  if (std::abs(share) > 1) share = std::remainder(share, 2.0);
  const double cosine = sin_pi(0.5 - std::abs(share));
  const double sine = std::copysign(sin_pi(0.5 - std::abs(0.5 - std::abs(share))), share);

  // Both sequences obey Chebyshev's recurrence, aₖ₊₁ = 2 cos θ · aₖ − aₖ₋₁, at any scale.
  double last_value = std::numbers::sqrt2;
  double value = last_value * cosine;
  double last_slope = 0;
  double slope = -std::numbers::sqrt2 * std::numbers::pi * inverse_size * sine;
  for (int k = 1; k < modes; ++k) {
    values[k] = value;
    slopes[k] = k * slope;
    const double next_value = 2 * cosine * value - last_value;
    const double next_slope = 2 * cosine * slope - last_slope;
    last_value = value;
    last_slope = slope;
    value = next_value;
    slope = next_slope;
  }
}

void sample(const int* modes, const double* offset, const double* inverse_size, double* waves) {
  for (int axis = 0; axis < 3; ++axis) {
    sample_axis(modes[axis], offset[axis] * inverse_size[axis], inverse_size[axis], waves,
                waves + modes[axis]);
    waves += 2 * modes[axis];
  }
}

struct Factors {
  HWY_INLINE Factors(const int* modes, const double* waves)
      : nx(modes[0]), ny(modes[1]), nz(modes[2]), x(waves), y(x + 2 * nx), z(y + 2 * ny) {}

  int nx, ny, nz;
  const double *x, *y, *z;
};

// Both loops below take the columns from `i` on, and hand the remainder to vectors half as wide:
// 10 modes are 8 + 2, with no masks and no padding.
template <int kLanes, bool kHasBaseline>
HWY_INLINE void deposit_columns(const Factors& f, int i, double weight, const double* baseline,
                                double* HWY_RESTRICT sum) {
  const hn::CappedTag<double, kLanes> d;
  for (const int lanes = hn::Lanes(d); i + lanes <= f.nx; i += lanes) {
    for (int k = 0, at = i; k < f.nz; ++k) {
      const auto along_x = hn::Mul(hn::LoadU(d, f.x + i), hn::Set(d, weight * f.z[k]));
      for (int j = 0; j < f.ny; ++j, at += f.nx) {
        auto total = hn::MulAdd(along_x, hn::Set(d, f.y[j]), hn::LoadU(d, sum + at));
        if constexpr (kHasBaseline) {
          total = hn::NegMulAdd(hn::Set(d, weight), hn::LoadU(d, baseline + at), total);
        }
        hn::StoreU(total, d, sum + at);
      }
    }
  }
  if constexpr (kLanes > 1) deposit_columns<kLanes / 2, kHasBaseline>(f, i, weight, baseline, sum);
}

template <int kLanes>
HWY_INLINE void gradient_columns(const Factors& f, int i, const double* weights,
                                 const double* field, std::array<double, 3>& slope) {
  const hn::CappedTag<double, kLanes> d;
  for (const int lanes = hn::Lanes(d); i + lanes <= f.nx; i += lanes) {
    for (int k = 0, at = i; k < f.nz; ++k) {
      auto by_value = hn::Zero(d);
      auto by_slope = hn::Zero(d);
      for (int j = 0; j < f.ny; ++j, at += f.nx) {
        const auto weighted = hn::Mul(hn::LoadU(d, weights + at), hn::LoadU(d, field + at));
        by_value = hn::MulAdd(weighted, hn::Set(d, f.y[j]), by_value);
        by_slope = hn::MulAdd(weighted, hn::Set(d, f.y[f.ny + j]), by_slope);
      }
      const auto along_x = hn::LoadU(d, f.x + i);
      const auto slope_x = hn::LoadU(d, f.x + f.nx + i);
      slope[0] += f.z[k] * hn::GetLane(hn::SumOfLanes(d, hn::Mul(by_value, slope_x)));
      slope[1] += f.z[k] * hn::GetLane(hn::SumOfLanes(d, hn::Mul(by_slope, along_x)));
      if (k == 0) continue;
      slope[2] += f.z[f.nz + k] * hn::GetLane(hn::SumOfLanes(d, hn::Mul(by_value, along_x)));
    }
  }
  if constexpr (kLanes > 1) gradient_columns<kLanes / 2>(f, i, weights, field, slope);
}

void deposit(const int* modes, const double* waves, double weight, const double* baseline,
             double* sum) {
  if (baseline != nullptr) {
    deposit_columns<kWidestVector, true>({modes, waves}, 0, weight, baseline, sum);
  } else {
    deposit_columns<kWidestVector, false>({modes, waves}, 0, weight, baseline, sum);
  }
}

void gradient(const int* modes, const double* waves, const double* weights, const double* field,
              double* slope) {
  std::array<double, 3> total{};
  gradient_columns<kWidestVector>({modes, waves}, 0, weights, field, total);
  std::copy(total.begin(), total.end(), slope);
}

int64_t target() { return HWY_TARGET; }

}  // namespace ergoswarm::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include <stdexcept>

#include "ergoswarm/planner/simd.h"

namespace ergoswarm::kernels {

HWY_EXPORT(sample);
HWY_EXPORT(deposit);
HWY_EXPORT(gradient);
HWY_EXPORT(target);

void sample(const int* modes, const double* offset, const double* inverse_size, double* waves) {
  HWY_DYNAMIC_DISPATCH(sample)(modes, offset, inverse_size, waves);
}

void deposit(const int* modes, const double* waves, double weight, const double* baseline,
             double* sum) {
  HWY_DYNAMIC_DISPATCH(deposit)(modes, waves, weight, baseline, sum);
}

void gradient(const int* modes, const double* waves, const double* weights, const double* field,
              double* slope) {
  HWY_DYNAMIC_DISPATCH(gradient)(modes, waves, weights, field, slope);
}

static int64_t chosen_target() { return HWY_DYNAMIC_DISPATCH(target)(); }

}  // namespace ergoswarm::kernels

namespace ergoswarm {

std::string simd_target() { return hwy::TargetName(kernels::chosen_target()); }

void pin_simd_target(std::string_view name) {
  const int64_t before = kernels::chosen_target();
  hwy::DisableTargets(0);
  std::string choices;
  for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
    if (name == hwy::TargetName(target)) return hwy::DisableTargets(~target);
    choices += std::string(choices.empty() ? "" : ", ") + hwy::TargetName(target);
  }
  hwy::DisableTargets(~before);
  throw std::invalid_argument("this machine has no instruction set '" + std::string(name) +
                              "'; expected one of " + choices);
}

}  // namespace ergoswarm
#endif
