#include "ergoswarm/planner/offline/metrics/pairwise_kernel.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include <hwy/aligned_allocator.h>

// As for the cosine basis, so that one name stands for the instruction set of both.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "ergoswarm/planner/offline/metrics/pairwise_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ergoswarm::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// 2ˣ for x ≤ 0, to a part in 10¹². Adding 1.5·2⁵² rounds x to a whole number in the lowest bits.
template <typename Tag, typename Vector>
HWY_INLINE Vector power_of_two(Tag d, Vector x) {
  static constexpr std::array<double, 11> kTaylor = [] {
    std::array<double, 11> terms{1};
    for (int n = 1; n < 11; ++n) terms[n] = terms[n - 1] * std::numbers::ln2 / n;
    return terms;
  }();
  const hn::RebindToSigned<Tag> bits;
  const Vector rounder = hn::Set(d, 0x1.8p52);
  x = hn::Max(x, hn::Set(d, -900));
  const Vector rounded = hn::Add(x, rounder);
  const Vector rest = hn::Sub(x, hn::Sub(rounded, rounder));
  const Vector square = hn::Mul(rest, rest);
  Vector even = hn::Set(d, kTaylor[10]);
  Vector odd = hn::Set(d, kTaylor[9]);
#pragma GCC unroll 4
  for (int n = 8; n > 0; n -= 2) {
    even = hn::MulAdd(even, square, hn::Set(d, kTaylor[n]));
    odd = hn::MulAdd(odd, square, hn::Set(d, kTaylor[n - 1]));
  }
  const Vector power = hn::MulAdd(odd, rest, hn::MulAdd(even, square, hn::Set(d, 1)));
  return hn::BitCast(
      d, hn::Add(hn::BitCast(bits, power), hn::ShiftLeft<52>(hn::BitCast(bits, rounded))));
}

// Each lane has a point of its own, so nothing is summed across lanes, and no table needs padding.
// Two vectors at a time share each load of a source, and hide each other's latency.
void sum_pairs(const Pairs& pairs) {
  const hn::ScalableTag<double> d;
  constexpr std::ptrdiff_t kLanes = hn::MaxLanes(d);
  constexpr std::ptrdiff_t kBlock = 2 * kLanes;
  const std::ptrdiff_t sources = pairs.source_count;
  const auto terms_owner = hwy::AllocateAligned<double>(kBlock * (sources + pairs.axes));
  double* HWY_RESTRICT const terms = terms_owner.get();
  double* HWY_RESTRICT const block = terms + kBlock * sources;
  const auto falloff = hn::Set(d, pairs.sharpness * std::numbers::log2e);

  for (std::ptrdiff_t first = 0; first < pairs.point_count; first += kBlock) {
    const std::ptrdiff_t count = std::min(kBlock, pairs.point_count - first);
    for (std::ptrdiff_t i = 0; i < kBlock * pairs.axes; ++i) {
      block[i] =
          pairs.points[i / kBlock * pairs.point_count + first + std::min(i % kBlock, count - 1)];
    }

    auto top_a = hn::Set(d, -HUGE_VAL);
    auto top_b = top_a;
    for (std::ptrdiff_t j = 0; j < sources; ++j) {
      auto a = hn::Zero(d);
      auto b = a;
      for (std::ptrdiff_t axis = 0; axis < pairs.axes; ++axis) {
        const auto source = hn::Set(d, pairs.sources[axis * sources + j]);
        const auto gap_a = hn::Sub(hn::Load(d, block + axis * kBlock), source);
        const auto gap_b = hn::Sub(hn::Load(d, block + axis * kBlock + kLanes), source);
        a = hn::MulAdd(gap_a, gap_a, a);
        b = hn::MulAdd(gap_b, gap_b, b);
      }
      const auto weight = hn::Set(d, pairs.log_weights[j] * std::numbers::log2e);
      a = hn::NegMulAdd(falloff, a, weight);
      b = hn::NegMulAdd(falloff, b, weight);
      top_a = hn::Max(top_a, a);
      top_b = hn::Max(top_b, b);
      hn::Store(a, d, terms + j * kBlock);
      hn::Store(b, d, terms + j * kBlock + kLanes);
    }

    auto sum_a = hn::Zero(d);
    auto sum_b = sum_a;
    for (double* term = terms; term < terms + sources * kBlock; term += kBlock) {
      const auto a = power_of_two(d, hn::Sub(hn::Load(d, term), top_a));
      const auto b = power_of_two(d, hn::Sub(hn::Load(d, term + kLanes), top_b));
      sum_a = hn::Add(sum_a, a);
      sum_b = hn::Add(sum_b, b);
      hn::Store(a, d, term);
      hn::Store(b, d, term + kLanes);
    }

    HWY_ALIGN double lanes[2][kBlock];
    const auto spill = [&](double* to, auto a, auto b) HWY_ATTR {
      hn::Store(a, d, to);
      hn::Store(b, d, to + kLanes);
    };
    spill(lanes[0], top_a, top_b);
    spill(lanes[1], sum_a, sum_b);
    for (std::ptrdiff_t i = 0; i < count; ++i)
      pairs.logs[first + i] = lanes[0][i] * std::numbers::ln2 + std::log(lanes[1][i]);

    // Two columns at a time, for the same reason.
    for (std::ptrdiff_t column = 0; column < pairs.columns; column += 2) {
      const std::ptrdiff_t next = std::min(column + 1, pairs.columns - 1);
      auto a = hn::Zero(d);
      auto b = a;
      auto next_a = a;
      auto next_b = a;
      for (std::ptrdiff_t j = 0; j < sources; ++j) {
        const auto value = hn::Set(d, pairs.values[column * sources + j]);
        const auto next_value = hn::Set(d, pairs.values[next * sources + j]);
        const auto term_a = hn::Load(d, terms + j * kBlock);
        const auto term_b = hn::Load(d, terms + j * kBlock + kLanes);
        a = hn::MulAdd(term_a, value, a);
        b = hn::MulAdd(term_b, value, b);
        next_a = hn::MulAdd(term_a, next_value, next_a);
        next_b = hn::MulAdd(term_b, next_value, next_b);
      }
      spill(lanes[0], hn::Div(a, sum_a), hn::Div(b, sum_b));
      spill(lanes[1], hn::Div(next_a, sum_a), hn::Div(next_b, sum_b));
      std::copy_n(lanes[0], count, pairs.means + column * pairs.point_count + first);
      std::copy_n(lanes[1], count, pairs.means + next * pairs.point_count + first);
    }
  }
}

}  // namespace ergoswarm::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ergoswarm::kernels {

HWY_EXPORT(sum_pairs);

void sum_pairs(const Pairs& pairs) { HWY_DYNAMIC_DISPATCH(sum_pairs)(pairs); }

}  // namespace ergoswarm::kernels
#endif
