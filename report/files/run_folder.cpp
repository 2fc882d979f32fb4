#include "ergoswarm/report/files/run_folder.h"

#include <array>
#include <fstream>
#include <system_error>

#include <fcntl.h>
#include <fmt/core.h>

#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/proto/bundle.pb.h"
#include "ergoswarm/report/files/atomic_file.h"
#include "ergoswarm/report/files/open_file.h"

namespace ergoswarm {
namespace {

namespace fs = std::filesystem;

constexpr std::array kRunFiles = {kTrajectoriesFile, kSummaryFile,  kPageFile,
                                  kGeoJsonFile,      kKmlFile,      kResolvedMissionFile,
                                  kRecordingFile,    kAgentLogFile, kOperatorBundleFile};

[[noreturn]] void refuse_as_busy(const fs::path& folder) {
  throw BadInput(fmt::format(
      "{}: another run is writing here; wait for it, or choose another folder", folder.string()));
}

// Such a swarm ends with its launcher, so keys that a killed one left behind open nothing.
bool is_of_local_run(const fs::path& bundle_file) {
  std::ifstream stream(bundle_file, std::ios::binary);
  v1::Bundle bundle;
  return stream && bundle.ParseFromIstream(&stream) && bundle.has_mission() &&
         bundle.mission().hosts().empty();
}

void require_no_earlier_run(const fs::path& folder) {
  for (const std::string_view name : kRunFiles) {
    if (fs::exists(fs::symlink_status(folder / name))) {
      throw BadInput(fmt::format(
          "{}: holds {} from an earlier run; choose another folder, or replace it with --overwrite",
          folder.string(), name));
    }
  }
}

// The recording is emptied and not removed, so that rival runs always contend for the same lock.
void remove_earlier_run(const fs::path& folder) {
  const fs::path path = folder / kRecordingFile;
  // Emptying a link would empty the file elsewhere too.
  if (fs::is_symlink(path) || (fs::is_regular_file(path) && fs::hard_link_count(path) > 1)) {
    fs::remove(path);
  }
  OpenFile recording(path, O_CREAT);
  if (!recording.try_lock()) refuse_as_busy(folder);
  for (const std::string_view name : kRunFiles) {
    if (name != kRecordingFile) fs::remove(folder / name);
  }
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    const std::string name = entry.path().filename();
    if (name.starts_with(kLaunchFolderPrefix)) fs::remove_all(entry);
    if (name.ends_with(kWaypointsSuffix)) fs::remove(entry);
  }
  recording.truncate();
}

void claim(const fs::path& folder, bool overwrite) {
  check_run_folder(folder, overwrite);
  try {
    fs::create_directories(folder);
    if (overwrite) {
      remove_earlier_run(folder);
    } else {
      const OpenFile claimed(folder / kRecordingFile, O_CREAT | O_EXCL);
    }
  } catch (const std::system_error& error) {
    if (error.code() == std::errc::file_exists && fs::is_directory(folder)) refuse_as_busy(folder);
    refuse_as_unwritable(folder, error.code());
  }
}

}  // namespace

void check_run_folder(const fs::path& folder, bool overwrite) try {
  if (fs::exists(folder / kHostedRunFile)) {
    throw BadInput(fmt::format(
        "{}: its run may still be flying on its hosts; finish it with `ergoswarm attach`, with "
        "--stop to end it now, or choose another folder",
        folder.string()));
  }
  if (const fs::path keys = folder / kOperatorBundleFile;
      fs::exists(keys) && !is_of_local_run(keys)) {
    throw BadInput(fmt::format(
        "{}: its {} may be the only way to command a deployed swarm; choose another folder, or "
        "delete that file if the swarm is gone",
        folder.string(), kOperatorBundleFile));
  }
  if (!overwrite) require_no_earlier_run(folder);
} catch (const fs::filesystem_error& error) {
  refuse_as_unwritable(folder, error.code());
}

fs::path prepare_run_folder(const fs::path& folder, std::string_view resolved_yaml,
                            bool overwrite) {
  claim(folder, overwrite);
  fs::path recording = folder / kRecordingFile;
  try {
    write_file(folder / kResolvedMissionFile, resolved_yaml);
  } catch (const std::system_error&) {
    std::error_code ignored;
    fs::remove(recording, ignored);
    throw;
  }
  return recording;
}

fs::path make_numbered_folder(const fs::path& parent, std::string_view stem) {
  std::error_code error;
  fs::create_directories(parent, error);
  if (error) refuse_as_unwritable(parent, error);
  for (int number = 1;; ++number) {
    fs::path folder = parent / fmt::format("{}-{}", stem, number);
    if (fs::create_directory(folder, error)) return folder;
    if (error && error != std::errc::file_exists) refuse_as_unwritable(parent, error);
  }
}

void refuse_as_unwritable(const fs::path& folder, std::error_code error) {
  throw BadInput(fmt::format("{}: {}; expected a folder that can be written to", folder.string(),
                             error.message()));
}

}  // namespace ergoswarm
