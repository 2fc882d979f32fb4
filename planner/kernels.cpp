#include "ergoswarm/planner/kernels.h"

#include <array>
#include <cstddef>
#include <numbers>
#include <type_traits>

// Vectors whose size is not known when compiling cannot be members of a class.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)

// Highway includes this file again for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "ergoswarm/planner/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ergoswarm::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// sin(πx) for |x| ≤ ½ by as much of its Taylor series as is exact to rounding there. Unlike libm's
// it is inlined, and the same on every machine with this instruction set.
template <typename Tag, typename Vector>
HWY_INLINE Vector sin_pi(Tag d, Vector x) {
  using Real = hn::TFromD<Tag>;
  static constexpr std::array<Real, 11> kTerms = [] {
    std::array<Real, 11> terms{std::numbers::pi_v<Real>};
    for (int n = 1; n < 11; ++n) {
      terms[n] = -terms[n - 1] * std::numbers::pi * std::numbers::pi / (2 * n * (2 * n + 1));
    }
    return terms;
  }();
  // Estrin's scheme: summing in pairs shortens the wait for the result.
  const auto x2 = hn::Mul(x, x);
  const auto x4 = hn::Mul(x2, x2);
  const auto x8 = hn::Mul(x4, x4);
  const auto two_terms = [&](int n) HWY_ATTR {
    return hn::MulAdd(hn::Set(d, kTerms[n + 1]), x2, hn::Set(d, kTerms[n]));
  };
  const auto low = hn::MulAdd(two_terms(2), x4, two_terms(0));
  auto rest = two_terms(4);
  if constexpr (std::is_same_v<Real, double>) {
    const auto high = hn::MulAdd(hn::Set(d, kTerms[10]), x4, two_terms(8));
    rest = hn::MulAdd(high, x8, hn::MulAdd(two_terms(6), x4, rest));
  }
  return hn::MulAdd(rest, hn::Mul(x8, x), hn::Mul(low, x));
}

// The first vector of modes comes from the series, and each later one by rotating the one before.
template <typename Real>
HWY_INLINE void sample_axis(int modes, Real offset, Real inverse_size, Real* HWY_RESTRICT values,
                            Real* HWY_RESTRICT slopes) {
  static constexpr std::array<Real, kWidestVector> kFirstModes = {0, 1, 2, 3, 4, 5, 6, 7};
  const hn::CappedTag<Real, std::is_same_v<Real, float> ? kFloatsInStrip : kWidestVector> d;
  const int lanes = hn::Lanes(d);
  const auto one = hn::Set(d, 1);
  const auto half = hn::Set(d, 0.5);
  auto k = hn::LoadU(d, kFirstModes.data());

  // Mode 0 needs no series, so its lane works out the rotation.
  const auto is_flat = hn::Eq(k, hn::Zero(d));
  const auto per_metre =
      hn::Mul(hn::IfThenElse(is_flat, hn::Set(d, lanes), k), hn::Set(d, inverse_size / 2));
  const auto turns = hn::Mul(per_metre, hn::Set(d, offset));
  const auto part_turn = hn::Sub(turns, hn::Round(turns));
  // Folds the angle, in units of π, into the series' range.
  const auto angle = hn::Add(part_turn, part_turn);
  auto cosine = sin_pi(d, hn::Sub(half, hn::Abs(angle)));
  auto sine = sin_pi(d, hn::Max(hn::Min(angle, hn::Sub(one, angle)), hn::Sub(hn::Neg(one), angle)));
  const auto step_cosine = hn::Set(d, hn::GetLane(cosine));
  const auto step_sine = hn::Set(d, hn::GetLane(sine));
  cosine = hn::IfThenElse(is_flat, one, cosine);
  sine = hn::IfThenZeroElse(is_flat, sine);

  const auto sqrt2 = hn::Set(d, std::numbers::sqrt2_v<Real>);
  const auto steepness = hn::Set(d, Real(-std::numbers::sqrt2 * std::numbers::pi) * inverse_size);
  auto norm = hn::IfThenElse(is_flat, one, sqrt2);
  for (int i = 0;;) {
    hn::StoreU(hn::Mul(norm, cosine), d, values + i);
    hn::StoreU(hn::Mul(hn::Mul(k, steepness), sine), d, slopes + i);
    i += lanes;
    if (i >= modes) return;
    const auto next_cosine = hn::NegMulAdd(sine, step_sine, hn::Mul(cosine, step_cosine));
    sine = hn::MulAdd(sine, step_cosine, hn::Mul(cosine, step_sine));
    cosine = next_cosine;
    k = hn::Add(k, hn::Set(d, lanes));
    norm = sqrt2;
  }
}

