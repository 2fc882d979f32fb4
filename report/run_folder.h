#pragma once

#include <filesystem>
#include <string_view>

namespace ergoswarm {

inline constexpr std::string_view kRecordingFile = "recording.bin";
/// Not mission.yaml, which is what users call their own.
inline constexpr std::string_view kResolvedMissionFile = "mission.resolved.yaml";
inline constexpr std::string_view kTrajectoriesFile = "trajectories.csv";
inline constexpr std::string_view kSummaryFile = "summary.json";
inline constexpr std::string_view kPageFile = "report.html";

/// Claims a folder for a new run, writes the mission into it, and returns the path for the
/// Recorder. Throws BadInput if the folder cannot be written, another run is recording there, or it
/// holds any of the files above and `overwrite` is false. No other file is ever touched.
std::filesystem::path prepare_run_folder(const std::filesystem::path& folder,
                                         std::string_view resolved_yaml, bool overwrite);

}  // namespace ergoswarm
