#include <algorithm>
#include <cmath>
#include <random>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "ergoswarm/report/files/recorder.h"
#include "ergoswarm/report/report.h"
#include "ergoswarm/tests/report/made_up_run.h"
#include "ergoswarm/tests/scratch_folder.h"

namespace ergoswarm {
namespace {

using Rows = std::vector<v1::Telemetry>;

// Orders stand last in its recording, as they do when hosts' files are collected.
struct LiveReport {
  LiveReport(const v1::Mission& mission, const Rows& rows,
             const std::vector<v1::Order>& orders = {}) {
    Recorder recorder(folder / "recording.bin", mission, true);
    for (const v1::Telemetry& row : rows) recorder.add(row);
    for (const v1::Order& order : orders) recorder.add(order);
    recorder.finish();
    summary = write_report(folder.path());
  }

  ScratchFolder folder;
  RunSummary summary;
};

v1::Telemetry in_mode(v1::Mode mode, v1::Telemetry row) {
  row.set_mode(mode);
  return row;
}

v1::Order order_of(std::uint64_t version) {
  v1::Order order;
  order.set_version(version);
  return order;
}

// The second agent has two lives.
Rows two_swaying() {
  Rows rows;
  for (int step = 0; step <= 100; ++step) {
    const double t = 0.1 * step;
    rows.push_back(row_of(0, t, {5 + 4 * std::sin(t), 3}));
    if (step < 30 || step > 60) rows.push_back(row_of(1, t, {t, 4}, step < 30 ? 9 : 2));
  }
  return rows;
}

TEST(MergedRows, CountOnceInWhateverOrderAndHoweverOftenTheyCome) {
  const v1::Mission mission = mission_in({10, 10});
  const Rows rows = two_swaying();
  const LiveReport tidy(mission, rows);

  Rows live_then_files;
  for (size_t i = 0; i < rows.size(); i += 3) live_then_files.push_back(rows[i]);
  for (const std::uint32_t incarnation : {2, 1, 9}) {
    std::ranges::copy_if(rows, std::back_inserter(live_then_files),
                         [&](const auto& row) { return row.incarnation() == incarnation; });
  }
  Rows shuffled = live_then_files;
  std::ranges::shuffle(shuffled, std::mt19937(1));

  for (const Rows& jumbled : {live_then_files, shuffled}) {
    const LiveReport report(mission, jumbled);
    EXPECT_EQ(report.folder.read("trajectories.csv").size(),
              tidy.folder.read("trajectories.csv").size());
    EXPECT_NEAR(report.summary.ergodic_metric.value(), tidy.summary.ergodic_metric.value(), 1e-12);
    EXPECT_EQ(report.summary.separation.least_m(), tidy.summary.separation.least_m());
    EXPECT_EQ(nlohmann::json::parse(report.folder.read("summary.json"))["agents"],
              nlohmann::json::parse(tidy.folder.read("summary.json"))["agents"]);
  }
}

TEST(MergedRows, OfLivesThatOverlapCountEachTimeOnce) {
  Rows rows;
  for (int second = 0; second <= 6; ++second) rows.push_back(row_of(0, second, {1}, 1));
  for (int second = 4; second <= 10; ++second) rows.push_back(row_of(0, second, {2}, 2));
  const AgentSummary agent = LiveReport(mission_in({10}), rows).summary.agents[0];
  EXPECT_EQ(agent.starts, 2);
  EXPECT_EQ(agent.covered_s, 10);
  EXPECT_EQ(agent.filter.all, 11);
}

TEST(Modes, AreNamedAndOnlyCoverIsScored) {
  const Rows covering = {row_of(0, 0, {1}), row_of(0, 1, {2})};
  Rows rows = covering;
  for (const v1::Mode mode : {v1::MODE_PAUSE, v1::MODE_RETURN, v1::MODE_HOME, v1::MODE_STOP}) {
    rows.push_back(in_mode(mode, row_of(0, rows.back().time_s() + 1, {9})));
  }
  const LiveReport report(mission_in({10}), rows);
  EXPECT_THAT(report.folder.read("trajectories.csv"),
              testing::ContainsRegex("cover\n.*,pause\n.*,return\n.*,home\n.*,stop\n"));
  EXPECT_EQ(report.summary.agents[0].resting_s, 4);
  EXPECT_NEAR(report.summary.ergodic_metric.value(),
              LiveReport(mission_in({10}), covering).summary.ergodic_metric.value(), 1e-12);
  EXPECT_THAT(summary_text(report.summary), testing::HasSubstr("5 of 10 s, told to stop\n"));
}

TEST(Modes, ARunStoppedAtOnceHasNoMetric) {
  const LiveReport report(mission_in({10}), {in_mode(v1::MODE_STOP, row_of(0, 0, {1})),
                                             in_mode(v1::MODE_STOP, row_of(0, 1, {1}))});
  EXPECT_TRUE(report.summary.complete);
  EXPECT_TRUE(
      nlohmann::json::parse(report.folder.read("summary.json"))["ergodic_metric"].is_null());
}

TEST(ReplacedTarget, IsScoredApartOverItsOwnRows) {
  const v1::Mission mission = mission_in({10, 10});
  v1::Order order = order_of(4);
  v1::TargetLayer& layer = *order.mutable_instruction()->mutable_target()->add_layers();
  layer.set_weight(1);
  for (const double coordinate : {2, 3}) layer.mutable_gaussian()->add_mean(coordinate);
  for (const double entry : {4, 0, 0, 4}) layer.mutable_gaussian()->add_covariance(entry);

  Rows rows = two_swaying();
  Rows later;
  for (v1::Telemetry& row : rows) {
    if (row.time_s() < 7) continue;
    later.push_back(row);
    row.set_target_version(4);
  }
  v1::Mission repainted = mission;
  *repainted.mutable_target(0) = layer;

  const RunSummary summary = LiveReport(mission, rows, {order, order}).summary;
  EXPECT_EQ(summary.ergodic_metric, LiveReport(mission, two_swaying()).summary.ergodic_metric);
  ASSERT_EQ(summary.replaced_tasks.size(), 1);
  EXPECT_EQ(summary.replaced_tasks[0].from_s, 7);
  EXPECT_NEAR(summary.replaced_tasks[0].ergodic_metric.value(),
              LiveReport(repainted, later).summary.ergodic_metric.value(), 1e-9);
  EXPECT_FALSE(LiveReport(mission, rows).summary.replaced_tasks.at(0).ergodic_metric);
}

TEST(ReplacedKeepOuts, JudgeThoseWhoHaveThemAndShowWhoTrespassed) {
  v1::Mission mission = mission_in({10, 10});
  v1::Mission walled = mission;
  keep_out(walled, 4, 4, 6, 6);
  v1::Order order = order_of(3);
  *order.mutable_instruction()->mutable_keep_outs()->mutable_free() = walled.area().free();

  // Both stay in what becomes a keep-out, and only the first is told.
  Rows rows;
  for (int step = 0; step <= 100; ++step) {
    rows.push_back(row_of(0, 0.1 * step, {5, 5}));
    if (step >= 90) rows.back().set_keep_outs_version(3);
    rows.push_back(row_of(1, 0.1 * step, {5.5, 5}));
  }
  const RunSummary summary = LiveReport(mission, rows, {order}).summary;
  EXPECT_EQ(summary.clearance.violations, 10);
  EXPECT_EQ(summary.agents[0].trespass_s, 0);
  EXPECT_THAT(summary_text(summary), testing::HasSubstr("not yet received: b for 1.1 s"));
  EXPECT_THAT(LiveReport(mission, rows).folder.read("report.html"),
              testing::HasSubstr("keep-outs that the recording lacks"));
}

}  // namespace
}  // namespace ergoswarm
