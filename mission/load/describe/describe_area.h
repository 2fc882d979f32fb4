#pragma once

#include <string>
#include <vector>

#include "ergoswarm/planner/box.h"
#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

struct AreaFigures {
  /// Of all the free ground, whether or not an agent can reach it.
  double area_m2 = 0;
  Point centroid;
  double reachable_m2 = 0;
};

[[nodiscard]] AreaFigures area_figures(const v1::Mission& mission);

/// For people: the box, the files, the free ground and the place on the Earth.
[[nodiscard]] std::vector<std::string> area_lines(const v1::Mission& mission);

/// One line for each agent that does not start on free ground.
[[nodiscard]] std::vector<std::string> stray_start_lines(const v1::Mission& mission);

/// "lat 47.397690, lon 8.545977". The mission must be on the Earth.
[[nodiscard]] std::string place_words(const v1::Mission& mission, const Point& point);

}  // namespace ergoswarm
