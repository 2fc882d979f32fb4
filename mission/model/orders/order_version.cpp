#include "ergoswarm/mission/model/orders/order_version.h"

#include <algorithm>
#include <random>

#include "ergoswarm/mission/model/timeline.h"

namespace ergoswarm {
namespace {

constexpr std::uint64_t kVersionsInStep = 1 << 20;

// Two operators who send in the same step rarely draw the same.
constexpr std::uint64_t kMostRandomStride = 1 << 12;

std::uint64_t first_version_at(const v1::Mission& mission, double time_s) {
  return static_cast<std::uint64_t>(step_at(mission, time_s) + 1) * kVersionsInStep;
}

}  // namespace

std::uint64_t event_version(const v1::Mission& mission, int event) {
  return first_version_at(mission, mission.events(event).at_s()) + event;
}

std::uint64_t next_version(const v1::Mission& mission, double time_s, std::uint64_t highest) {
  std::random_device entropy;
  return std::max(highest, first_version_at(mission, time_s) + kVersionsInStep / 2) +
         std::uniform_int_distribution<std::uint64_t>(1, kMostRandomStride)(entropy);
}

double time_of_version(const v1::Mission& mission, std::uint64_t version) {
  const auto step = static_cast<std::int64_t>(version / kVersionsInStep) - 1;
  return time_of(mission, std::clamp<std::int64_t>(step, 0, last_step(mission)));
}

bool is_event_version(const v1::Mission& mission, std::uint64_t version) {
  const auto event = static_cast<int>(version % kVersionsInStep);
  return event < mission.events_size() && event_version(mission, event) == version;
}

}  // namespace ergoswarm
