#include <algorithm>

#include <fmt/format.h>

#include "ergoswarm/deploy/operator/swarm_status.h"
#include "ergoswarm/mission/model/orders/instruction.h"
#include "ergoswarm/mission/model/real/real_vehicles.h"
#include "ergoswarm/mission/model/text/printable.h"
#include "ergoswarm/report/text/search_text.h"
#include "ergoswarm/report/text/text_table.h"

namespace ergoswarm {
namespace {

// The cells for how many teammates the agent hears, and for the one that it has heard least lately.
std::vector<std::string> link_cells(const SwarmStatus& status, const v1::Report& report) {
  int heard = 0;
  int oldest = -1;
  const auto age_of = [&](int agent) {
    return report.links(agent).has_age_s() ? report.links(agent).age_s() : HUGE_VAL;
  };
  for (int agent = 0; agent < report.links_size(); ++agent) {
    if (agent == static_cast<int>(report.telemetry().agent())) continue;
    heard += report.links(agent).processes() > 0 ? 1 : 0;
    if (oldest < 0 || age_of(agent) > age_of(oldest)) oldest = agent;
  }
  if (oldest < 0) return {"-", "-"};
  const std::string age =
      report.links(oldest).has_age_s() ? fmt::format("{:.1f} s", age_of(oldest)) : "never";
  return {fmt::format("{}/{}", heard, report.links_size() - 1),
          fmt::format("{} ({})", age, status.agents.at(oldest).name)};
}

std::vector<std::string> agent_cells(const SwarmStatus& status, const AgentStatus& agent) {
  std::vector<std::string> notes = agent.warnings;
  std::vector<std::string> cells{agent.name, agent.address.empty() ? "-" : agent.address};
  if (const std::optional<v1::Report>& report = agent.report) {
    const v1::Telemetry& row = report->telemetry();
    const std::vector<std::string> links = link_cells(status, *report);
    cells.insert(
        cells.end(),
        {std::string(report->has_started() ? mode_name(row.mode()) : "waiting"),
         row.has_battery() ? fmt::format("{:.0f}%", 100 * row.battery()) : "-", links[0], links[1],
         fmt::to_string(row.status().messages_lost() + report->messages_unsent()),
         fmt::to_string(row.status().messages_rejected()),
         fmt::to_string(row.status().missed_ticks())});
  } else {
    cells.insert(cells.end(), {"silent", "-", "-", "-", "-", "-", "-"});
    notes.push_back(agent.news_age_s
                        ? fmt::format("teammates' news of it is {:.1f} s old", *agent.news_age_s)
                        : "no teammate has news of it");
  }
  cells.push_back(fmt::to_string(fmt::join(notes, "; ")));
  return cells;
}

std::string advice_summary(const SwarmStatus& status) {
  std::vector<std::string> advised;
  std::vector<std::string> alone;
  for (const AgentStatus& agent : status.agents) {
    if (!agent.report) continue;
    (agent.report->telemetry().advice_version() > 0 ? advised : alone).push_back(agent.name);
  }
  if (advised.empty()) return "No advice is in force";
  if (alone.empty()) return "Advice is in force for all that answer";
  return fmt::format("Advice is in force, but not for {}", fmt::join(alone, ", "));
}

std::string vehicles_table(const SwarmStatus& status) {
  std::vector<std::vector<std::string>> rows{{"vehicle", "stage", "height"}};
  for (const AgentStatus& agent : status.agents) {
    if (!agent.report || !agent.report->telemetry().has_vehicle()) continue;
    const v1::Telemetry& row = agent.report->telemetry();
    const v1::VehicleStatus& vehicle = row.vehicle();
    rows.push_back({agent.name, std::string(stage_name(vehicle.stage())),
                    row.has_height_m() ? fmt::format("{:.1f} m", row.height_m()) : "-",
                    (vehicle.is_alarm() ? "ALARM: " : "") + shown_whole(vehicle.reason())});
  }
  return rows.size() > 1 ? '\n' + text_table(rows) : "";
}

std::string discoveries_lines(const Discoveries& discoveries) {
  if (discoveries.estimate)
    return fmt::format("Estimate: {}\n", estimate_text(*discoveries.estimate));
  std::string lines = discoveries.finds.empty() ? "Nothing has been found\n" : "Finds\n";
  for (const ToldFind& find : discoveries.finds)
    lines += fmt::format("  t = {:g} s: {}\n", find.where.time_s, find_text(find));
  return lines;
}

}  // namespace

std::string preflight_report(const SwarmStatus& status, std::span<const std::uint32_t> vehicles) {
  std::string text;
  for (const std::uint32_t index : vehicles) {
    const AgentStatus& agent = status.agents.at(index);
    const v1::VehicleStatus& vehicle =
        agent.report ? agent.report->telemetry().vehicle() : v1::VehicleStatus::default_instance();
    text +=
        fmt::format("{} {}\n", agent.name, agent.report ? describe(vehicle) : "does not answer");
    for (const v1::VehicleStatus::Check& check : vehicle.preflight()) {
      text += fmt::format("  {:4}  {:7}  {}\n", check.has_passed() ? "ok" : "FAIL",
                          shown(check.name()), shown_whole(check.finding()));
    }
    for (const std::string& warning : agent.warnings) text += fmt::format("  note  {}\n", warning);
  }
  return text;
}

std::string status_table(const SwarmStatus& status) {
  std::vector<std::vector<std::string>> rows{{"agent", "address", "mode", "battery", "links",
                                              "oldest link", "dropped", "refused", "missed"}};
  for (const AgentStatus& agent : status.agents) rows.push_back(agent_cells(status, agent));
  const auto answers = [](const AgentStatus& agent) { return agent.report.has_value(); };
  std::string text =
      fmt::format("{}: {:.1f} of {:.12g} s, {} of {} agents answer\n\n{}", status.mission,
                  status.time_s, status.duration_s, std::ranges::count_if(status.agents, answers),
                  status.agents.size(), text_table(rows));
  text += vehicles_table(status);
  if (status.discoveries) text += '\n' + discoveries_lines(*status.discoveries);
  if (status.has_coordinator) text += fmt::format("\n{}\n", advice_summary(status));
  if (!status.orders.empty()) text += "\nCommands in force\n";
  for (const OrderStatus& order : status.orders) text += fmt::format("  {}\n", order.summary());
  return text;
}

}  // namespace ergoswarm
