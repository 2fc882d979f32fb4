#include "ergoswarm/sim/experiments/sweep/sweep.h"

#include <set>

#include <fmt/format.h>

#include "ergoswarm/mission/load/yaml/spelling.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/sim/experiments/parallel.h"
#include "ergoswarm/sim/experiments/sweep/folder.h"
#include "ergoswarm/sim/experiments/sweep/workers.h"

namespace ergoswarm {
namespace {

namespace fs = std::filesystem;

constexpr size_t kMostRunsNamed = 20;

void check(const SweepOptions& options) {
  const auto [number, count] = options.shard;
  if (number < 1 || number > count) {
    throw BadInput(
        fmt::format("--shard: got {}/{}; expected I/N, with I from 1 to N", number, count));
  }
  check_jobs(options.jobs);
}

std::string counts_text(const SweepPlan& plan, size_t done) {
  return fmt::format("sweep  {}, {} of {} runs done\n", plan.name, done, plan.runs());
}

std::string tables_text(const SweepFolder& folder, const SweepResults& results) {
  std::string text =
      search_medians(folder.plan(), results) + counts_text(folder.plan(), results.size());
  text += fmt::format("table  {}\npage   {}\n", (folder.path() / kSweepTableFile).string(),
                      (folder.path() / kSweepPageFile).string());
  std::set<std::string> targets;
  for (const auto& [run, result] : results) targets.insert(shown(result.simd_target));
  if (targets.size() > 1) {
    text += fmt::format(
        "The runs used {}. All are valid, but only with --simd do machines give the same bytes.\n",
        fmt::join(targets, " and "));
  }
  return text;
}

std::optional<std::string> name_missing_runs(const SweepPlan& plan, const SweepResults& results) {
  const size_t missing = plan.runs() - results.size();
  if (missing == 0) return std::nullopt;
  std::string text = fmt::format("the table lacks {} of {} runs:", missing, plan.runs());
  size_t named = 0;
  for (size_t run = 0; run < plan.runs() && named < kMostRunsNamed; ++run) {
    if (results.contains(run)) continue;
    text += fmt::format("\n  run {}: {}", run, plan.describe(run));
    ++named;
  }
  if (missing > named) text += fmt::format("\n  and {} more", missing - named);
  return text;
}

}  // namespace

SweepSummary run_sweep(const SweepMissions& missions, const SweepOptions& options,
                       const std::function<bool()>& stop_requested) {
  check(options);
  const SweepPlan& plan = missions.plan();
  const SweepFolder folder = SweepFolder::claim(options.folder, plan, options.overwrite);

  size_t share = 0;
  std::vector<size_t> to_do;
  for (size_t run = 0; run < plan.runs(); ++run) {
    if (!options.shard.holds(run)) continue;
    ++share;
    if (options.overwrite) folder.forget(run);
    if (!folder.load(run)) to_do.push_back(run);
  }
  const size_t stored = simulate_runs(missions, to_do, folder, options.jobs, stop_requested);

  // If every shard wrote the tables, a thousand of them would each read all the results.
  const size_t done = folder.listed_runs().size();
  SweepSummary summary{options.shard.count == 1 || done == plan.runs()
                           ? tables_text(folder, folder.write_tables())
                           : counts_text(plan, done)};
  summary.text += fmt::format("runs   {} new, {} kept from before\n", stored, share - to_do.size());
  if (stored < to_do.size()) {
    summary.shortfall =
        fmt::format("stopped with {} of {} runs to do; to go on, repeat the command{}",
                    to_do.size() - stored, share, options.overwrite ? " without --overwrite" : "");
  }
  return summary;
}

SweepSummary merge_sweeps(const std::vector<fs::path>& inputs, const fs::path& output,
                          bool overwrite) {
  const SweepPlan plan = SweepFolder::open(inputs.at(0)).plan();
  std::vector<SweepFolder> shards;
  for (const fs::path& input : inputs) {
    shards.push_back(SweepFolder::open(input));
    shards.back().require_plan(plan, "expected a shard of the one in " + inputs.front().string());
  }

  const SweepFolder merged = SweepFolder::claim(output, plan, overwrite);
  for (const SweepFolder& shard : shards) {
    for (const size_t run : shard.listed_runs()) {
      const std::optional<RunResult> result = shard.load(run);
      if (result && (overwrite || !merged.load(run))) merged.store(run, *result);
    }
  }
  const SweepResults results = merged.write_tables();
  return {tables_text(merged, results), name_missing_runs(plan, results)};
}

}  // namespace ergoswarm
