#include "ergoswarm/sim/experiments/sweep/folder.h"

#include <charconv>
#include <chrono>
#include <system_error>
#include <thread>
#include <utility>

#include <fcntl.h>
#include <fmt/core.h>

#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/report/files/atomic_file.h"
#include "ergoswarm/report/files/run_folder.h"

namespace ergoswarm {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kResultsFolder = "results";
constexpr std::string_view kOverwriteAdvice =
    "choose another folder, or replace it with --overwrite";

// Held while a process changes the files that all shards share.
class FolderLock {
 public:
  explicit FolderLock(const fs::path& folder) : file_(folder / kResultsFolder / ".lock", O_CREAT) {
    while (!file_.try_lock()) std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }

 private:
  OpenFile file_;
};

struct ResultFile {
  fs::path path;
  std::uint64_t sweep_id = 0;
  size_t run = 0;
};

std::string result_name(std::uint64_t sweep_id, size_t run) {
  return fmt::format("{:016x}-{:06}.json", sweep_id, run);
}

// Drafts and users' own files are left out.
std::vector<ResultFile> list_results(const fs::path& folder) {
  std::vector<ResultFile> files;
  if (!fs::is_directory(folder / kResultsFolder)) return files;
  for (const fs::path& path : fs::directory_iterator(folder / kResultsFolder)) {
    const std::string name = path.filename();
    const char* last = name.data() + name.size();
    ResultFile file{path};
    const char* dash = std::from_chars(name.data(), last, file.sweep_id, 16).ptr;
    if (dash != last) std::from_chars(dash + 1, last, file.run);
    if (name == result_name(file.sweep_id, file.run)) files.push_back(std::move(file));
  }
  return files;
}

std::string difference(const SweepPlan& found, const SweepPlan& wanted) {
  if (found.program_version != wanted.program_version) return "the version of ergoswarm";
  if (found.variations != wanted.variations) return "--vary";
  if (found.first_seed != wanted.first_seed || found.seeds != wanted.seeds) return "the seeds";
  return "the mission or --set";
}

}  // namespace

SweepFolder::SweepFolder(fs::path path, SweepPlan plan)
    : path_(std::move(path)), plan_(std::move(plan)) {}

SweepFolder SweepFolder::open(const fs::path& path) {
  return {path, read_plan(path / kSweepPlanFile)};
}

SweepFolder SweepFolder::claim(const fs::path& path, const SweepPlan& plan, bool overwrite) {
  SweepFolder folder(path, plan);
  try {
    // Once before the lock, so that a refused folder is left just as it was.
    if (!overwrite) folder.require_no_other_sweep();
    fs::create_directories(path / kResultsFolder);
    const FolderLock lock(path);
    if (overwrite) {
      folder.remove_other_sweeps();
    } else {
      folder.require_no_other_sweep();
    }
    write_file(path / kSweepPlanFile, plan_json(plan));
  } catch (const std::system_error& error) {
    refuse_as_unwritable(path, error.code());
  }
  return folder;
}

void SweepFolder::require_plan(const SweepPlan& plan, std::string_view advice) const {
  if (plan_ == plan) return;
  throw BadInput(fmt::format("{}: holds another sweep, which differs in {}; {}", path_.string(),
                             difference(plan_, plan), advice));
}

void SweepFolder::require_no_other_sweep() const {
  // The tables are looked for first, as another shard writes them only after the plan.
  const bool has_tables = fs::exists(path_ / kSweepTableFile) || fs::exists(path_ / kSweepPageFile);
  if (fs::exists(path_ / kSweepPlanFile)) {
    open(path_).require_plan(plan_, kOverwriteAdvice);
  } else if (has_tables) {
    throw BadInput(fmt::format("{}: holds the table or page of an unknown sweep; {}",
                               path_.string(), kOverwriteAdvice));
  }
}

// This sweep's results stay, since other shards of it may be at work here.
void SweepFolder::remove_other_sweeps() const {
  fs::remove(path_ / kSweepTableFile);
  fs::remove(path_ / kSweepPageFile);
  for (const ResultFile& file : list_results(path_)) {
    if (file.sweep_id != plan_.id) fs::remove(file.path);
  }
}

fs::path SweepFolder::result_file(size_t run) const {
  return path_ / kResultsFolder / result_name(plan_.id, run);
}

std::optional<RunResult> SweepFolder::load(size_t run) const {
  return read_result(result_file(run), plan_, run);
}

void SweepFolder::store(size_t run, const RunResult& result) const {
  write_file(result_file(run), result_json(plan_, run, result));
}

void SweepFolder::forget(size_t run) const { fs::remove(result_file(run)); }

std::vector<size_t> SweepFolder::listed_runs() const {
  std::vector<size_t> runs;
  for (const ResultFile& file : list_results(path_)) {
    if (file.sweep_id == plan_.id && file.run < plan_.runs()) runs.push_back(file.run);
  }
  return runs;
}

SweepResults SweepFolder::write_tables() const {
  // Results are read under the lock too, so that a table never replaces a fuller one.
  const FolderLock lock(path_);
  if (open(path_).plan() != plan_) {
    throw std::runtime_error(path_.string() + ": another sweep has overwritten this one");
  }
  SweepResults results;
  for (const size_t run : listed_runs()) {
    if (std::optional<RunResult> result = load(run)) results.emplace(run, std::move(*result));
  }
  write_file(path_ / kSweepTableFile, sweep_csv(plan_, results));
  write_file(path_ / kSweepPageFile, sweep_page(plan_, results));
  return results;
}

}  // namespace ergoswarm
