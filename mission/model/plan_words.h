#pragma once

#include <string>

#include <fmt/core.h>

#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// As in "the least time with the fourier metric at most 0.01, in 200 steps".
[[nodiscard]] inline std::string describe(const v1::PlanSettings& plan) {
  const bool is_time = plan.minimise() == v1::PlanSettings::AIM_TIME;
  std::string text = plan.minimise() == v1::PlanSettings::AIM_METRIC
                         ? "the least "
                         : fmt::format("the least {} with the ", is_time ? "time" : "energy");
  text += plan.metric() + " metric";
  if (plan.has_bound()) text += fmt::format(" at most {:g}", plan.bound());
  return text + fmt::format(", in {} steps", plan.steps());
}

}  // namespace ergoswarm
