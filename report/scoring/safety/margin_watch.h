#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "ergoswarm/report/scoring/history.h"
#include "ergoswarm/report/scoring/safety/margin.h"

namespace ergoswarm {

/// Builds a Margin and its history from distances, and says which distances could still matter.
class MarginWatch {
 public:
  MarginWatch(double limit_m, double rounding_m, double end_s)
      : margin_{.limit_m = limit_m}, rounding_m_(rounding_m), slots_(end_s) {}

  /// The distances that follow belong to the step that ends at this time.
  void begin_step(double time_s) {
    slot_ = slots_.at(time_s);
    least_in_slot_m_.resize(std::max(least_in_slot_m_.size(), slot_ + 1), HUGE_VAL);
  }

  /// No distance of this much or more would change anything.
  [[nodiscard]] double enough_m(bool exempt) const {
    const double in_slot_m = least_in_slot_m_[slot_];
    if (exempt) return in_slot_m;
    const auto& counted = margin_.least_not_exempt;
    return std::max({in_slot_m, margin_.limit_m, counted ? counted->distance_m : HUGE_VAL});
  }

  /// `describe` gives the Closest, and is called only for a record.
  void add(double distance_m, bool exempt, const auto& describe) {
    const auto keep_in = [&](std::optional<Closest>& record) {
      if (!record || distance_m < record->distance_m) record = describe();
    };
    least_in_slot_m_[slot_] = std::min(least_in_slot_m_[slot_], distance_m);
    keep_in(margin_.least);
    if (exempt) return;
    keep_in(margin_.least_not_exempt);
    if (distance_m < margin_.limit_m - rounding_m_) ++margin_.violations;
  }

  [[nodiscard]] const Margin& margin() const { return margin_; }

  /// The least in each slot that had any, exempt or not.
  [[nodiscard]] History history() const {
    History history;
    for (size_t slot = 0; slot < least_in_slot_m_.size(); ++slot) {
      const double least_m = least_in_slot_m_[slot];
      if (std::isfinite(least_m)) history.add(slots_.end_s(slot), least_m);
    }
    return history;
  }

 private:
  Margin margin_;
  double rounding_m_;
  TimeSlots slots_;
  std::vector<double> least_in_slot_m_;
  size_t slot_ = 0;
};

}  // namespace ergoswarm
