#include "ergoswarm/transport/client/readiness.h"

#include <algorithm>

#include <fmt/format.h>

#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/real/real_vehicles.h"

namespace ergoswarm {
namespace {

std::string takeoff_obstacle(const SwarmLink& link, std::uint32_t agent) {
  if (!link.hears(agent)) return "does not answer";
  const v1::Report& report = *link.report(agent);
  const v1::VehicleStatus& status = report.telemetry().vehicle();
  if (!report.has_started()) return "has not started yet";
  if (is_stopping(report.telemetry())) return "was told to stop";
  if (status.stage() == v1::VehicleStatus::STAGE_LAND) return "is still landing";
  if (!is_parked(status.stage()) || status.stage() == v1::VehicleStatus::STAGE_READY) return "";
  return fmt::format("is not ready ({})", describe(status));
}

}  // namespace

std::vector<std::uint32_t> vehicles_among(const v1::Mission& mission,
                                          std::span<const std::uint32_t> agents) {
  std::vector<std::uint32_t> vehicles;
  for (std::uint32_t agent = 0; const v1::Member& member : mission.agents()) {
    if (member.has_vehicle() && (agents.empty() || std::ranges::count(agents, agent) > 0))
      vehicles.push_back(agent);
    ++agent;
  }
  if (vehicles.empty())
    throw BadInput(
        "takeoff: none of these agents has a `vehicle`; simulated ones go on with resume");
  return vehicles;
}

std::string takeoff_obstacles(const SwarmLink& link, std::span<const std::uint32_t> vehicles) {
  std::vector<std::string> obstacles;
  for (const std::uint32_t agent : vehicles) {
    const std::string obstacle = takeoff_obstacle(link, agent);
    if (!obstacle.empty())
      obstacles.push_back(link.mission().agents(static_cast<int>(agent)).name() + ' ' + obstacle);
  }
  return fmt::to_string(fmt::join(obstacles, "; "));
}

}  // namespace ergoswarm
