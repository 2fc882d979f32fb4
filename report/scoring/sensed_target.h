#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "ergoswarm/mission/model/target/target_map.h"
#include "ergoswarm/report/scoring/history.h"
#include "ergoswarm/report/scoring/legs.h"

namespace ergoswarm {

/// The share of the target that has passed within a sensor's radius, along legs between `cover`
/// rows. The target is sampled on a lattice of spots, each of which counts once.
class SensedTarget {
 public:
  [[nodiscard]] static bool applies_to(const v1::Mission& mission);

  /// Keeps a reference to the mission.
  SensedTarget(const v1::Mission& mission, double end_s);

  /// Each agent's rows must come in order.
  void add(const v1::Telemetry& row);

  /// From 0 to 1, up to the end of each slot of the run. The last is the share in all.
  [[nodiscard]] History history() const;

 private:
  // The spots on one axis from `first` up to but not including `end`.
  struct Span {
    int first = 0;
    int end = 0;
  };

  [[nodiscard]] Span spots_between(int axis, double low, double high) const;
  [[nodiscard]] size_t first_word(int y, int z) const;
  [[nodiscard]] size_t first_cell(int y, int z) const;
  [[nodiscard]] bool any_unseen(int y, int z, Span along) const;
  [[nodiscard]] double take_unseen(int y, int z, Span along);
  [[nodiscard]] double sense(const Stretch<Point>& way, double radius_m);

  const v1::Mission& mission_;
  Legs legs_;
  TargetMap map_;
  // Spots on each axis, in a cell of the map and in all.
  std::array<int, 3> per_cell_{1, 1, 1};
  std::array<int, 3> spots_{1, 1, 1};
  Point spacing_ = Point::Ones();
  // A bit for each spot that has mass and is yet to be sensed. Each line along x starts a word.
  std::vector<std::uint64_t> unseen_;
  double whole_mass_ = 0;
  TimeSlots slots_;
  std::array<double, TimeSlots::kCount> mass_in_slot_{};
};

}  // namespace ergoswarm
