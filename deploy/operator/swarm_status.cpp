#include "ergoswarm/deploy/operator/swarm_status.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/orders/instruction.h"
#include "ergoswarm/mission/model/real/real_vehicles.h"
#include "ergoswarm/mission/model/text/printable.h"
#include "ergoswarm/report/scoring/search/find_book.h"

namespace ergoswarm {
namespace {

AgentStatus agent_status(const SwarmLink& link, std::uint32_t agent) {
  AgentStatus status{.name = link.mission().agents(static_cast<int>(agent)).name()};
  if (const std::optional<v1::Address> address = link.lines().address_of(agent)) {
    status.address = main_endpoint(*address).text();
  }
  std::uint32_t processes = link.lines().processes(agent);
  for (std::uint32_t witness = 0; witness < link.team_size(); ++witness) {
    const std::optional<v1::Report>& report = link.report(witness);
    if (!report || !link.hears(witness)) continue;
    if (witness == agent) status.report = report;
    const v1::Report::Link& seen = report->links(static_cast<int>(agent));
    processes = std::max(processes, seen.processes());
    if (seen.has_record_age_s()) {
      status.news_age_s = std::min(status.news_age_s.value_or(HUGE_VAL), seen.record_age_s());
    }
  }

  if (processes > 1 || (status.report && status.report->telemetry().status().has_twin())) {
    status.warnings.push_back(
        fmt::format("{} live processes have this name", std::max(processes, 2U)));
  }
  if (status.report && !status.report->disk_fault().empty()) {
    status.warnings.push_back(shown_whole(status.report->disk_fault()));
  }
  if (status.report && !link.mission().stations().empty() && !status.report->has_dockmaster()) {
    status.warnings.emplace_back("hears no stand-in for the stations");
  }
  const std::string trouble =
      link.is_trusted(agent) ? link.lines().trouble(agent) : "its key is revoked";
  if (!status.report && !trouble.empty()) status.warnings.push_back(trouble);
  return status;
}

// Altitudes count from each drone's own home, so on a slope two layers can meet.
void warn_of_meeting_layers(std::vector<AgentStatus>& agents) {
  const auto has_layer = [](const AgentStatus& agent) {
    return agent.report && agent.report->telemetry().vehicle().has_layer_amsl_m();
  };
  const auto layer_m = [](const AgentStatus& agent) {
    return agent.report->telemetry().vehicle().layer_amsl_m();
  };
  for (AgentStatus& agent : agents) {
    for (const AgentStatus& other : agents) {
      if (&agent == &other || !has_layer(agent) || !has_layer(other) ||
          std::abs(layer_m(agent) - layer_m(other)) >= kLeastLayerGapM)
        continue;
      agent.warnings.push_back(fmt::format(
          "above sea level its layer is that of {}, by their homes' heights", other.name));
      break;
    }
  }
}

// Without a separation they send no beacons, and know nothing of each other.
void warn_of_shared_pads(std::vector<AgentStatus>& agents) {
  constexpr double kLeastPadGapM = 2;
  const auto pad_of = [](const AgentStatus& agent) -> std::optional<Point> {
    if (!agent.report || !agent.report->telemetry().has_height_m() ||
        !is_parked(agent.report->telemetry().vehicle().stage()))
      return std::nullopt;
    return to_point(agent.report->telemetry().position());
  };
  for (AgentStatus& agent : agents) {
    const auto shares = [&](const AgentStatus& other) {
      return &other != &agent && pad_of(other) &&
             (*pad_of(other) - *pad_of(agent)).norm() < kLeastPadGapM;
    };
    const auto other = pad_of(agent) ? std::ranges::find_if(agents, shares) : agents.end();
    if (other != agents.end())
      agent.warnings.push_back(
          fmt::format("stands within {:g} m of {}", kLeastPadGapM, other->name));
  }
}

// The last report of an agent that has since fallen silent counts too.
Discoveries discoveries_over(const SwarmLink& link) {
  FindBook book(link.mission());
  for (std::uint32_t agent = 0; agent < link.team_size(); ++agent) {
    if (const std::optional<v1::Report>& report = link.report(agent)) book.add(report->telemetry());
  }
  return book.discoveries();
}

}  // namespace

std::string OrderStatus::summary() const {
  const size_t team = holders.size() + lacking.size();
  if (lacking.empty()) return fmt::format("{}: held by all {}", text, team);
  return fmt::format("{}: held by {} of {}, not by {}", text, holders.size(), team,
                     fmt::join(lacking, ", "));
}

OrderStatus order_status(const v1::Mission& mission, const OrderBook::Entry& entry) {
  OrderStatus status{entry.order.version(), describe(mission, entry.order.instruction())};
  for (int agent = 0; agent < mission.agents_size(); ++agent) {
    (entry.holders[agent] ? status.holders : status.lacking)
        .push_back(mission.agents(agent).name());
  }
  return status;
}

SwarmStatus swarm_status(const SwarmLink& link) {
  const v1::Mission& mission = link.mission();
  SwarmStatus status{mission.name(), link.time_s(), mission.duration_s()};
  status.has_coordinator = mission.has_coordinator();
  for (std::uint32_t agent = 0; agent < link.team_size(); ++agent) {
    status.agents.push_back(agent_status(link, agent));
  }
  if (mission.has_search()) status.discoveries = discoveries_over(link);
  warn_of_meeting_layers(status.agents);
  warn_of_shared_pads(status.agents);
  for (const OrderBook::Entry& entry : link.orders().entries()) {
    status.orders.push_back(order_status(mission, entry));
  }
  return status;
}

}  // namespace ergoswarm
