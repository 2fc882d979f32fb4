#pragma once

#include <array>
#include <optional>
#include <vector>

#include <Eigen/Geometry>

#include "ergoswarm/mission/model/search/drifters.h"
#include "ergoswarm/planner/search/sensor.h"
#include "ergoswarm/report/scoring/history.h"
#include "ergoswarm/report/scoring/legs.h"

namespace ergoswarm {

/// The chance that a target drawn from the prior would have been found by each time. Particles
/// stand for the prior and drift as the target does, and each keeps its chance of being missed.
class ProbabilitySeen {
 public:
  struct Curve {
    /// From 0 to 1, up to the end of each slot of the run.
    History history;
    /// When it reached a half, which is the median time to find.
    std::optional<double> half_s;
  };

  /// Keeps a reference to the mission.
  ProbabilitySeen(const v1::Mission& mission, double end_s);

  /// Each agent's rows must come in order.
  void add(const v1::Telemetry& row);

  [[nodiscard]] Curve finish();

 private:
  struct Look {
    Stretch<Spot> way;
    double time_s = 0;
    double seconds = 0;
    std::uint32_t agent = 0;
  };

  /// In one tick of the drift.
  struct Particle {
    Spot start;
    Spot shift;
    double missed = 1;
    int index = 0;
  };

  [[nodiscard]] double longest_look_s(std::uint32_t agent) const;
  void take_looks();
  void take(const Look& look);
  void move_to(int tick);
  void sort_into_cells();
  [[nodiscard]] Eigen::Array2i cell_at(const Spot& spot) const;

  const v1::Mission& mission_;
  Legs legs_;
  std::vector<search::Sensor> sensors_;
  Drifters drifters_;
  std::vector<Look> looks_;
  /// For each agent, the place in `looks_` of the one that its next leg may lengthen.
  std::vector<std::optional<size_t>> open_looks_;

  /// Cell by cell, x fastest, by where they are in the middle of the tick.
  std::vector<Particle> particles_;
  /// Where each cell's particles begin, and where the last one's end.
  std::vector<int> cell_starts_;
  Eigen::AlignedBox2d bounds_;
  Eigen::Array2i cells_ = Eigen::Array2i::Ones();
  double cell_m_ = 1;
  /// The farthest that any is from its place in the middle of the tick.
  double stray_m_ = 0;
  int tick_ = 0;
  size_t spent_ = 0;

  TimeSlots slots_;
  /// These two count particles.
  std::array<double, TimeSlots::kCount> seen_in_slot_{};
  double seen_ = 0;
  std::optional<double> half_s_;
};

}  // namespace ergoswarm