template <typename Real>
void sample(const int* modes, const double* offset, const double* inverse_size, Real* waves) {
  for (int axis = 0; axis < 3; ++axis) {
    Real* slopes = waves + padded(modes[axis]);
    if (modes[axis] == 1) {
      *waves = 1;
      *slopes = 0;
    } else {
      sample_axis<Real>(modes[axis], offset[axis], inverse_size[axis], waves, slopes);
    }
    waves += 2 * padded(modes[axis]);
  }
}

template <typename Real>
struct Factors {
  HWY_INLINE Factors(const int* modes, const Real* waves)
      : nx(modes[0]),
        ny(modes[1]),
        nz(modes[2]),
        x(waves),
        dx(x + padded(nx)),
        y(dx + padded(nx)),
        dy(y + padded(ny)),
        z(dy + padded(ny)),
        dz(z + padded(nz)) {}

  std::ptrdiff_t nx, ny, nz;
  const Real *x, *dx, *y, *dy, *z, *dz;
};

// A strip is some neighbouring x modes, held in one vector on their way through the y modes.
struct Strip {
  int lanes;
  int offset = 0;
};

template <typename Real, Strip kStrip>
using StripTag = hn::FixedTag<Real, kStrip.lanes>;

// sum += weight · f, or with kSurplus, sumₖ += weightsₖ · (fₖ − targetₖ)
template <typename Real, bool kSurplus = false>
struct Deposit {
  Real* sum;
  Real weight = 1;
  const Real* weights = nullptr;
  const Real* target = nullptr;

  template <Strip... kStrips>
  HWY_INLINE void plane(const Factors<Real>& f, std::ptrdiff_t first, std::ptrdiff_t k) {
    rows<kStrips...>(f, first + k * f.ny * f.nx,
                     hn::Mul(hn::LoadU(StripTag<Real, kStrips>(), f.x + first + kStrips.offset),
                             hn::Set(StripTag<Real, kStrips>(), weight * f.z[k]))...);
  }

  template <Strip... kStrips, typename... Vectors>
  HWY_INLINE void rows(const Factors<Real>& f, std::ptrdiff_t at, Vectors... along_x) {
    for (std::ptrdiff_t j = 0; j < f.ny; ++j, at += f.nx) {
      const Real y = f.y[j];
      (add(StripTag<Real, kStrips>(), at + kStrips.offset, along_x, y), ...);
    }
  }

  template <typename Tag>
  HWY_INLINE void add(Tag d, std::ptrdiff_t at, hn::Vec<Tag> along_x, Real y) {
    const auto before = hn::LoadU(d, sum + at);
    if constexpr (kSurplus) {
      const auto excess = hn::MulSub(along_x, hn::Set(d, y), hn::LoadU(d, target + at));
      hn::StoreU(hn::MulAdd(excess, hn::LoadU(d, weights + at), before), d, sum + at);
    } else {
      hn::StoreU(hn::MulAdd(along_x, hn::Set(d, y), before), d, sum + at);
    }
  }
};

// Adding across a vector is slow, so vectors of one size are first added to each other.
template <typename Vector, typename... Others>
HWY_INLINE auto total(Vector first, Others... others) {
  if constexpr ((std::is_same_v<Vector, Others> && ...)) {
    ((first = hn::Add(first, others)), ...);
    return hn::GetLane(hn::SumOfLanes(hn::DFromV<Vector>(), first));
  } else {
    return total(first) + total(others...);
  }
}

// slope = Σₖ fieldₖ · ∇fₖ, or with kWeighted, Σₖ weightsₖ · fieldₖ · ∇fₖ
template <typename Real, bool kWeighted = false>
struct Gradient {
  const Real* field;
  const Real* weights = nullptr;
  std::array<Real, 3> slope{};

  template <Strip kStrip>
  struct Sums {
    static constexpr StripTag<Real, kStrip> d{};
    using Vector = hn::Vec<StripTag<Real, kStrip>>;

    HWY_INLINE Sums() : by_y(hn::Zero(d)), by_dy(hn::Zero(d)) {}

    HWY_INLINE void add(const Gradient& job, std::ptrdiff_t at, Real y, Real dy) {
      auto value = hn::LoadU(d, job.field + at + kStrip.offset);
      if constexpr (kWeighted) {
        value = hn::Mul(value, hn::LoadU(d, job.weights + at + kStrip.offset));
      }
      by_y = hn::MulAdd(value, hn::Set(d, y), by_y);
      by_dy = hn::MulAdd(value, hn::Set(d, dy), by_dy);
    }

