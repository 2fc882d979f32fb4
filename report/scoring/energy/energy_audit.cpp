#include "ergoswarm/report/scoring/energy/energy_audit.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ergoswarm/mission/model/energy/battery.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/report/scoring/energy/head_count.h"
#include "ergoswarm/report/scoring/legs.h"

namespace ergoswarm {
namespace {

constexpr double kChargeRounding = 1e-9;

std::int64_t steps_in_column(const v1::Mission& mission, std::int64_t last_step) {
  constexpr int kCells = 100'000;
  const int lanes = std::max(1, mission.agents_size() + mission.stations_size());
  return last_step / std::clamp(kCells / lanes, 200, 2400) + 1;
}

void add_breach(Breach& breach, const Breach& more) {
  breach.total_s += more.total_s;
  if (more.first_s) breach.first_s = std::min(*more.first_s, breach.first_s.value_or(HUGE_VAL));
}

void add_use(EnergyUse& team, const EnergyUse& agent) {
  if (agent.least && (!team.least || agent.least->charge < team.least->charge)) {
    team.least = agent.least;
  }
  add_breach(team.under_reserve, agent.under_reserve);
  for (size_t mode = 0; mode < team.mode_s.size(); ++mode) team.mode_s[mode] += agent.mode_s[mode];
  team.charges += agent.charges;
  team.longest_wait_s = std::max(team.longest_wait_s, agent.longest_wait_s);
  team.unheard_s += agent.unheard_s;
}

void judge_covering(const v1::Mission& mission, const HeadCount& count, Covering& covering) {
  const double from_s = time_of(mission, count.first);
  const double length_s = time_of(mission, count.steps());
  if (count.first == 0 || count.covering < covering.fewest) {
    covering.fewest = count.covering;
    covering.fewest_at_s = from_s;
  }
  const double weight = static_cast<double>(count.steps()) / static_cast<double>(count.last + 1);
  covering.mean += weight * (count.covering - covering.mean);
  if (count.covering + count.resting < covering.min_active) {
    add_breach(covering.too_few, {length_s, from_s});
  } else if (count.covering < covering.min_active) {
    covering.exempt_s += length_s;
  }
}

void judge_slots(const v1::Mission& mission, const HeadCount& count,
                 std::vector<StationUse>& stations) {
  const double length_s = time_of(mission, count.steps());
  for (size_t i = 0; i < stations.size(); ++i) {
    StationUse& station = stations[i];
    station.most_charging = std::max(station.most_charging, count.charging[i]);
    station.charging_s += count.charging[i] * length_s;
    if (count.charging[i] <= station.slots) continue;
    add_breach(station.overbooked, {length_s, time_of(mission, count.first)});
  }
}

void fill_columns(const HeadCount& count, EnergyColumns& columns) {
  const auto keep = [&](std::vector<std::uint32_t>& lane, std::uint32_t value, const auto& worse) {
    const auto first = static_cast<size_t>(count.first / columns.steps_each);
    if (first < lane.size()) lane[first] = worse(lane[first], value);
    lane.resize(count.last / columns.steps_each + 1, value);
  };
  keep(columns.covering, count.covering, std::ranges::min);
  keep(columns.covering_or_exempt, count.covering + count.resting, std::ranges::min);
  keep(columns.advised_percent, 100 * count.advised / std::max(count.alive, 1U), std::ranges::min);
  for (size_t i = 0; i < columns.charging.size(); ++i) {
    keep(columns.charging[i], count.charging[i], std::ranges::max);
  }
}

}  // namespace

bool EnergyAudit::applies_to(const v1::Mission& mission) {
  return mission.has_coordinator() || has_batteries(mission);
}

EnergyAudit::EnergyAudit(const v1::Mission& mission, const Options& options)
    : mission_(mission),
      last_step_(options.end_s ? step_at(mission, *options.end_s) : last_step(mission)),
      ragged_steps_(options.is_live ? std::max(last_step_ / 100, Legs::kMostSteps) : 0),
      steps_in_column_(steps_in_column(mission, last_step_)),
      agents_(mission.agents_size()) {}

void EnergyAudit::add(const v1::Telemetry& row) {
  const std::int64_t step = step_at(mission_, row.time_s());
  Spells& spells = agents_.at(row.agent()).spells;
  if (!spells.all().empty() && step <= spells.all().back().last) return;
  if (v1::Mode_IsValid(row.mode())) spells.add(step, row);
  if (row.has_battery()) add_charge(step, row);
}

void EnergyAudit::add_charge(std::int64_t step, const v1::Telemetry& row) {
  Agent& agent = agents_[row.agent()];
  const double charge = row.battery();
  const double reserve = mission_.agents(static_cast<int>(row.agent())).battery().reserve();
  if (!agent.least || charge < agent.least->charge) {
    agent.least = {charge, row.time_s(), row.agent(), reserve};
  }
  // An empty battery is a breach even with no reserve.
  const bool is_under = charge < reserve - kChargeRounding || charge <= 0;
  if (is_under) add_breach(agent.under_reserve, {mission_.time_step_s(), row.time_s()});

  agent.charges.resize(step / steps_in_column_ + 1, EnergyColumns::kNoCharge);
  const auto before = static_cast<std::uint8_t>(agent.charges.back());
  const long percent = std::lround(100 * std::clamp(charge, 0.0, 1.0));
  const bool was_under = is_under || before >= EnergyColumns::kUnderReserve;
  agent.charges.back() =
      static_cast<char>(std::min<long>(percent, before % EnergyColumns::kUnderReserve) +
                        (was_under ? EnergyColumns::kUnderReserve : 0));
}

EnergyUse EnergyAudit::use_of(const Agent& agent) const {
  EnergyUse use{.least = agent.least,
                .under_reserve = agent.under_reserve,
                .unheard_s = time_of(mission_, agent.spells.unheard_steps())};
  std::optional<v1::Mode> last_mode;
  double in_mode_s = 0;
  for (const Spell& spell : agent.spells.all()) {
    const v1::Mode mode = spell.doing.mode;
    const double length_s = time_of(mission_, spell.steps());
    const bool is_new = std::exchange(last_mode, mode) != mode;
    in_mode_s = (is_new ? 0 : in_mode_s) + length_s;
    use.mode_s[mode] += length_s;
    if (mode == v1::MODE_CHARGE && is_new) ++use.charges;
    if (mode == v1::MODE_WAIT) use.longest_wait_s = std::max(use.longest_wait_s, in_mode_s);
  }
  return use;
}

// Drawn out to the ends of the run where an agent's absence there says nothing about the team.
std::vector<Spell> EnergyAudit::team_spells() const {
  std::vector<Spell> spells;
  for (std::uint32_t agent = 0; agent < agents_.size(); ++agent) {
    const std::vector<Spell>& own = agents_[agent].spells.all();
    if (own.empty()) continue;
    spells.insert(spells.end(), own.begin(), own.end());
    const auto stand_in = [&](Spell::Doing doing, std::int64_t first, std::int64_t last) {
      doing.slot_at.reset();
      if (first <= last) spells.push_back({doing, first, last});
    };
    if (own.front().first <= ragged_steps_ && !joins_late(mission_, agent)) {
      stand_in(own.front().doing, 0, own.front().first - 1);
    }
    if (own.back().last >= last_step_ - ragged_steps_ || own.back().doing.mode == v1::MODE_STOP) {
      stand_in(own.back().doing, own.back().last + 1, last_step_);
    }
  }
  return spells;
}

std::vector<Landing> EnergyAudit::landings() const {
  std::vector<Landing> found;
  for (std::uint32_t agent = 0; agent < agents_.size(); ++agent) {
    const std::vector<Spell>& spells = agents_[agent].spells.all();
    const auto first = std::ranges::find(spells, v1::MODE_LANDED,
                                         [](const Spell& spell) { return spell.doing.mode; });
    if (first != spells.end()) found.push_back({agent, time_of(mission_, first->first)});
  }
  std::ranges::stable_sort(found, {}, &Landing::time_s);
  return found;
}

EnergyFindings EnergyAudit::findings() const {
  EnergyFindings findings{.columns = {.steps_each = steps_in_column_}};
  Energy energy{.covering = {.min_active = mission_.coordinator().min_active()},
                .landings = landings()};
  double agent_steps = 0;
  double advised_steps = 0;
  for (const Agent& agent : agents_) {
    add_use(energy.team, energy.agents.emplace_back(use_of(agent)));
    findings.columns.charges.push_back(agent.charges);
    for (const Spell& spell : agent.spells.all()) {
      agent_steps += static_cast<double>(spell.steps());
      if (spell.doing.is_advised) advised_steps += static_cast<double>(spell.steps());
    }
  }
  for (const v1::Station& station : mission_.stations()) {
    energy.stations.push_back({.slots = station.slots()});
    findings.columns.charging.emplace_back();
  }

  const std::vector<Spell> spells = team_spells();
  // A run that ended before its first row has broken nothing.
  if (spells.empty()) return findings;
  count_heads(spells, energy.stations.size(), last_step_, [&](const HeadCount& count) {
    judge_covering(mission_, count, energy.covering);
    judge_slots(mission_, count, energy.stations);
    fill_columns(count, findings.columns);
  });
  if (has_batteries(mission_)) findings.energy = std::move(energy);
  if (mission_.has_coordinator())
    findings.advised_share = advised_steps / std::max(agent_steps, 1.0);
  return findings;
}

}  // namespace ergoswarm
