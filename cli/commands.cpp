#include "ergoswarm/cli/commands.h"

#include <algorithm>
#include <stdexcept>

#include <fmt/format.h>

#include "ergoswarm/mission/load/describe/describe.h"
#include "ergoswarm/mission/load/describe/describe_json.h"
#include "ergoswarm/mission/load/describe/warnings.h"
#include "ergoswarm/mission/model/plan_words.h"
#include "ergoswarm/report/files/run_folder.h"
#include "ergoswarm/report/html/preview.h"
#include "ergoswarm/report/report.h"
#include "ergoswarm/report/score.h"
#include "ergoswarm/report/text/progress.h"
#include "ergoswarm/sim/experiments/offline_plan.h"
#include "ergoswarm/sim/experiments/recorded_simulation.h"
#include "ergoswarm/sim/experiments/sweep/sweep.h"

namespace ergoswarm {

namespace {

LoadedMission load_for(Overrides::Purpose purpose, const Arguments& arguments) {
  Overrides overrides = arguments.overrides;
  overrides.purpose = purpose;
  return load_mission(arguments.mission, overrides);
}

ExitStatus print_sweep(const SweepSummary& summary) {
  print_result(summary.text);
  if (!summary.shortfall) return ExitStatus::kDone;
  print_remark(*summary.shortfall);
  return ExitStatus::kFailed;
}

}  // namespace

void print_warnings(const v1::Mission& mission) {
  for (const std::string& warning : mission_warnings(mission)) print_remark("warning: " + warning);
}

void write_and_print_report(const std::filesystem::path& folder) {
  const RunSummary summary = write_report(folder);
  print_result(
      fmt::format("{}report          {}\n", summary_text(summary), (folder / kPageFile).string()));
}

ExitStatus check_command(const Arguments& arguments) {
  const Scenario scenario(load_for(Overrides::Purpose::kEither, arguments).mission);
  const auto describe = arguments.json ? describe_mission_json : describe_mission;
  std::string text = describe(scenario.mission());
  if (scenario.mission().has_plan()) {
    const OfflinePlan plan(scenario.mission());
    if (!arguments.json)
      text += fmt::format("Plan     {}, by {}\n", ergoswarm::describe(scenario.mission().plan()),
                          plan.optimiser());
  }
  if (!arguments.preview.empty()) {
    write_preview(scenario.mission(), arguments.preview);
    if (!arguments.json)
      text += fmt::format("\nThe preview is in {}\n", arguments.preview.string());
  }
  print_result(text);
  return ExitStatus::kDone;
}

ExitStatus sim_command(const Arguments& arguments) {
  const auto [mission, resolved_yaml] = load_mission(arguments.mission, arguments.overrides);
  const Scenario scenario(mission);
  const double duration_s = mission.duration_s();

  catch_stop_signals();
  Recorder recorder(prepare_run_folder(arguments.folder, resolved_yaml, arguments.overwrite),
                    mission, /*live=*/false);
  print_warnings(mission);
  Progress progress(mission.name());
  record_simulation(scenario, recorder, [&](double time_s) {
    progress.show(time_s / duration_s, fmt::format("{:.0f} of {:g} s", time_s, duration_s));
    return !stop_requested();
  });
  progress.clear();
  write_and_print_report(arguments.folder);
  return ExitStatus::kDone;
}

ExitStatus plan_command(const Arguments& arguments) {
  const auto [mission, resolved_yaml] = load_for(Overrides::Purpose::kPlan, arguments);
  OfflinePlan plan(mission);
  check_run_folder(arguments.folder, arguments.overwrite);
  catch_stop_signals();
  Progress progress(mission.name());
  try {
    plan.solve([&](int iterations) {
      progress.show(std::nullopt, fmt::format("{} iterations", iterations));
      return !stop_requested();
    });
  } catch (const std::runtime_error& failure) {
    progress.clear();
    print_remark(fmt::format("plan: {}; nothing was written", failure.what()));
    return ExitStatus::kFailed;
  }
  progress.clear();
  plan.record(prepare_run_folder(arguments.folder, resolved_yaml, arguments.overwrite));
  write_and_print_report(arguments.folder);
  return ExitStatus::kDone;
}

ExitStatus sweep_command(const Arguments& arguments) {
  std::vector<Variation> variations(arguments.variations.size());
  std::ranges::transform(arguments.variations, variations.begin(), parse_variation);
  const SweepMissions missions(arguments.mission, arguments.overrides, std::move(variations),
                               arguments.seeds);
  catch_stop_signals();
  return print_sweep(run_sweep(missions,
                               {.folder = arguments.folder,
                                .overwrite = arguments.overwrite,
                                .shard = arguments.shard,
                                .jobs = arguments.jobs},
                               stop_requested));
}

ExitStatus merge_command(const Arguments& arguments) {
  const std::vector<std::filesystem::path> inputs(arguments.shard_folders.begin(),
                                                  arguments.shard_folders.end());
  return print_sweep(merge_sweeps(inputs, arguments.folder, arguments.overwrite));
}

ExitStatus score_command(const Arguments& arguments) {
  const Score score =
      score_tracks(load_for(Overrides::Purpose::kEither, arguments).mission, arguments.tracks);
  print_result(arguments.json ? score_json(score) : score_text(score));
  return ExitStatus::kDone;
}

ExitStatus report_command(const Arguments& arguments) {
  write_and_print_report(arguments.folder);
  return ExitStatus::kDone;
}

}  // namespace ergoswarm
