#include <filesystem>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "ergoswarm/report/files/recorder.h"
#include "ergoswarm/report/report.h"
#include "ergoswarm/tests/report/made_up_run.h"
#include "ergoswarm/tests/scratch_folder.h"

namespace ergoswarm {
namespace {

// The steps are as short as the page's frames can be. Each agent changes its mode in each of them,
// and more targets are sent than the page draws.
TEST(PageSize, StaysUnderTenMegabytesForAHundredRestlessAgentsOverAnHour) {
  constexpr int kAgents = 100;
  constexpr int kSteps = 5999;
  constexpr int kStepsInTask = 150;
  std::vector<std::string> names(kAgents);
  for (int agent = 0; agent < kAgents; ++agent) names[agent] = "scout-" + std::to_string(agent);
  v1::Mission mission = mission_in({1000, 1000}, names);
  mission.set_duration_s(3600);
  mission.set_time_step_s(mission.duration_s() / (kSteps - 1));
  for (v1::Member& member : *mission.mutable_agents()) {
    member.mutable_battery()->set_endurance_s(7200);
  }

  const ScratchFolder folder;
  Recorder recorder(folder / "recording.bin", mission, false);
  v1::Order order;
  *order.mutable_instruction()->mutable_target()->mutable_layers() = mission.target();
  v1::Telemetry row = row_of(0, 0, {0, 0});
  for (int step = 0; step < kSteps; ++step) {
    if (step % kStepsInTask == 1) {
      order.set_version(step);
      recorder.add(order);
    }
    row.set_time_s(step * mission.time_step_s());
    row.set_position(1, step % 1000);
    row.set_mode(step % 2 == 0 ? v1::MODE_COVER : v1::MODE_PAUSE);
    row.set_battery(1 - 0.5 * step / kSteps);
    row.set_target_version(order.version());
    for (int agent = 0; agent < kAgents; ++agent) {
      row.set_agent(agent);
      row.set_position(0, 10 * agent);
      recorder.add(row);
    }
  }
  recorder.finish();

  const RunSummary summary = write_report(folder.path());
  EXPECT_EQ(summary.skipped_entries, 0);
  EXPECT_EQ(summary.replaced_tasks.size(), 40);
  const auto bytes = std::filesystem::file_size(folder / "report.html");
  EXPECT_LT(bytes, 10'000'000);
  // Or this would no longer be the worst case.
  EXPECT_GT(bytes, 8'000'000);
}

}  // namespace
}  // namespace ergoswarm
