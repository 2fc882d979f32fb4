#pragma once

#include <optional>

#include "ergoswarm/mission/model/orders/instruction.h"
#include "ergoswarm/planner/basis.h"
#include "ergoswarm/proto/gateway.pb.h"

namespace ergoswarm {

/// Keeps a tally of where the team has covered, and of the reported metric for the task in force.
class Scoreboard {
 public:
  /// Keeps a reference to the tally, whose map has so many cells. One that does not fit is emptied.
  Scoreboard(const v1::Mission& mission, int columns, int rows, v1::Tally& tally);

  /// The mission as amended. For a new task the metric begins afresh, as the agents do.
  void set_task(const TaskVersions& versions, const v1::Mission& mission);

  void add(const v1::Telemetry& row, double seconds);

  /// Adds the present metric to its history, which is thinned as it grows.
  void take_reading(double time_s);

 private:
  Basis basis_;
  Basis::Waves waves_;
  int columns_;
  int rows_;
  v1::Tally& tally_;
  /// Absent until the task is known.
  std::optional<Coefficients> target_;
};

}  // namespace ergoswarm
