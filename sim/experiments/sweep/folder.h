#pragma once

#include <filesystem>
#include <optional>
#include <string_view>
#include <vector>

#include "ergoswarm/sim/experiments/sweep/formats.h"

namespace ergoswarm {

inline constexpr std::string_view kSweepPlanFile = "sweep.json";
inline constexpr std::string_view kSweepTableFile = "sweep.csv";
inline constexpr std::string_view kSweepPageFile = "sweep.html";

/// The files of one sweep. Threads and processes, on one machine or several, may share the folder.
class SweepFolder {
 public:
  /// Throws BadInput if the folder holds no sweep that can be read.
  static SweepFolder open(const std::filesystem::path& path);

  /// Joins the same sweep if it is there already. Throws BadInput if the folder cannot be written,
  /// or holds a different sweep and `overwrite` is false. Only a sweep's files are ever touched.
  static SweepFolder claim(const std::filesystem::path& path, const SweepPlan& plan,
                           bool overwrite);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] const SweepPlan& plan() const { return plan_; }

  /// Throws BadInput, saying how they differ, unless this folder's plan is the given one.
  void require_plan(const SweepPlan& plan, std::string_view advice) const;

  /// Absent if the run is not done, or its file is damaged.
  [[nodiscard]] std::optional<RunResult> load(size_t run) const;
  void store(size_t run, const RunResult& result) const;
  void forget(size_t run) const;

  /// The runs that have a file, which is not read.
  [[nodiscard]] std::vector<size_t> listed_runs() const;

  /// Writes the table and the page from the runs that are done, and returns those.
  [[nodiscard]] SweepResults write_tables() const;

 private:
  SweepFolder(std::filesystem::path path, SweepPlan plan);

  [[nodiscard]] std::filesystem::path result_file(size_t run) const;
  void require_no_other_sweep() const;
  void remove_other_sweeps() const;

  std::filesystem::path path_;
  SweepPlan plan_;
};

}  // namespace ergoswarm
