#include "ergoswarm/report/text/energy_text.h"

#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include "ergoswarm/report/text/wording.h"

namespace ergoswarm {
namespace {

std::string breach_time(const Breach& breach) {
  return fmt::format("for {:.6g} s, first at {:.6g} s", breach.total_s, breach.first_s.value_or(0));
}

std::string landings_text(const RunSummary& summary, const Energy& energy) {
  std::vector<std::string> parts;
  parts.reserve(energy.landings.size());
  for (const auto& [agent, time_s] : energy.landings) {
    parts.push_back(fmt::format("{} at {:.6g} s", summary.agents.at(agent).name, time_s));
  }
  return first_few(std::move(parts));
}

std::string under_reserve_text(const RunSummary& summary, const Energy& energy) {
  std::vector<std::string> parts;
  for (size_t agent = 0; agent < energy.agents.size(); ++agent) {
    const Breach& breach = energy.agents[agent].under_reserve;
    if (!breach.first_s) continue;
    parts.push_back(fmt::format("{} for {:.6g} s", summary.agents.at(agent).name, breach.total_s));
  }
  return first_few(std::move(parts));
}

std::string battery_lines(const RunSummary& summary, const EnergyUse& team) {
  if (!team.least) return "";
  const auto& [charge, time_s, agent, reserve] = *team.least;
  return fmt::format(
      "charge          least {:.4g}% at {:.6g} s ({})\n"
      "  under reserve {:.6g} s\n",
      100 * charge, time_s,
      fmt::format("{}, reserve {:g}%", summary.agents.at(agent).name, 100 * reserve),
      team.under_reserve.total_s);
}

std::string station_lines(const Energy& energy) {
  if (energy.stations.empty()) return "";
  std::vector<std::string> parts;
  parts.reserve(energy.stations.size());
  for (const StationUse& station : energy.stations) {
    parts.push_back(fmt::format("{} of {}", station.most_charging, station.slots));
    if (energy.stations.size() > 1) parts.back() += fmt::format(" at station {}", parts.size());
  }
  return fmt::format(
      "slots           most in use {}\n"
      "  overbooked    {:.6g} s\n"
      "  charges       {}, after {:.6g} s of waiting in all\n",
      first_few(std::move(parts)), energy.overbooked_s(), energy.team.charges,
      energy.team.mode_s[v1::MODE_WAIT]);
}

std::string covering_lines(const Covering& covering) {
  std::string lines = fmt::format("covering        fewest {} at {:.6g} s, mean {:.2f}\n",
                                  covering.fewest, covering.fewest_at_s, covering.mean);
  if (covering.min_active == 0) return lines;
  lines += fmt::format("  too few       {:.6g} s under the min_active of {}",
                       covering.too_few.total_s, covering.min_active);
  if (covering.exempt_s > 0) lines += fmt::format(", and {:.6g} s on command", covering.exempt_s);
  return lines + '\n';
}

std::string modes_line(const ModeSeconds& mode_s) {
  const double all_s = std::accumulate(mode_s.begin(), mode_s.end(), 0.0);
  std::vector<std::string> parts;
  for (size_t mode = 0; mode < mode_s.size(); ++mode) {
    if (mode_s[mode] == 0) continue;
    parts.push_back(fmt::format("{} {}", mode_name(static_cast<v1::Mode>(mode)),
                                percent_text(mode_s[mode] / all_s)));
  }
  return parts.empty() ? "" : fmt::format("modes           {}\n", fmt::join(parts, ", "));
}

}  // namespace

std::vector<std::string> energy_breaches(const RunSummary& summary) {
  if (!summary.energy) return {};
  const Energy& energy = *summary.energy;
  std::vector<std::string> breaches;
  if (const std::optional<double> first_s = energy.team.under_reserve.first_s) {
    breaches.push_back(fmt::format("Under the reserve, first at {:.6g} s: {}.", *first_s,
                                   under_reserve_text(summary, energy)));
  }
  for (size_t i = 0; i < energy.stations.size(); ++i) {
    const StationUse& station = energy.stations[i];
    if (!station.overbooked.first_s) continue;
    breaches.push_back(
        fmt::format("Station {} was overbooked {}: up to {} charging, with room for {}.", i + 1,
                    breach_time(station.overbooked), station.most_charging, station.slots));
  }
  if (const Covering& covering = energy.covering; covering.too_few.first_s) {
    breaches.push_back(fmt::format("Fewer than the min_active of {} were covering {}.",
                                   covering.min_active, breach_time(covering.too_few)));
  }
  if (energy.stranded() > 0) {
    breaches.push_back(
        fmt::format("Stranded away from any station: {}.", landings_text(summary, energy)));
  }
  return breaches;
}

std::string energy_text(const RunSummary& summary) {
  if (!summary.energy) return "";
  const Energy& energy = *summary.energy;
  std::string text = battery_lines(summary, energy.team) + station_lines(energy) +
                     covering_lines(energy.covering) + modes_line(energy.team.mode_s);
  if (energy.stations.empty() && !energy.landings.empty()) {
    text += fmt::format("landed          {}\n", landings_text(summary, energy));
  }
  if (energy.team.unheard_s > 0) {
    text += fmt::format("unheard         {:.6g} s of telemetry were lost, and may hide a breach\n",
                        energy.team.unheard_s);
  }
  return text;
}

}  // namespace ergoswarm
