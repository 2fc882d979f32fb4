#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace ergoswarm {

/// A figure over time.
struct History {
  std::vector<double> time_s;
  std::vector<double> value;

  void add(double at_s, double figure) {
    time_s.push_back(at_s);
    value.push_back(figure);
  }
};

/// Equal parts of a run, which keep a history short however long the run is.
class TimeSlots {
 public:
  static constexpr size_t kCount = 200;

  explicit TimeSlots(double end_s) : end_s_(end_s) {}

  /// A slot holds its own end, and the first holds 0 too.
  [[nodiscard]] size_t at(double time_s) const {
    const double place = end_s_ > 0 ? std::ceil(time_s / end_s_ * kCount - 1e-9) : 0;
    return static_cast<size_t>(std::clamp<double>(place, 1, kCount)) - 1;
  }

  [[nodiscard]] double end_s(size_t slot) const { return end_s_ * (slot + 1.0) / kCount; }

 private:
  double end_s_;
};

}  // namespace ergoswarm
