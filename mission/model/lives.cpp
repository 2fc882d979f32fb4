#include "ergoswarm/mission/model/lives.h"

#include <algorithm>

#include "ergoswarm/mission/model/real/real_vehicles.h"
#include "ergoswarm/mission/model/timeline.h"

namespace ergoswarm {

std::deque<Life> plan_lives(const v1::Mission& mission, std::uint32_t agent) {
  std::deque<Life> lives;
  const auto begin_at = [&](std::int64_t step) {
    lives.push_back({.agent = agent, .first_step = step, .last_step = last_step(mission)});
  };
  if (!joins_late(mission, agent)) begin_at(0);

  for (const v1::Event& event : mission.events()) {
    const bool kills = event.has_kill() && event.kill() == agent;
    const bool starts = (event.has_restart() && event.restart() == agent) ||
                        (event.has_join() && event.join() == agent);
    const std::int64_t step = step_at(mission, event.at_s());
    if ((kills || starts) && !lives.empty() && !lives.back().is_killed) {
      lives.back().last_step = step - 1;
      lives.back().is_killed = true;
    }
    if (starts) begin_at(step);
  }
  std::erase_if(lives, [](const Life& life) { return life.last_step < life.first_step; });
  return lives;
}

bool is_meant_to_live(const v1::Mission& mission, std::uint32_t agent, std::int64_t step) {
  return std::ranges::any_of(plan_lives(mission, agent), [&](const Life& life) {
    return life.first_step <= step && step <= life.last_step;
  });
}

std::chrono::seconds patience_at_end(bool has_vehicle) {
  return has_vehicle ? kLongestHang : std::chrono::seconds(5);
}

std::chrono::seconds patience_at_stop(bool has_vehicle) {
  return std::chrono::seconds(2) + (has_vehicle ? kLongestHandover : std::chrono::seconds(0));
}

}  // namespace ergoswarm
