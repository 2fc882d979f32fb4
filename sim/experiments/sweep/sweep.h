#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "ergoswarm/sim/experiments/sweep/missions.h"

namespace ergoswarm {

struct SweepOptions {
  std::filesystem::path folder;
  /// Replace another sweep in the folder, and do this shard's runs again.
  bool overwrite = false;
  Shard shard;
  /// Runs at a time. By default, one for each core that this process may use.
  std::optional<size_t> jobs;
};

struct SweepSummary {
  /// For standard output: the counts and the files written, a line each.
  std::string text;
  /// What was asked for and is not done, in words. Absent if all is.
  std::optional<std::string> shortfall;
};

/// Does the shard's runs that the folder lacks, until any thread finds `stop_requested` true. A
/// shard writes the table and the page only if the folder then holds the whole sweep. Throws
/// BadInput before it writes anything.
SweepSummary run_sweep(const SweepMissions& missions, const SweepOptions& options,
                       const std::function<bool()>& stop_requested);

/// Copies the runs of one sweep into `output`, which may be one of the inputs, and writes the table
/// and the page there. Throws BadInput, before it writes anything, if the inputs' sweeps differ.
SweepSummary merge_sweeps(const std::vector<std::filesystem::path>& inputs,
                          const std::filesystem::path& output, bool overwrite);

}  // namespace ergoswarm
