#include "ergoswarm/report/scoring/energy/energy_audit.h"

#include <algorithm>
#include <map>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "ergoswarm/report/files/recorder.h"
#include "ergoswarm/report/report.h"
#include "ergoswarm/report/score.h"
#include "ergoswarm/report/text/energy_text.h"
#include "ergoswarm/tests/report/made_up_run.h"
#include "ergoswarm/tests/scratch_folder.h"

namespace ergoswarm {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

// Steps of a second, reserves of 0.2, and one slot.
v1::Mission tiring_team(const std::vector<std::string>& names, std::uint32_t min_active = 0) {
  v1::Mission mission = mission_in({10}, names);
  mission.set_time_step_s(1);
  for (v1::Member& member : *mission.mutable_agents()) {
    v1::Battery& battery = *member.mutable_battery();
    battery.set_endurance_s(100);
    battery.set_recharge_s(10);
    battery.set_reserve(0.2);
    battery.set_idle(0.5);
  }
  v1::Station& station = *mission.add_stations();
  station.add_route(5);
  station.set_slots(1);
  station.set_rate(1);
  if (min_active > 0) mission.mutable_coordinator()->set_min_active(min_active);
  return mission;
}

// A letter for each agent and step. A dot is a lost row, and a space a death. All of one agent's
// rows come before the next one's.
std::vector<v1::Telemetry> acted_out(const std::vector<std::string>& scripts) {
  const std::map<char, v1::Mode> modes = {{'c', v1::MODE_COVER},    {'i', v1::MODE_INBOUND},
                                          {'w', v1::MODE_WAIT},     {'+', v1::MODE_CHARGE},
                                          {'o', v1::MODE_OUTBOUND}, {'l', v1::MODE_LANDED},
                                          {'p', v1::MODE_PAUSE},    {'s', v1::MODE_STOP}};
  std::vector<v1::Telemetry> rows;
  for (std::uint32_t agent = 0; agent < scripts.size(); ++agent) {
    std::uint32_t life = 1;
    for (size_t step = 0; step < scripts[agent].size(); ++step) {
      const char letter = scripts[agent][step];
      if (letter == ' ') ++life;
      if (!modes.contains(letter)) continue;
      v1::Telemetry& row =
          rows.emplace_back(row_of(agent, static_cast<double>(step), {1.0 + agent}, life));
      row.set_mode(modes.at(letter));
      row.set_battery(0.5);
      if (letter == 'i' || letter == 'w' || letter == '+') row.set_station(0);
    }
  }
  return rows;
}

struct EnergyReport {
  EnergyReport(const v1::Mission& mission, const std::vector<v1::Telemetry>& rows,
               bool live = false) {
    Recorder recorder(folder / "recording.bin", mission, live);
    for (const v1::Telemetry& row : rows) recorder.add(row);
    recorder.finish();
    summary = write_report(folder.path());
    energy = summary.energy.value_or(Energy());
  }

  [[nodiscard]] nlohmann::json json() const {
    return nlohmann::json::parse(folder.read("summary.json"));
  }

