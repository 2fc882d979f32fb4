#include "ergoswarm/report/json/energy_json.h"

#include <nlohmann/json.hpp>

#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/report/html/base64.h"
#include "ergoswarm/report/text/energy_text.h"
#include "ergoswarm/report/tidy_time.h"

namespace ergoswarm {
namespace {

using Json = nlohmann::ordered_json;

Json least_json(const std::optional<LeastCharge>& least, const RunSummary& summary) {
  if (!least) return {};
  return {{"charge", least->charge},
          {"time_s", least->time_s},
          {"agent", summary.agents.at(least->agent).name},
          {"reserve", least->reserve}};
}

Json use_json(const EnergyUse& use, const RunSummary& summary) {
  Json modes = Json::object();
  for (size_t mode = 0; mode < use.mode_s.size(); ++mode) {
    modes[std::string(mode_name(static_cast<v1::Mode>(mode)))] = tidy_s(use.mode_s[mode]);
  }
  return {{"least", least_json(use.least, summary)},
          {"under_reserve_s", tidy_s(use.under_reserve.total_s)},
          {"charges", use.charges},
          {"longest_wait_s", tidy_s(use.longest_wait_s)},
          {"mode_s", std::move(modes)},
          {"unheard_s", tidy_s(use.unheard_s)}};
}

}  // namespace

Json energy_json(const RunSummary& summary) {
  if (!summary.energy) return {};
  const Energy& energy = *summary.energy;
  Json json = use_json(energy.team, summary);
  json["stations"] = Json::array();
  for (const StationUse& station : energy.stations) {
    json["stations"].push_back({{"slots", station.slots},
                                {"most_charging", station.most_charging},
                                {"charging_s", tidy_s(station.charging_s)},
                                {"overbooked_s", tidy_s(station.overbooked.total_s)}});
  }
  const Covering& covering = energy.covering;
  json["covering"] = {{"min_active", covering.min_active},
                      {"fewest", covering.fewest},
                      {"fewest_at_s", tidy_s(covering.fewest_at_s)},
                      {"mean", covering.mean},
                      {"under_min_active_s", tidy_s(covering.too_few.total_s)},
                      {"exempt_s", tidy_s(covering.exempt_s)}};
  json["landed"] = Json::array();
  for (const auto& [agent, time_s] : energy.landings) {
    json["landed"].push_back(
        {{"agent", summary.agents.at(agent).name}, {"time_s", tidy_s(time_s)}});
  }
  json["breaches"] = energy_breaches(summary);
  return json;
}

Json energy_json(const RunSummary& summary, size_t agent) {
  return summary.energy ? use_json(summary.energy->agents.at(agent), summary) : Json();
}

Json timeline_json(const v1::Mission& mission, const Analysis& analysis) {
  const EnergyColumns& columns = analysis.columns;
  if (columns.covering.empty()) return {};
  Json charges = Json::array();
  for (const std::string& bytes : columns.charges) charges.push_back(base64(bytes));
  return {{"column_s", time_of(mission, columns.steps_each)},
          {"charges", std::move(charges)},
          {"covering", columns.covering},
          {"covering_or_exempt", columns.covering_or_exempt},
          {"charging", columns.charging},
          {"advised_percent", columns.advised_percent}};
}

}  // namespace ergoswarm
