#include "ergoswarm/mission/model/timeline.h"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "ergoswarm/mission/model/orders/instruction.h"

namespace ergoswarm {

std::int64_t last_step(const v1::Mission& mission) {
  return step_at(mission, mission.duration_s());
}

std::int64_t step_at(const v1::Mission& mission, double time_s) {
  return std::llround(time_s / mission.time_step_s());
}

double time_of(const v1::Mission& mission, std::int64_t step) {
  return static_cast<double>(step) * mission.time_step_s();
}

bool can_be_flying(const v1::Mission& mission, std::uint32_t agent, double time_s) {
  constexpr double kLongestWayHomeS = 86'400;
  const bool is_real = mission.agents(static_cast<int>(agent)).has_vehicle();
  return time_s <= time_of(mission, last_step(mission)) + (is_real ? kLongestWayHomeS : 0);
}

bool is_status_step(const v1::Mission& mission, std::int64_t step) {
  constexpr std::int64_t kReports = 100;
  const std::int64_t last = std::max<std::int64_t>(last_step(mission), 1);
  return step > 0 && step * kReports / last != (step - 1) * kReports / last;
}

std::optional<double> join_time_s(const v1::Mission& mission, std::uint32_t agent) {
  for (const v1::Event& event : mission.events()) {
    if (event.has_join() && event.join() == agent) return event.at_s();
  }
  return std::nullopt;
}

bool is_coordinated(const v1::Mission& mission, std::int64_t step) {
  bool runs = mission.has_coordinator();
  for (const v1::Event& event : mission.events()) {
    if (!event.has_coordinator()) continue;
    if (step_at(mission, event.at_s()) <= step) {
      runs = event.coordinator() != v1::Event::FATE_KILL;
    } else if (event.coordinator() == v1::Event::FATE_JOIN) {
      return false;
    }
  }
  return runs;
}

std::string describe(const v1::Mission& mission, const v1::Event& event) {
  const auto name = [&](std::uint32_t agent) {
    return mission.agents(static_cast<int>(agent)).name();
  };
  switch (event.action_case()) {
    case v1::Event::kKill:
      return name(event.kill()) + " killed";
    case v1::Event::kRestart:
      return name(event.restart()) + " restarted";
    case v1::Event::kJoin:
      return name(event.join()) + " joined";
    case v1::Event::kPartition: {
      std::map<std::uint32_t, int> sizes;
      for (const std::uint32_t side : event.partition().side()) ++sizes[side];
      std::string text;
      for (const auto& [side, size] : sizes) {
        text += fmt::format("{}{}", text.empty() ? "" : " + ", size);
      }
      return "team split into " + text;
    }
    case v1::Event::kHeal:
      return "partition healed";
    case v1::Event::kSend: {
      std::string text = "sent: " + describe(mission, event.send().instruction());
      const auto& via = event.send().via();
      if (!via.empty()) text += ", via " + name(via[0]);
      if (via.size() > 1) text += fmt::format(" and {} more", via.size() - 1);
      return text;
    }
    case v1::Event::kCoordinator:
      if (event.coordinator() == v1::Event::FATE_KILL) return "coordinator killed";
      return event.coordinator() == v1::Event::FATE_JOIN ? "coordinator joined"
                                                         : "coordinator restarted";
    case v1::Event::ACTION_NOT_SET:
      break;
  }
  return "unknown event";
}

}  // namespace ergoswarm