  ScratchFolder folder;
  RunSummary summary;
  Energy energy;
};

TEST(EnergyAudit, TimesTheModesOfATeamThatTakesTurns) {
  const EnergyReport report(tiring_team({"a", "b", "c"}, 1),
                            acted_out({"ci+++occi++", "cciww++occc", "ccccccccccc"}));
  EXPECT_THAT(energy_breaches(report.summary), IsEmpty());
  EXPECT_THAT(summary_text(report.summary), Not(HasSubstr("BREACH")));
  const nlohmann::json summary = report.json();
  const nlohmann::json& energy = summary["energy"];
  EXPECT_EQ(energy["charges"], 3);
  EXPECT_EQ(energy["mode_s"]["charge"], 7);
  EXPECT_EQ(energy["longest_wait_s"], 2);
  EXPECT_EQ(energy["stations"][0]["most_charging"], 1);
  EXPECT_EQ(energy["covering"]["fewest"], 1);
  EXPECT_EQ(energy["covering"]["fewest_at_s"], 2);
  EXPECT_DOUBLE_EQ(energy["covering"]["mean"], 19.0 / 11);
  const nlohmann::json& second = summary["agents"][1];
  EXPECT_EQ(second["energy"]["mode_s"]["cover"], second["covered_s"]);
  EXPECT_EQ(second["energy"]["mode_s"]["wait"], 2);
  EXPECT_EQ(second["resting_s"], 0);
}

TEST(EnergyAudit, SaysEachBreachPlainly) {
  std::vector<v1::Telemetry> rows = acted_out({"cc+++cccc", "ccc+++ccc", "cccccilll"});
  rows[10].set_battery(0.15);
  rows[11].set_battery(0.125);
  rows[20].set_battery(0.2);
  const EnergyReport report(tiring_team({"a", "b", "c"}, 2), rows);
  EXPECT_THAT(
      energy_breaches(report.summary),
      ElementsAre(
          "Under the reserve, first at 1 s: b for 2 s.",
          "Station 1 was overbooked for 2 s, first at 3 s: up to 2 charging, with room for 1.",
          "Fewer than the min_active of 2 were covering for 3 s, first at 3 s.",
          "Stranded away from any station: c at 6 s."));
  EXPECT_EQ(report.json()["energy"]["breaches"].size(), 4);
  EXPECT_THAT(summary_text(report.summary), HasSubstr("least 12.5% at 2 s (b, reserve 20%)\n"));
  EXPECT_THAT(summary_text(report.summary), HasSubstr("BREACH          Stranded"));
}

TEST(EnergyAudit, CountsEachStationApart) {
  v1::Mission mission = tiring_team({"a", "b"});
  *mission.add_stations() = mission.stations(0);
  std::vector<v1::Telemetry> rows = acted_out({"+++", "+++"});
  for (v1::Telemetry& row : rows) row.set_station(row.agent());
  rows.back().set_station(2);
  const EnergyReport report(mission, rows);
  EXPECT_EQ(report.energy.overbooked_s(), 0);
  EXPECT_EQ(report.energy.stations.at(1).most_charging, 1);
  EXPECT_EQ(report.summary.skipped_entries, 1);
}

TEST(EnergyAudit, TheDeadNeitherCoverNorHoldASlot) {
  const EnergyReport report(tiring_team({"a", "b", "c"}, 1),
                            acted_out({"c++    ++cc", "ccw+++occcc", "cccc  ccccc"}));
  EXPECT_EQ(report.energy.overbooked_s(), 0);
  EXPECT_EQ(report.energy.covering.too_few.total_s, 2);
  EXPECT_EQ(report.energy.covering.too_few.first_s, 4);
}

TEST(EnergyAudit, LostRowsMakeNoBreach) {
  const EnergyReport report(tiring_team({"a", "b", "c"}, 1),
                            acted_out({"++...occccc", "www+.+++ooo", "o.......ccc"}), true);
  EXPECT_EQ(report.energy.overbooked_s(), 0);
  EXPECT_EQ(report.energy.covering.too_few.total_s, 1);
  EXPECT_EQ(report.energy.agents.at(1).charges, 1);
  EXPECT_EQ(report.energy.team.unheard_s, 7);
  EXPECT_THAT(summary_text(report.summary), HasSubstr("may hide a breach"));
}

TEST(EnergyAudit, OnlyALiveRunMayHaveRaggedEnds) {
  const v1::Mission mission = tiring_team({"a", "b"}, 2);
  const std::vector<v1::Telemetry> rows = acted_out({"..ccccccccc", "cccccccccc"});
  EXPECT_EQ(EnergyReport(mission, rows, true).energy.covering.fewest, 2);
  EXPECT_EQ(EnergyReport(mission, rows).energy.covering.too_few.total_s, 3);
}

TEST(EnergyAudit, CommandsExemptOnlyTheShortfallThatTheyCause) {
  const EnergyReport report(tiring_team({"a", "b"}, 2), acted_out({"cpppccs", "cccicccccs"}));
  EXPECT_EQ(report.energy.covering.fewest, 0);
  EXPECT_EQ(report.energy.covering.too_few.total_s, 1);
  EXPECT_EQ(report.energy.covering.exempt_s, 6);
}

TEST(EnergyAudit, APausedAgentIsExemptEvenWhileItCharges) {
  std::vector<v1::Telemetry> rows = acted_out({"cpi++"});
  for (size_t step = 1; step < rows.size(); ++step)
    rows[step].set_conduct(v1::Instruction::CONDUCT_PAUSE);
  EXPECT_EQ(EnergyReport(tiring_team({"a"}, 1), rows).energy.covering.too_few.total_s, 0);
}

TEST(EnergyAudit, LandingIsNoBreachWithoutStations) {
  v1::Mission mission = tiring_team({"a"});
  mission.clear_stations();
  const EnergyReport report(mission, acted_out({"cccll"}));
  EXPECT_THAT(energy_breaches(report.summary), IsEmpty());
  EXPECT_THAT(summary_text(report.summary), HasSubstr("landed          a at 3 s\n"));
}

TEST(EnergyAudit, ReportsOnlyWhatApplies) {
  v1::Mission mission = mission_in({10}, {"a"});
  mission.set_time_step_s(1);
  std::vector<v1::Telemetry> rows = acted_out({"ccccc"});
  rows.back().set_advice_version(7);
  const nlohmann::json plain = EnergyReport(mission, rows).json();
  EXPECT_TRUE(plain.at("energy").is_null() && plain.at("advised_share").is_null());

  mission.mutable_coordinator();
  const EnergyReport advised(mission, rows);
  EXPECT_FALSE(advised.summary.energy);
  EXPECT_EQ(advised.summary.advised_share, 0.25);
  EXPECT_THAT(energy_breaches(EnergyReport(tiring_team({"a"}, 1), {}).summary), IsEmpty());
}

TEST(EnergyAudit, AColumnKeepsItsWorstStep) {
  v1::Mission mission = tiring_team({"a"});
  mission.set_duration_s(100'000);
  std::string script(100'001, 'c');
  script[50'000] = '+';
  EnergyAudit audit(mission);
  for (v1::Telemetry& row : acted_out({script})) {
    if (row.time_s() == 50'000) row.set_battery(0.199);
    audit.add(row);
  }
  const EnergyColumns columns = audit.findings().columns;
  const size_t column = 50'000 / columns.steps_each;
  EXPECT_LE(columns.covering.size(), 2400);
  EXPECT_EQ(std::ranges::count(columns.covering, 0), 1);
  EXPECT_EQ(columns.charging[0].at(column), 1);
  EXPECT_EQ(static_cast<std::uint8_t>(columns.charges[0].at(column)),
            20 + EnergyColumns::kUnderReserve);
  EXPECT_EQ(columns.charges[0].at(column + 1), 50);
}

TEST(EnergyColumnsOfTheTable, ShowASlowDrainAndCanBeScored) {
  v1::Mission mission = tiring_team({"a", "b"});
  mission.mutable_agents(0)->mutable_battery()->set_endurance_s(1e6);
  mission.mutable_agents(1)->clear_battery();
  std::vector<v1::Telemetry> rows = acted_out({"cc+", "ccc"});
  rows[1].set_battery(0.5 - 5e-7);
  for (v1::Telemetry& row : rows) {
    if (row.agent() == 1) row.clear_battery();
  }
  const EnergyReport report(mission, rows);
  EXPECT_THAT(report.folder.read("trajectories.csv"),
              testing::StartsWith("t,agent,x,y,battery,station,mode\n"
                                  "0,a,1.000000,0,0.5000000000,,cover\n"
                                  "1,a,1.000000,0,0.4999995000,,cover\n"
                                  "2,a,1.000000,0,0.5000000000,1,charge\n"
                                  "0,b,2.000000,0,,,cover\n"));
  const Score score = score_tracks(mission, report.folder / "trajectories.csv");
  EXPECT_NEAR(score.ergodic_metric, report.summary.ergodic_metric.value(), 1e-12);
  EXPECT_EQ(score.rows_left_out, 1);
}

}  // namespace
}  // namespace ergoswarm
