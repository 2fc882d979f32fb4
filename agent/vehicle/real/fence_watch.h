#pragma once

#include <optional>

namespace ergoswarm {

/// The agent steers back a vehicle that is outside the free area. This notices when that fails.
class FenceWatch {
 public:
  /// `slack_m` is what noise can explain, and `overrun_m` what braking can.
  FenceWatch(double slack_m, double overrun_m) : slack_m_(slack_m), overrun_m_(overrun_m) {}

  /// `depth_m` is negative inside. Returns whether the vehicle is to be given up.
  [[nodiscard]] bool is_beyond_recovery(double now, double depth_m) {
    constexpr double kProgressM = 0.5;
    constexpr double kPatienceS = 20;
    if (depth_m <= slack_m_) {
      reset();
      return false;
    }
    if (!best_ || depth_m < best_->depth_m - kProgressM) best_ = {depth_m, now};
    return depth_m > best_->depth_m + overrun_m_ || now - best_->time_s > kPatienceS;
  }

  [[nodiscard]] bool is_breached() const { return best_.has_value(); }

  /// For when the fence has moved, or the vehicle was not being steered.
  void reset() { best_.reset(); }

 private:
  struct Mark {
    double depth_m;
    double time_s;
  };

  double slack_m_;
  double overrun_m_;
  /// The nearest that it has come to the fence in this breach.
  std::optional<Mark> best_;
};

}  // namespace ergoswarm
