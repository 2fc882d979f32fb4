#pragma once

#include <string>
#include <vector>

#include "ergoswarm/report/recording.h"
#include "ergoswarm/report/scoring/energy/energy_audit.h"
#include "ergoswarm/report/scoring/history.h"
#include "ergoswarm/report/scoring/task_log.h"
#include "ergoswarm/report/summary.h"

namespace ergoswarm {

/// Every figure that follows from a recording.
struct Analysis {
  struct Note {
    double time_s = 0;
    std::string text;
  };

  RunSummary summary;
  /// It refers into the recording.
  TaskLog tasks;
  bool has_battery = false;
  History metric;
  History disagreement;
  History separation;
  History clearance;
  History sensed;
  History probability_seen;
  History localisation_error;
  EnergyColumns columns;
  /// In order of time.
  std::vector<Note> notes;
};

[[nodiscard]] Analysis analyse(const Recording& recording);

}  // namespace ergoswarm
