#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "ergoswarm/planner/dynamics/dynamics.h"
#include "ergoswarm/planner/space/free_space.h"

namespace ergoswarm {

struct Hazard;

/// A control barrier function, in discrete time and on backup sets. The barrier h is the gap
/// between the vehicle's refuge and a wall or a neighbour's refuge, less a margin. A command passes
/// if h(x⁺) ≥ γ · h(x) for every one, with γ < 1, and if its own way is clear. Giving way keeps the
/// vehicle in its refuge, so once h ≥ 0 there is always a safe command, whatever neighbours that
/// follow the same rule do.
class SafetyFilter {
 public:
  struct Options {
    /// Seconds for which each command is held. A fixed wing must turn under 90° in one.
    double time_step = 0.1;
    /// Metres to keep from walls.
    double clearance = 0;
    /// The most by which the vehicle can be off its track, and its sensed position off the truth.
    double position_error = 0;
    /// The seconds within which neighbours usually hear of a move. Give all the same. For so long
    /// after a fixed wing was heard, it is taken to keep the same circle; in return each switches
    /// only where the others cannot get in that time.
    double notice = 0;
    /// Parts vehicles that are on one spot. Give each its own.
    std::uint64_t seed = 0;
  };

  /// Another vehicle that filters its commands, as last heard of.
  struct Neighbour {
    const Dynamics* dynamics = nullptr;
    State state;
    /// Its refuge() at the time.
    int refuge = 0;
    /// Seconds since then. The margin grows with this as fast as its refuge could move.
    double age = 0;
    /// The part of the age by which the next news is overdue.
    double overdue = 0;
    /// Metres to keep from it.
    double separation = 0;
    double position_error = 0;
  };

  enum class Action {
    kPassed,
    kChanged,
    /// No command is safe. This one leads back to safety by the way that is least in violation.
    kRecovering,
  };

  struct Verdict {
    Point command;
    Action action;
  };

  /// Keeps references to both.
  SafetyFilter(const Dynamics& dynamics, const FreeSpace& space, const Options& options);
  ~SafetyFilter();

  /// Keeps to other walls from now on, and a reference to them.
  void move_to(const FreeSpace& space) {
    space_ = &space;
    is_established_ = false;
  }

  /// A safe command near the wanted one. Where there is a choice it keeps right, which lets
  /// vehicles that meet head on pass. Call it at every step.
  [[nodiscard]] Verdict filter(const State& state, const Point& wanted,
                               std::span<const Neighbour> neighbours = {});

  /// In place of filter(): keeps to the refuge, unless that is in violation.
  [[nodiscard]] Verdict hold(const State& state, std::span<const Neighbour> neighbours = {});

  /// Which of the vehicle's refuges is open after the last command.
  [[nodiscard]] int refuge() const { return refuge_; }

  /// Beyond this distance from where it was heard, a neighbour cannot matter.
  [[nodiscard]] double reach(const Neighbour& neighbour) const;

 private:
  [[nodiscard]] Verdict decide(const State& state, const std::optional<Point>& wanted,
                               std::span<const Neighbour> neighbours);
  [[nodiscard]] Verdict choose(const State& state, const std::optional<Point>& wanted,
                               std::span<const Neighbour> neighbours);
  void survey(const State& state, std::span<const Neighbour> neighbours);
  [[nodiscard]] bool is_breached() const;
  [[nodiscard]] std::optional<int> refuge_after(const State& state, const State& next,
                                                const Stretch<Point>& way) const;
  [[nodiscard]] bool admit(const State& state, const Point& command);
  [[nodiscard]] std::optional<Point> towards(const State& state, const Point& command);
  [[nodiscard]] Point nearest_admitted(const State& state, const Point& wanted);
  [[nodiscard]] Point recover(const State& state, std::span<const Neighbour> neighbours);
  void open_widest_refuge(const State& state, std::span<const Neighbour> neighbours);

  const Dynamics& dynamics_;
  const FreeSpace* space_;
  Options options_;
  /// Room for a step's curve and for rounding.
  double slack_;
  /// A unit vector of this vehicle's own.
  Point leaning_;
  /// The share of a separation that it adds to its margin. In a jam, the shyer make way.
  double shyness_;
  /// Of its refuge, fading over the time that neighbours take to hear of it.
  double recent_travel_ = 0;
  /// Whether it has been clear of everything, errors included, since it started or last recovered.
  bool is_established_ = false;
  int refuge_ = 0;
  std::vector<Hazard> hazards_;
};

}  // namespace ergoswarm
