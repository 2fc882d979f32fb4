#include "ergoswarm/consensus/sums.h"

// As for the planner's kernels, so that one name stands for the instruction set of all.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "ergoswarm/consensus/sums.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace ergoswarm::sums::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

void add(std::size_t size, const float* x, double* sum) {
  const hn::ScalableTag<double> d;
  const hn::Rebind<float, decltype(d)> narrow;
  std::size_t i = 0;
  for (; i + hn::Lanes(d) <= size; i += hn::Lanes(d)) {
    const auto wide = hn::PromoteTo(d, hn::LoadU(narrow, x + i));
    hn::StoreU(hn::Add(hn::LoadU(d, sum + i), wide), d, sum + i);
  }
  for (; i < size; ++i) sum[i] += x[i];
}

void add_blend(std::size_t size, float a, const float* x, float b, const float* y, float* sum) {
  std::size_t i = 0;
  const auto add_whole_vectors = [&](auto d) HWY_ATTR {
    for (; i + hn::Lanes(d) <= size; i += hn::Lanes(d)) {
      const auto blend = hn::Add(hn::Mul(hn::Set(d, a), hn::LoadU(d, x + i)),
                                 hn::Mul(hn::Set(d, b), hn::LoadU(d, y + i)));
      hn::StoreU(hn::Add(hn::LoadU(d, sum + i), blend), d, sum + i);
    }
  };
  add_whole_vectors(hn::ScalableTag<float>());
  add_whole_vectors(hn::CappedTag<float, 4>());
  for (; i < size; ++i) sum[i] += a * x[i] + b * y[i];
}

}  // namespace ergoswarm::sums::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace ergoswarm::sums {

HWY_EXPORT(add);
HWY_EXPORT(add_blend);

void add(std::size_t size, const float* x, double* sum) { HWY_DYNAMIC_DISPATCH(add)(size, x, sum); }

void add_blend(std::size_t size, float a, const float* x, float b, const float* y, float* sum) {
  HWY_DYNAMIC_DISPATCH(add_blend)(size, a, x, b, y, sum);
}

}  // namespace ergoswarm::sums
#endif
