#include "ergoswarm/report/report.h"

#include <nlohmann/json.hpp>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/report/export/earth_tracks.h"
#include "ergoswarm/report/export/trajectories.h"
#include "ergoswarm/report/files/atomic_file.h"
#include "ergoswarm/report/files/run_folder.h"
#include "ergoswarm/report/html/path_frames.h"
#include "ergoswarm/report/html/run_page.h"
#include "ergoswarm/report/json/summary_json.h"
#include "ergoswarm/report/recording.h"
#include "ergoswarm/report/scoring/analysis.h"

namespace ergoswarm {

RunSummary write_report(const std::filesystem::path& folder) {
  const Recording recording(folder / kRecordingFile);
  Analysis analysis = analyse(recording);
  RunSummary& summary = analysis.summary;

  const v1::Mission& mission = recording.mission();
  const bool on_the_earth = mission.area().has_earth();
  TrajectoryLines lines(mission, analysis.has_battery);
  PathFrames paths(mission, summary.end_s);
  ThinnedPaths tracks(track_tolerance_m(mission));
  std::vector<std::vector<Point>> planned(summary.solve && on_the_earth ? mission.agents_size()
                                                                        : 0);
  AtomicFile trajectories(folder / kTrajectoriesFile);
  trajectories.write(lines.header());
  recording.replay({.row = [&](const v1::Telemetry& row) {
    trajectories.write(lines.line(row));
    paths.add(row);
    if (!planned.empty()) planned[row.agent()].push_back(to_point(row.position()));
    if (on_the_earth)
      tracks.add(row,
                 row.has_height_m()
                     ? row.height_m() - mission.agents(static_cast<int>(row.agent())).altitude_m()
                     : 0);
  }});
  trajectories.commit();
  if (summary.complete) summary.waypoint_files = write_waypoint_files(mission, planned, folder);

  if (on_the_earth) {
    write_earth_tracks(mission, tracks.finish(), folder / kGeoJsonFile, folder / kKmlFile);
  } else {
    for (const std::string_view stale : {kGeoJsonFile, kKmlFile})
      std::filesystem::remove(folder / stale);
  }

  write_file(folder / kPageFile, run_page(recording.header(), analysis, paths));
  write_file(folder / kSummaryFile, summary_json(recording.header(), summary).dump(2) + '\n');
  return summary;
}

}  // namespace ergoswarm
