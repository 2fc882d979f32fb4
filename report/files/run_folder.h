#pragma once

#include <filesystem>
#include <string_view>
#include <system_error>

namespace ergoswarm {

inline constexpr std::string_view kRecordingFile = "recording.bin";
/// Not mission.yaml, which is what users call their own.
inline constexpr std::string_view kResolvedMissionFile = "mission.resolved.yaml";
inline constexpr std::string_view kTrajectoriesFile = "trajectories.csv";
inline constexpr std::string_view kSummaryFile = "summary.json";
inline constexpr std::string_view kPageFile = "report.html";
/// These two only for a run on the Earth.
inline constexpr std::string_view kGeoJsonFile = "tracks.geojson";
inline constexpr std::string_view kKmlFile = "tracks.kml";
/// Ends the name of the file that an offline plan on the Earth has for each vehicle.
inline constexpr std::string_view kWaypointsSuffix = ".waypoints.plan";
/// These two only for a run on hosts. The second is there until the hosts hold nothing of it.
inline constexpr std::string_view kAgentLogFile = "agents.log";
inline constexpr std::string_view kHostedRunFile = "hosts.state";
/// In the folder of a live run or a deployment. It is what `status` and `send` read.
inline constexpr std::string_view kOperatorBundleFile = "operator.bundle";
/// Of the folders that hold a live run's bundles. A launcher that is killed may leave some behind.
inline constexpr std::string_view kLaunchFolderPrefix = ".ergoswarm-launch-";

/// Throws BadInput if the folder holds the keys of a swarm on hosts, or else any of the files above
/// and `overwrite` is false. It changes nothing.
void check_run_folder(const std::filesystem::path& folder, bool overwrite);

/// Claims a folder for a new run, writes the mission into it, and returns the path for the
/// Recorder. Throws BadInput if the folder cannot be written, another run is recording there, or it
/// fails the check above. No file but a run's own is ever touched.
std::filesystem::path prepare_run_folder(const std::filesystem::path& folder,
                                         std::string_view resolved_yaml, bool overwrite);

/// Makes the first of `parent`/`stem`-1, -2, ... that does not exist. Throws BadInput if it cannot.
std::filesystem::path make_numbered_folder(const std::filesystem::path& parent,
                                           std::string_view stem);

/// Throws the BadInput for an output folder that gave this error.
[[noreturn]] void refuse_as_unwritable(const std::filesystem::path& folder, std::error_code error);

}  // namespace ergoswarm
