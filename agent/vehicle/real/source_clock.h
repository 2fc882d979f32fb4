#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

namespace ergoswarm {

/// Dates measurements by the stamps of the vehicle's own clock. One that is repeated, or comes out
/// of a backlog, is then as old as it really is.
class SourceClock {
 public:
  enum class Reading { kNewer, kOutdated, kRestarted };

  Reading read(double now, double stamp_s) {
    constexpr double kMostReorderingS = 2;
    // A simulator's clock may run slowly, or stop for a while.
    constexpr double kMostSlowness = 8;
    const double advance_s = stamp_s_ ? stamp_s - *stamp_s_ : HUGE_VAL;
    if (advance_s <= 0 && advance_s > -kMostReorderingS) return Reading::kOutdated;
    stamp_s_ = stamp_s;
    const bool has_restarted = advance_s < 0;
    measured_at_s_ =
        has_restarted ? now : std::min(now, measured_at_s_ + kMostSlowness * advance_s);
    return has_restarted ? Reading::kRestarted : Reading::kNewer;
  }

  /// Of the newest measurement, on this computer's clock.
  [[nodiscard]] double measured_at_s() const { return measured_at_s_; }

  /// What the vehicle's clock reads at that time.
  [[nodiscard]] double stamp_at(double now) const {
    return stamp_s_.value_or(0) + now - measured_at_s_;
  }

 private:
  std::optional<double> stamp_s_;
  double measured_at_s_ = 0;
};

}  // namespace ergoswarm
