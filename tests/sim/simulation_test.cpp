#include <gtest/gtest.h>

#include "ergoswarm/tests/sim/trial.h"

namespace ergoswarm {
namespace {

TEST(Simulation, RunsFromStepZeroToTheLastAndReportsEventsInTheirStep) {
  const Scenario scenario(three_peaks({"duration=2", "events=[{at: 1.5, kill: scout-2}]"}));
  Simulation simulation(scenario);
  int rows = 0;
  while (!simulation.finished()) {
    const bool due = simulation.step() == 15;
    EXPECT_EQ(simulation.advance([&](const v1::Telemetry&) { ++rows; }).size(), due ? 1 : 0);
  }
  EXPECT_EQ(rows, 5 * 21 + 15);
}

TEST(Simulation, AgentsHaveRowsOnlyWhileAliveAndRestartWhereTheyStopped) {
  Trial trial(
      {"events=[{at: 2, join: scout-1}, {at: 5, kill: scout-1}, {at: 8, restart: scout-1}]"});
  trial.run_to(1.9);
  EXPECT_EQ(trial.simulation.agent(0), nullptr);
  trial.run_to(10);
  const std::vector<v1::Telemetry>& rows = trial.rows[0];
  ASSERT_EQ(rows.size(), 30 + 21);
  EXPECT_DOUBLE_EQ(rows[0].time_s(), 2);
  EXPECT_EQ(to_point(rows[0].position()), trial.scenario.start(0).position);
  EXPECT_DOUBLE_EQ(rows[30].time_s(), 8);
  EXPECT_EQ(to_point(rows[30].position()), to_point(rows[29].position()));
  EXPECT_NE(rows[30].incarnation(), rows[29].incarnation());
}

TEST(Simulation, CountsEachBulletinAsHeardOrLost) {
  Trial trial({"duration=40", "comms.loss=0.5"});
  trial.run_to(40);
  const v1::Status& status = trial.rows[5].back().status();
  EXPECT_NEAR(status.messages_heard() + status.messages_lost(), 5 * 40, 5);
  EXPECT_NEAR(status.messages_lost(), 100, 30);
}

TEST(Simulation, EveryAgentMeasuresTheLatencyThoughAllSendInOneStep) {
  Trial trial({"duration=20", "time_step=1", "agents.0.count=32", "comms.latency=2"});
  trial.run_to(20);
  for (const auto& rows : trial.rows) {
    EXPECT_NEAR(rows.back().status().age_of_information_s(), 2, 0.6);
  }
}

TEST(Simulation, AThinLinkIsKeptToFromTheStartAndStillCarriesRelays) {
  constexpr double kBandwidth = 200;
  Trial trial({"comms.bandwidth=200", "comms.one_way=[{from: scout-1, to: scout-2}]"});
  trial.run_to(200);
  for (const v1::Telemetry& row : trial.rows[0]) {
    EXPECT_LE(row.status().bytes_sent(), kBandwidth * (row.time_s() + 1));
  }
  EXPECT_GT(trial.seconds_known(0, 1), 150);
}

class EachScheme : public testing::TestWithParam<std::string> {
 protected:
  static Settings with(Settings settings) {
    settings.push_back("comms.scheme=" + GetParam());
    return settings;
  }
};

INSTANTIATE_TEST_SUITE_P(Under, EachScheme,
                         testing::Values("all_to_all", "range_limited", "stigmergic"),
                         [](const auto& test) { return test.param; });

TEST_P(EachScheme, TheSameSeedGivesTheSameTelemetry) {
  const auto telemetry = [](const std::string& seed) {
    Trial trial(with({"duration=20", "seed=" + seed, "agents.0.start=[100, 100]",
                      "comms={range: 40, loss: 0.2, burst: {good: 9, bad: 2}, jitter: 0.4}",
                      "comms.reorder=0.1", "comms.duplicate=0.1",
                      "events=[{at: 5, kill: scout-1}, {at: 8, restart: scout-1}]"}));
    trial.run_to(20);
    std::string bytes;
    for (const auto& rows : trial.rows) {
      for (const v1::Telemetry& row : rows) bytes += row.SerializeAsString();
    }
    return bytes;
  };
  const std::string first = telemetry("1");
  EXPECT_TRUE(first == telemetry("1"));
  EXPECT_FALSE(first == telemetry("2"));
}

TEST_P(EachScheme, ATeamOfTwoShares) {
  Trial trial(with({"agents.0.count=2", "comms.range=60"}));
  trial.run_to(200);
  EXPECT_GT(trial.seconds_known(0, 1), 100);
  EXPECT_GT(trial.seconds_known(1, 0), 100);
}

TEST_P(EachScheme, AJammedTeamHearsNothing) {
  Trial trial(with({"comms.jammed=[{circle: {center: [100, 100], radius: 150}}]"}));
  trial.run_to(20);
  for (const auto& rows : trial.rows) EXPECT_EQ(rows.back().status().messages_heard(), 0);
}

TEST_P(EachScheme, NewsCrossesAOneWayLinkInOneDirection) {
  Trial trial(with(
      {"agents.0.count=2", "comms.range=300", "comms.one_way=[{from: scout-1, to: scout-2}]"}));
  trial.run_to(20);
  EXPECT_GT(trial.seconds_known(1, 0), 15);
  EXPECT_EQ(trial.seconds_known(0, 1), 0);
}

// The mean over agents of the metric between each one's view and the truth.
double disagreement(const Trial& trial) {
  const Coefficients truth = trial.integral / trial.integral[0];
  double sum = 0;
  for (const auto& rows : trial.rows) {
    Coefficients view(truth.size());
    std::ranges::copy(rows.back().status().view(), view.data());
    sum += fourier_metric(trial.scenario.basis(), view, truth);
  }
  return sum / trial.scenario.team_size();
}

TEST_P(EachScheme, AgreementReturnsAfterEveryPartition) {
  Trial trial(with({"duration=500", "comms.loss=0.2", "comms.range=60",
                    "events=[{at: 0, partition: [[scout-1, scout-2, scout-3]]},"
                    " {at: 60, heal: true},"
                    " {at: 150, partition: [scout-1, [scout-2, scout-5]]}, {at: 210, heal: true},"
                    " {at: 300, partition: [scout-6]}, {at: 360, heal: true}]"}));
  for (const double healed : {60, 210, 360}) {
    trial.run_to(healed - 5);
    EXPECT_LE(trial.seconds_known(0, 5), healed - 60) << "news crossed the partition";
    const double apart = disagreement(trial);
    trial.run_to(healed + 80);
    EXPECT_LT(disagreement(trial), apart / 3) << "after " << healed;
    for (std::uint32_t viewer = 0; viewer < 6; ++viewer) {
      for (std::uint32_t agent = 0; agent < 6; ++agent) {
        EXPECT_GT(trial.seconds_known(viewer, agent), healed) << viewer << " of " << agent;
      }
    }
  }
}

TEST_P(EachScheme, JoinsDeathsAndRestartsLoseNoHistoryAndCountNoneTwice) {
  constexpr int kRestarts = 7;
  std::string events = "events=[{at: 20, kill: scout-2}, {at: 60, join: scout-3}";
  for (int life = 1; life <= kRestarts; ++life) {
    events += ", {at: " + std::to_string(25 * life) + ", kill: scout-1}";
    events += ", {at: " + std::to_string(25 * life + 1) + ", restart: scout-1}";
  }
  Trial trial(with({"duration=240", "comms.range=120", "comms.latency=0.3", "comms.jitter=1.5",
                    "comms.duplicate=0.2", events + "]"}));
  trial.run_to(240);
  for (const std::uint32_t viewer : {0, 2, 3}) {
    EXPECT_FALSE(trial.rows[viewer].back().status().has_twin());
    EXPECT_LT(trial.simulation.agent(viewer)->ledger().streams(0).size(), kRestarts);
    // A life's last second is never published.
    EXPECT_NEAR(trial.seconds_known(viewer, 1), 19.5, 0.5);
    EXPECT_LE(trial.seconds_known(viewer, 0), trial.seconds_flown(0));
    EXPECT_GE(trial.seconds_known(viewer, 0), trial.seconds_flown(0) - kRestarts - 10);
  }
}

}  // namespace
}  // namespace ergoswarm