    static HWY_INLINE Vector times(Vector sums, const Real* x) {
      return hn::Mul(sums, hn::LoadU(d, x + kStrip.offset));
    }

    Vector by_y, by_dy;
  };

  template <Strip... kStrips>
  HWY_INLINE void plane(const Factors<Real>& f, std::ptrdiff_t first, std::ptrdiff_t k) {
    rows(f, first, k, Sums<kStrips>()...);
  }

  template <typename... Each>
  HWY_INLINE void rows(const Factors<Real>& f, std::ptrdiff_t first, std::ptrdiff_t k,
                       Each... sums) {
    for (std::ptrdiff_t j = 0, at = first + k * f.ny * f.nx; j < f.ny; ++j, at += f.nx) {
      (sums.add(*this, at, f.y[j], f.dy[j]), ...);
    }
    slope[0] += f.z[k] * total(Each::times(sums.by_y, f.dx + first)...);
    slope[1] += f.z[k] * total(Each::times(sums.by_dy, f.x + first)...);
    if (k > 0) slope[2] += f.dz[k] * total(Each::times(sums.by_y, f.x + first)...);
  }

  HWY_INLINE void copy_to(double* result) const {
    result[0] = slope[0];
    result[1] = slope[1];
    result[2] = slope[2];
  }
};

// Takes x modes from `first` on, while there are enough for these strips side by side.
template <Strip... kStrips, typename Real, typename Job>
HWY_INLINE void sweep_strips(const Factors<Real>& f, Job& job, std::ptrdiff_t& first) {
  if constexpr (((kStrips.lanes <= HWY_LANES(Real)) && ...)) {
    for (constexpr int kWidth = (kStrips.lanes + ...); first + kWidth <= f.nx; first += kWidth) {
      for (std::ptrdiff_t k = 0; k < f.nz; ++k) job.template plane<kStrips...>(f, first, k);
    }
  }
}

// Strips side by side fill each other's waits, and ten modes, or twelve in whole vectors of floats,
// are the usual number. Ever narrower strips take what is left, so nothing needs a mask.
template <typename Real, typename Job>
HWY_INLINE Job sweep(const int* modes, const Real* waves, Job job) {
  const Factors<Real> f(modes, waves);
  std::ptrdiff_t first = 0;
  if constexpr (std::is_same_v<Real, float>) {
    sweep_strips<Strip{8}, Strip{8, 8}>(f, job, first);
    sweep_strips<Strip{4}, Strip{4, 4}, Strip{4, 8}>(f, job, first);
  } else {
    sweep_strips<Strip{8}, Strip{2, 8}>(f, job, first);
    sweep_strips<Strip{4}, Strip{4, 4}, Strip{2, 8}>(f, job, first);
  }
  if (first == f.nx) return job;
  sweep_strips<Strip{8}>(f, job, first);
  sweep_strips<Strip{4}>(f, job, first);
  sweep_strips<Strip{2}>(f, job, first);
  sweep_strips<Strip{1}>(f, job, first);
  return job;
}

template <typename Real>
void deposit(const int* modes, const Real* waves, Real weight, Real* sum) {
  sweep(modes, waves, Deposit<Real>{sum, weight});
}

void deposit_surplus(const int* modes, const float* waves, const float* weights,
                     const float* target, float* field) {
  sweep(modes, waves, Deposit<float, true>{.sum = field, .weights = weights, .target = target});
}

void gradient(const int* modes, const float* waves, const float* field, double* slope) {
  sweep(modes, waves, Gradient<float>{field}).copy_to(slope);
}

void weighted_gradient(const int* modes, const double* waves, const double* weights,
                       const double* field, double* slope) {
  sweep(modes, waves, Gradient<double, true>{field, weights}).copy_to(slope);
}

const Precise* precise_table() {
  static constexpr Precise kTable{{sample<double>, deposit<double>}, weighted_gradient};
  return &kTable;
}

const Quick* quick_table() {
  static constexpr Quick kTable{{sample<float>, deposit<float>}, gradient, deposit_surplus};
  return &kTable;
}

int64_t target() { return HWY_TARGET; }

}  // namespace ergoswarm::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include <stdexcept>

#include "ergoswarm/planner/simd.h"

namespace ergoswarm::kernels {

HWY_EXPORT(precise_table);
HWY_EXPORT(quick_table);
HWY_EXPORT(target);

const Precise& precise() { return *HWY_DYNAMIC_DISPATCH(precise_table)(); }

const Quick& quick() { return *HWY_DYNAMIC_DISPATCH(quick_table)(); }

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
