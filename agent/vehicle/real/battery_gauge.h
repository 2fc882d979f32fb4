#pragma once

#include <algorithm>
#include <optional>

#include "ergoswarm/mission/model/energy/battery.h"

namespace ergoswarm {

/// A real vehicle's charge, from 0 to 1, and what it calls for. One that is not known calls for
/// nothing, unless the member has a `battery` to reckon it by.
class BatteryGauge {
 public:
  /// Keeps a reference to the member.
  explicit BatteryGauge(const v1::Member& member)
      : member_(member), charge_(first_charge(member)) {}

  void update(double now, std::optional<double> measured, bool is_armed) {
    const double seconds = now - updated_at_s_.value_or(now);
    updated_at_s_ = now;
    if (measured || !member_.has_battery()) {
      charge_ = measured;
    } else if (is_armed) {
      charge_ = std::max(0.0, *charge_ - seconds * drain(member_.battery(), 1));
    } else {
      charge_ = first_charge(member_);
    }
  }

  [[nodiscard]] std::optional<double> charge() const { return charge_; }

  /// With a `battery`, the agent sets off earlier, so as to arrive with this much.
  [[nodiscard]] double return_level() const {
    return member_.has_battery() ? member_.battery().reserve() : 0.25;
  }
  [[nodiscard]] double landing_level() const {
    return member_.has_battery() ? return_level() / 2 : 0.1;
  }
  [[nodiscard]] double takeoff_level() const { return return_level() + 0.05; }

  [[nodiscard]] bool is_down_to(double level) const { return charge_ && *charge_ <= level; }

 private:
  const v1::Member& member_;
  std::optional<double> charge_;
  std::optional<double> updated_at_s_;
};

}  // namespace ergoswarm
