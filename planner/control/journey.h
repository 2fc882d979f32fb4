#pragma once

#include <cstdint>
#include <optional>
#include <random>
#include <vector>

#include "ergoswarm/planner/dynamics/dynamics.h"
#include "ergoswarm/planner/space/roadmap.h"

namespace ergoswarm {

/// Takes one vehicle to one place, round obstacles. As with a Controller, only a SafetyFilter makes
/// sure that its commands are clear of walls and other vehicles.
class Journey {
 public:
  struct Options {
    /// Seconds between calls of steer().
    double time_step = 0.1;
    /// Half the width of the narrowest gap that the vehicle can pass. It ends that far from walls.
    double berth = 0;
    /// The most by which its sensed position can be off its track.
    double position_error = 0;
    /// If it can get no nearer, this near will do: other vehicles may have taken the place.
    double near_enough = 0;
    /// Breaks deadlocks. Give each teammate its own.
    std::uint64_t seed = 0;
  };

  enum class Stage {
    kUnderWay,
    kArrived,
    /// No route leads there, and the vehicle is as near as it can get.
    kCutOff,
  };

  /// Keeps references to all three. The roadmap is null if there are no obstacles. A goal that is
  /// in or by a wall is moved to the nearest place with room.
  Journey(const Dynamics& dynamics, const FreeSpace& space, const Roadmap* roadmap,
          const Point& goal, const Options& options);

  /// The velocity to command for the next time step. Absent if the vehicle should keep to its
  /// refuge, as it should from the end of the journey on.
  [[nodiscard]] std::optional<Point> steer(const State& state);

  [[nodiscard]] Stage stage() const { return stage_; }

  /// How long it would take from there, in the wind. Infinite if no route leads to the goal.
  [[nodiscard]] double seconds_from(const Point& position) const;

 private:
  struct Route {
    /// The next one last.
    std::vector<Point> corners;
    /// What the vehicle's stage is at the last corner.
    Stage end = Stage::kArrived;
  };

  [[nodiscard]] Route route_from(const Point& position) const;
  void step_aside(const Point& position);
  void drop_passed_corners(const Point& position);
  [[nodiscard]] bool sees(const Point& from, const Point& to) const;
  [[nodiscard]] bool is_behind_a_wall(const Point& from, const Point& to) const;
  [[nodiscard]] bool has_lost_its_way(const Point& position);
  [[nodiscard]] bool is_stalled(const Point& position);

  const Dynamics& dynamics_;
  const FreeSpace& space_;
  const Roadmap* roadmap_;
  Options options_;
  Point goal_;
  /// A place counts as reached from this far.
  double tolerance_m_;
  std::mt19937_64 random_;
  Stage stage_ = Stage::kUnderWay;
  /// It has no corners if a new one is needed.
  Route route_;
  /// The least that has been left of the present route, and the seconds since that fell.
  double least_left_m_ = 0;
  double stalled_s_ = 0;
  int stalls_ = 0;
  bool saw_next_corner_ = false;
  int ways_lost_ = 0;
};

}  // namespace ergoswarm
