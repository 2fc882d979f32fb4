#include "ergoswarm/deploy/operator/order_warnings.h"

#include <algorithm>

#include <fmt/core.h>

#include "ergoswarm/mission/model/real/real_vehicles.h"
#include "ergoswarm/process/shell_word.h"
#include "ergoswarm/report/files/run_folder.h"

namespace ergoswarm {

void warn_of_stopped(const SwarmLink& link, const std::vector<std::uint32_t>& agents,
                     const Log& warn) {
  for (const std::uint32_t agent : agents) {
    if (link.orders().conduct_of(agent) != v1::Instruction::CONDUCT_STOP) continue;
    warn(fmt::format("{} was told to stop; if it has ended, no command starts it again",
                     link.mission().agents(static_cast<int>(agent)).name()));
  }
}

void warn_of_released(Session& session, const Log& warn) {
  const v1::Mission& mission = session.link().mission();
  if (mission.agents_size() == 1 || !has_real_vehicles(mission)) return;
  session.await_stragglers();
  const SwarmLink& link = session.link();
  for (std::uint32_t agent = 0; agent < link.team_size(); ++agent) {
    if (!link.hears(agent) ||
        link.report(agent)->telemetry().vehicle().stage() != v1::VehicleStatus::STAGE_RELEASED)
      continue;
    warn(fmt::format("{} is released, and a command to all leaves it so; name it to take it back",
                     link.mission().agents(static_cast<int>(agent)).name()));
  }
}

void warn_of_late_starters(const v1::Mission& mission, const std::filesystem::path& folder,
                           const Log& warn) {
  const auto starts_agent = [](const v1::Event& event) {
    return event.has_join() || event.has_restart();
  };
  std::error_code ignored;
  if (std::ranges::none_of(mission.events(), starts_agent) ||
      !std::filesystem::exists(folder / kHostedRunFile, ignored)) {
    return;
  }
  warn(fmt::format(
      "with no launcher attached, an agent that starts after the others have stopped flies on; "
      "`ergoswarm attach {}` ends it too",
      path_word(folder)));
}

}  // namespace ergoswarm
