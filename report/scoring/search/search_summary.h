#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ergoswarm/mission/model/area/earth.h"

// docs/output.md defines the fields.
namespace ergoswarm {

/// A place that an agent gave for something, as people are told it.
struct Whereabouts {
  std::string agent;
  double time_s = 0;
  Spot spot = Spot::Zero();
  /// Absent unless the mission is on the Earth.
  std::optional<LatLon> on_earth;
};

struct ToldFind {
  Whereabouts where;
  double confidence = 1;
  bool is_simulated = false;
};

struct ToldEstimate {
  Whereabouts where;
  double error_m = 0;
  bool is_simulated = false;
};

struct Discoveries {
  /// One for each thing, the earliest first.
  std::vector<ToldFind> finds;
  /// Only in a localisation, once there has been one.
  std::optional<ToldEstimate> estimate;
};

struct SearchSummary {
  struct Hidden {
    Spot start = Spot::Zero();
    std::optional<double> found_s;
  };

  /// Absent in a localisation.
  std::optional<double> probability_seen;
  /// Absent too if the probability seen never reached a half.
  std::optional<double> half_seen_s;
  std::vector<Hidden> hidden;
  Discoveries discoveries;

  /// These two are absent unless there are hidden targets to be found. For the first, their median,
  /// one that was not found counts as the whole run.
  std::optional<double> time_to_find_s;
  std::optional<double> found_share;

  /// The mean distance of the agents' last estimates from the hidden target.
  std::optional<double> localisation_error_m;
};

}  // namespace ergoswarm
