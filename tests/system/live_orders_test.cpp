#include <algorithm>
#include <array>
#include <fstream>

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "ergoswarm/report/files/run_folder.h"
#include "ergoswarm/tests/system/live_run.h"

namespace ergoswarm {
namespace {

nlohmann::json summary_of(const LiveRun& run) {
  return nlohmann::json::parse(std::ifstream(run.folder() / kSummaryFile));
}

// No command replaces another, so the outcome is the same however late each arrives.
TEST(LiveOrders, EventsReachEachAgentAndTheReport) {
  LiveRun run({.agents = 4,
               .duration_s = LiveRun::kEndless,
               .start = "[[20, 20], [80, 20], [20, 80], [80, 80]]",
               .more = R"(events:
  - {at: 2, send: pause, agent: scout-2}
  - {at: 4, target: [{gaussian: {mean: [70, 50], sigma: 10}}], via: scout-1}
  - {at: 6, keep_out: [{circle: {center: [50, 50], radius: 8}}], via: scout-2}
  - {at: 8, send: recall, agent: scout-3, via: scout-1}
  - {at: 10, send: stop, agent: scout-4})"});
  const std::array modes = {v1::MODE_COVER, v1::MODE_PAUSE, v1::MODE_HOME, v1::MODE_STOP};
  ASSERT_TRUE(run.shows([&](const Recorded& so_far) {
    return std::ranges::equal(so_far.rows, modes, [](const auto& rows, v1::Mode mode) {
      return !rows.empty() && rows.back().mode() == mode &&
             (mode == v1::MODE_STOP ||
              (rows.back().target_version() > 0 && rows.back().keep_outs_version() > 0));
    });
  }));
  const Recorded recorded = run.interrupt();

  EXPECT_THAT(recorded.notes, testing::Contains("sent: recall scout-3, via scout-1"));
  EXPECT_THAT(recorded.rows[2].back().position(),
              testing::ElementsAre(testing::DoubleNear(20, 0.5), testing::DoubleNear(80, 0.5)));
  const nlohmann::json summary = summary_of(run);
  EXPECT_EQ(summary["agents"][1]["last_mode"], "pause");
  EXPECT_EQ(summary["clearance"]["violations"], 0);
  const v1::Telemetry& last_row = recorded.rows[0].back();
  const auto is_scored_last_task = [&](const nlohmann::json& task) {
    return task["target_version"] == last_row.target_version() &&
           task["keep_outs_version"] == last_row.keep_outs_version() &&
           task["ergodic_metric"].is_number();
  };
  EXPECT_EQ(std::ranges::count_if(summary["replaced_tasks"], is_scored_last_task), 1) << summary;
}

TEST(LiveOrders, AStopThatOneAgentIsGivenEndsTheRunAsComplete) {
  LiveRun run(
      {.duration_s = LiveRun::kEndless, .more = "events: [{at: 5, send: stop, via: scout-2}]"});
  const Recorded recorded = run.finish();
  EXPECT_THAT(recorded.notes, testing::ElementsAre("sent: stop all, via scout-2"));
  EXPECT_THAT(run.launcher().output(), testing::HasSubstr("told to stop"));
  for (const nlohmann::json& agent : summary_of(run).value("agents", nlohmann::json()))
    EXPECT_EQ(agent["last_mode"], "stop");
  EXPECT_TRUE(run.has_no_children());
}

}  // namespace
}  // namespace ergoswarm
