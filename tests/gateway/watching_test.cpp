#include <gtest/gtest.h>

#include "ergoswarm/gateway/http/board.h"
#include "ergoswarm/gateway/swarm/scoreboard.h"
#include "ergoswarm/gateway/swarm/sightings.h"
#include "ergoswarm/report/scoring/scorer.h"
#include "ergoswarm/tests/mission/missions.h"

namespace ergoswarm {
namespace {

using namespace std::chrono_literals;

v1::Telemetry row_at(std::uint32_t agent, double time_s, double x) {
  v1::Telemetry row;
  row.set_agent(agent);
  row.set_time_s(time_s);
  row.add_position(x);
  row.add_position(20);
  return row;
}

TEST(Sightings, AnAgentIsStaleIfItIsSilentOrItsRowsAreOld) {
  const v1::Mission mission = small_mission();
  const SteadyClock::time_point start;
  Sightings sightings(mission, 2, {});
  sightings.hear(row_at(0, 30, 5), start);
  sightings.hear(row_at(1, 10, 5), start);
  EXPECT_FALSE(sightings.is_stale(0, start + 1s));
  EXPECT_TRUE(sightings.is_stale(0, start + 3s));
  EXPECT_EQ(sightings.age_s(1, start), 10);
  EXPECT_TRUE(sightings.is_stale(1, start));
  EXPECT_EQ(sightings.age_s(2, start), std::nullopt);

  v1::GatewayState state;
  sightings.store(state);
  const Sightings restarted(mission, 2, state);
  EXPECT_TRUE(restarted.is_stale(0, start));
  EXPECT_EQ(restarted.age_s(1, start), 10);
}

TEST(Sightings, ARowCountsOnceAndAnOutageAsOneStep) {
  const v1::Mission mission = small_mission();
  Sightings sightings(mission, 1, {});
  sightings.hear(row_at(0, 1, 5), {});
  EXPECT_NEAR(sightings.hear(row_at(0, 1.2, 4), {}), 0.2, 1e-9);
  EXPECT_NEAR(sightings.entries()[0].heading_rad.value(), std::numbers::pi, 1e-9);
  EXPECT_EQ(sightings.hear(row_at(0, 1.1, 9), {}), 0);
  EXPECT_EQ(sightings.hear(row_at(0, 60, 9), {}), 0.1);
}

TEST(Sightings, FindsAndTheEstimateOutliveTheAgentsAndARestart) {
  const v1::Mission mission = small_mission();
  Sightings sightings(mission, 1, {});
  v1::Telemetry report = row_at(1, 30, 5);
  v1::Find& find = *report.mutable_status()->add_finds();
  find.set_agent(2);
  find.set_x(70);
  report.mutable_status()->mutable_estimate()->set_error_m(4);
  sightings.hear_of_finds(report);
  sightings.hear(row_at(1, 31, 6), {});

  v1::GatewayState state;
  sightings.store(state);
  const Sightings restarted(mission, 1, state);
  const Discoveries known = restarted.finds().discoveries();
  ASSERT_EQ(known.finds.size(), 1);
  EXPECT_EQ(known.finds[0].where.agent, mission.agents(2).name());
  EXPECT_EQ(known.finds[0].where.spot.x(), 70);
  EXPECT_EQ(known.estimate.value().error_m, 4);
  EXPECT_EQ(restarted.entries()[1].row.value().position(0), 6);
  EXPECT_FALSE(restarted.entries()[0].row.has_value());
}

TEST(Scoreboard, GivesTheReportedMetricAndStartsItAfreshForANewTask) {
  const v1::Mission mission = small_mission();
  v1::Tally tally;
  Scoreboard board(mission, 4, 2, tally);
  board.set_task({}, mission);
  Cadence cadence;
  for (int step = 0; step < 1000; ++step) cadence.add(step * 0.1);
  Scorer scorer(mission, {cadence});
  for (int step = 0; step < 1000; ++step) {
    board.add(row_at(0, step * 0.1, step * 0.1), 0.1);
    scorer.add(0, {step * 0.1, {step * 0.1, 20, 0}});
    board.take_reading(step * 0.1);
  }
  EXPECT_NEAR(*tally.metrics().rbegin(), scorer.metrics().value().ergodic, 1e-6);
  EXPECT_LE(tally.metrics_size(), 400);
  EXPECT_NEAR(tally.covered_s(1), 50, 0.2);

  board.set_task({.target = 9}, mission);
  board.add(row_at(0, 100, 70), 1);
  EXPECT_EQ(tally.integral(0), 0);
  EXPECT_NEAR(tally.covered_s(1), 51, 0.2);
}

TEST(Board, ASlowReaderGetsOnlyTheNewestOfEach) {
  Board board;
  for (const char* json : {"1", "2", "3"}) board.post("team", json);
  board.post("scene", "4");
  const std::vector<Board::Notice> notices = board.await_after(0, 0ms).value();
  ASSERT_EQ(notices.size(), 2);
  EXPECT_EQ(*notices[0].json, "3");

  board.post("scene", "4");
  EXPECT_TRUE(board.await_after(notices[1].number, 0ms).value().empty());
  board.post("team", "5");
  board.close();
  EXPECT_EQ(board.await_after(notices[1].number, 1h).value().size(), 1);
  EXPECT_FALSE(board.await_after(notices[1].number + 1, 1h));
}

}  // namespace
}  // namespace ergoswarm
