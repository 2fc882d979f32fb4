#include <cmath>
#include <numbers>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/report/recording.h"
#include "ergoswarm/report/report.h"
#include "ergoswarm/report/scoring/search/search_audit.h"
#include "ergoswarm/tests/report/made_up_run.h"
#include "ergoswarm/tests/scratch_folder.h"

namespace ergoswarm {
namespace {

using testing::HasSubstr;

// A square of 100 m, for 100 s in steps of 1 s.
v1::Mission search_with(double radius_m, double detection) {
  v1::Mission mission = mission_in({100, 100});
  mission.set_duration_s(100);
  mission.set_time_step_s(1);
  mission.mutable_search();
  for (v1::Member& member : *mission.mutable_agents()) {
    member.mutable_sensor()->set_radius_m(radius_m);
    member.mutable_sensor()->set_detection(detection);
  }
  return mission;
}

void set_drift(v1::Mission& mission, float east_mps) {
  v1::Search::Drift& drift = *mission.mutable_search()->mutable_drift();
  for (int axis = 0; axis < 2; ++axis) drift.add_cells(1);
  drift.add_east_mps(east_mps);
  drift.add_north_mps(0);
}

std::vector<v1::Telemetry> straight_flight(std::uint32_t agent, const Spot& from, const Spot& to) {
  std::vector<v1::Telemetry> rows;
  for (int step = 0; step <= 100; ++step) {
    const Spot here = from + (to - from) * step / 100;
    rows.push_back(row_of(agent, step, {here.x(), here.y()}));
  }
  return rows;
}

SearchAudit::Outcome audit_of(const v1::Mission& mission, const std::vector<v1::Telemetry>& rows) {
  SearchAudit audit(mission, {.end_s = 100});
  for (const v1::Telemetry& row : rows) audit.add(row);
  return audit.finish();
}

double seen_in(const v1::Mission& mission, const std::vector<v1::Telemetry>& rows) {
  return audit_of(mission, rows).summary.probability_seen.value();
}

v1::Find find_of(std::uint32_t agent, double time_s, double x, std::uint32_t hidden_target = 0) {
  v1::Find find;
  find.set_agent(agent);
  find.set_time_s(time_s);
  find.set_x(x);
  find.set_y(50);
  find.set_confidence(0.9F);
  find.set_object(hidden_target);
  find.set_is_simulated(hidden_target != 0);
  return find;
}

v1::Telemetry row_knowing(std::uint32_t agent, double time_s, const std::vector<v1::Find>& finds) {
  v1::Telemetry row = row_of(agent, time_s, {0, 0});
  row.mutable_status()->mutable_finds()->Add(finds.begin(), finds.end());
  return row;
}

v1::Telemetry row_estimating(std::uint32_t agent, double time_s, double x, double error_m) {
  v1::Telemetry row = row_of(agent, time_s, {0, 0});
  v1::Estimate& estimate = *row.mutable_status()->mutable_estimate();
  estimate.set_x(x);
  estimate.set_y(50);
  estimate.set_error_m(error_m);
  return row;
}

void hide_at(v1::Mission& mission, const std::vector<double>& places) {
  mission.mutable_search()->mutable_hidden_at()->Add(places.begin(), places.end());
  mission.mutable_search()->set_hidden(places.size() / 2);
}

TEST(ProbabilitySeen, IsTheSwathOfASensorThatNeverMissesAndReachesHalfAtTheMedianTime) {
  const SearchAudit::Outcome outcome =
      audit_of(search_with(30, 1), straight_flight(0, {0, 50}, {100, 50}));
  EXPECT_NEAR(outcome.summary.probability_seen.value(), 0.6, 0.003);
  const double half_disc_m2 = std::numbers::pi * 30 * 30 / 2;
  EXPECT_NEAR(outcome.probability_seen.value[99], (50 * 60 + half_disc_m2) / 1e4, 0.003);
  EXPECT_NEAR(outcome.summary.half_seen_s.value(), (5000 - half_disc_m2) / 60, 1);
}

TEST(ProbabilitySeen, ASecondPassFindsItsShareOfWhatTheFirstMissed) {
  const v1::Mission mission = search_with(10, 0.5);
  std::vector<v1::Telemetry> rows = straight_flight(0, {-10, 50}, {110, 50});
  // Agents fly at 1.2 times the speed that the detection is for.
  const auto expected = [](double passes) {
    return 0.2 * search::Sensor{10, 1 - std::pow(0.5, passes / 1.2)}.mean_detection();
  };
  EXPECT_NEAR(seen_in(mission, rows), expected(1), 0.002);
  for (const v1::Telemetry& row : straight_flight(1, {110, 50}, {-10, 50})) rows.push_back(row);
  EXPECT_NEAR(seen_in(mission, rows), expected(2), 0.002);
  EXPECT_EQ(audit_of(mission, rows).summary.half_seen_s, std::nullopt);
}

TEST(ProbabilitySeen, ManyShortLegsAddUpToTheTimeSpentCovering) {
  v1::Mission mission = search_with(200, 0.9);
  mission.set_time_step_s(0.01);
  std::vector<v1::Telemetry> rows;
  for (int step = 0; step <= 250; ++step) {
    rows.push_back(row_of(0, 0.01 * step, {0.01 * step, 50}));
    if (step > 50 && step < 150) rows.back().set_mode(v1::MODE_PAUSE);
  }
  EXPECT_NEAR(seen_in(mission, rows), 1 - std::pow(0.1, 1.5 / 400), 1e-9);
}

TEST(ProbabilitySeen, SensorsSeeOnlyWhileCovering) {
  std::vector<v1::Telemetry> rows = straight_flight(0, {0, 50}, {100, 50});
  for (v1::Telemetry& row : rows) row.set_mode(v1::MODE_INBOUND);
  EXPECT_EQ(seen_in(search_with(10, 1), rows), 0);
}

TEST(ProbabilitySeen, ADriftBringsTheTargetToASensorThatWaitsAndTakesItFromOneThatKeepsPace) {
  v1::Mission mission = search_with(10, 1);
  set_drift(mission, 0.5);
  const double disc = std::numbers::pi * 100 / 1e4;
  EXPECT_NEAR(seen_in(mission, straight_flight(0, {80, 50}, {80, 50})), disc + 0.1, 0.003);
  EXPECT_NEAR(seen_in(mission, straight_flight(0, {20, 50}, {70, 50})), disc, 0.002);
}

TEST(ProbabilitySeen, AgreesWithEveryParticleTriedAgainstEveryLegInWhateverOrderAgentsAreHeard) {
  v1::Mission mission = search_with(6, 0.8);
  set_drift(mission, -0.3F);
  mission.mutable_search()->set_spread_m2ps(2);
  std::vector<v1::Telemetry> rows = straight_flight(0, {5, 5}, {90, 70});
  for (const v1::Telemetry& row : straight_flight(1, {90, 10}, {10, 60})) rows.push_back(row);

  const Drifters particles = Drifters::standing_for_prior(mission, 16384);
  const search::Sensor sensor{6, 0.8, 1};
  const auto spot_of = [](const v1::Telemetry& row) { return Spot(row.position().data()); };
  double by_then = 0;
  for (int particle = 0; particle < particles.size(); ++particle) {
    double missed = 1;
    for (size_t i = 1; i < rows.size(); ++i) {
      if (rows[i].time_s() == 0 || rows[i].time_s() > 20) continue;
      missed *= 1 - sensor.chance({spot_of(rows[i - 1]), spot_of(rows[i])}, 1,
                                  particles.at(particle, rows[i].time_s()));
    }
    by_then += (1 - missed) / particles.size();
  }
  EXPECT_NEAR(audit_of(mission, rows).probability_seen.value[39], by_then, 1e-5);
}

TEST(FindBook, KeepsTheFirstFindOfEachThingWhicheverIsHeardOfFirst) {
  const v1::Mission mission = search_with(5, 1);
  FindBook book(mission);
  v1::Telemetry own = row_of(1, 30, {0, 0});
  *own.add_finds() = find_of(1, 30, 42);
  EXPECT_EQ(book.add(own).size(), 1);
  const v1::Telemetry relayed =
      row_knowing(1, 40, {find_of(0, 10, 70), find_of(0, 20, 40), find_of(0, 25, 40, 1)});
  EXPECT_EQ(book.add(relayed).size(), 2);
  EXPECT_EQ(book.add(relayed).size() + book.add(own).size(), 0);

  std::vector<double> times_s;
  for (const v1::Find& find : book.finds()) times_s.push_back(find.time_s());
  EXPECT_THAT(times_s, testing::ElementsAre(10, 20, 25));
}

TEST(FindBook, ForgetsTheOldestOfAFlood) {
  const v1::Mission mission = search_with(5, 1);
  FindBook book(mission);
  for (size_t i = 0; i <= FindBook::kMostKept; ++i)
    book.add(row_knowing(0, 0, {find_of(0, i, 10.0 * i)}));
  EXPECT_THAT(book.add(row_knowing(0, 0, {find_of(0, 0, 0)})), testing::IsEmpty());
  EXPECT_EQ(book.finds().size(), FindBook::kMostKept);
  EXPECT_EQ(book.finds().front().time_s(), 1);
}

TEST(SearchAudit, ATargetThatIsNeverFoundCountsAsTheWholeRun) {
  v1::Mission mission = search_with(5, 1);
  hide_at(mission, {10, 50, 70, 50});
  const SearchSummary summary =
      audit_of(mission, {row_knowing(0, 50, {find_of(0, 5, 10), find_of(1, 20, 70, 2)})}).summary;
  EXPECT_EQ(summary.hidden.at(0).found_s, std::nullopt);
  EXPECT_EQ(summary.hidden.at(1).found_s, 20);
  EXPECT_EQ(summary.time_to_find_s, 60);
  EXPECT_EQ(summary.found_share, 0.5);
}

TEST(SearchAudit, ALocalisationHasTheMeanErrorAndTheSurestOfTheLastEstimates) {
  v1::Mission mission = search_with(5, 1);
  mission.mutable_search()->mutable_localise();
  hide_at(mission, {40, 50});
  const SearchAudit::Outcome outcome =
      audit_of(mission, {row_estimating(0, 10, 60, 1), row_estimating(0, 20, 41, 2),
                         row_estimating(1, 10, 30, 9), row_estimating(1, 20, 37, 4)});
  EXPECT_THAT(outcome.localisation_error.value, testing::ElementsAre(15, 2));
  EXPECT_EQ(outcome.summary.localisation_error_m, 2);
  EXPECT_EQ(outcome.summary.discoveries.estimate.value().where.spot.x(), 41);
  EXPECT_EQ(outcome.summary.probability_seen, std::nullopt);
  EXPECT_EQ(outcome.summary.time_to_find_s, std::nullopt);
}

RunSummary report_into(const ScratchFolder& folder, const v1::Mission& mission) {
  Recorder recorder(folder / "recording.bin", mission, false);
  recorder.add(row_knowing(0, 50, {find_of(1, 20, 70)}));
  recorder.finish();
  return write_report(folder.path());
}

TEST(SearchReport, TellsOfFindsInTheSummaryAndItsJson) {
  const ScratchFolder folder;
  EXPECT_THAT(summary_text(report_into(folder, search_with(5, 1))),
              HasSubstr("20 s: find by b at [70.0, 50.0], confidence 90%\n"));
  EXPECT_EQ(nlohmann::json::parse(folder.read("summary.json"))["search"]["finds"],
            nlohmann::json::parse(R"([{"agent": "b", "time_s": 20, "position": [70, 50],
                "lat": null, "lon": null, "confidence": 0.9, "simulated": false}])"));
}

TEST(SearchReport, RefusesARecordingWhoseSearchIsDamaged) {
  std::vector<v1::Mission> missions(3, search_with(5, 1));
  missions[0].mutable_search()->set_hidden(1'000'000'000);
  missions[1].mutable_search()->mutable_drift()->add_cells(3);
  missions[2].mutable_agents(0)->mutable_sensor()->set_detection(2);
  for (const v1::Mission& mission : missions)
    EXPECT_THROW(std::ignore = report_into(ScratchFolder(), mission), BadInput);
}

}  // namespace
}  // namespace ergoswarm
