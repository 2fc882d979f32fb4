#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>

#include "ergoswarm/sim/experiments/sweep/figures.h"
#include "ergoswarm/sim/experiments/sweep/plan.h"

// The contents of a sweep's files, which docs/experiments.md describes.
namespace ergoswarm {

/// The runs that are done, by number.
using SweepResults = std::map<size_t, RunResult>;

[[nodiscard]] std::string plan_json(const SweepPlan& plan);

/// Throws BadInput if the file cannot be read, is damaged or is of a later version.
[[nodiscard]] SweepPlan read_plan(const std::filesystem::path& file);

[[nodiscard]] std::string result_json(const SweepPlan& plan, size_t run, const RunResult& result);

/// Absent unless the file is whole and is of this very run.
[[nodiscard]] std::optional<RunResult> read_result(const std::filesystem::path& file,
                                                   const SweepPlan& plan, size_t run);

/// A row for each run.
[[nodiscard]] std::string sweep_csv(const SweepPlan& plan, const SweepResults& results);

/// Medians and spreads for each combination.
[[nodiscard]] std::string sweep_page(const SweepPlan& plan, const SweepResults& results);

/// For a terminal. Empty unless the runs are searches, in few enough combinations to take in.
[[nodiscard]] std::string search_medians(const SweepPlan& plan, const SweepResults& results);

}  // namespace ergoswarm
