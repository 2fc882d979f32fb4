#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include <Eigen/Geometry>

#include "ergoswarm/mission/load/load.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/report/scoring/safety/safety_audit.h"
#include "ergoswarm/sim/engine/simulation.h"

namespace ergoswarm {

/// A whole simulation of a mission, and what an observer of its telemetry finds.
struct AuditedRun {
  explicit AuditedRun(const std::string& yaml, std::vector<std::string> settings = {})
      : scenario(parse_mission(yaml, "mission.yaml", {.settings = std::move(settings)}).mission) {
    SafetyAudit audit(scenario.mission());
    for (Simulation simulation(scenario); !simulation.finished();) {
      simulation.advance([&](const v1::Telemetry& row) {
        audit.add(row);
        tracks[row.agent()].push_back(to_point(row.position()));
        steps_filtered += row.filter_acted() ? 1 : 0;
      });
    }
    findings = audit.finish();
  }

  /// The least that an agent ranges over any stretch of that many seconds, as a box's diagonal.
  [[nodiscard]] double least_range(std::uint32_t agent, double seconds) const {
    const std::vector<Point>& track = tracks[agent];
    const size_t window = step_at(scenario.mission(), seconds);
    double least = HUGE_VAL;
    for (size_t first = 0; first + window < track.size(); first += 100) {
      Eigen::AlignedBox3d bounds;
      for (size_t i = first; i <= first + window; i += 5) bounds.extend(track[i]);
      least = std::min(least, bounds.diagonal().norm());
    }
    return least;
  }

  /// Of all agents' rows.
  [[nodiscard]] double share_in(const Box& box) const {
    double inside = 0;
    double all = 0;
    for (const std::vector<Point>& track : tracks) {
      inside += std::ranges::count_if(track, [&](const Point& at) { return box.contains(at); });
      all += track.size();
    }
    return inside / all;
  }

  Scenario scenario;
  std::vector<std::vector<Point>> tracks{scenario.team_size()};
  SafetyFindings findings;
  int steps_filtered = 0;
};

}  // namespace ergoswarm
