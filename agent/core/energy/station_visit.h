#pragma once

#include <cstdint>
#include <optional>

#include "ergoswarm/mission/model/energy/trip.h"
#include "ergoswarm/proto/dock.pb.h"

namespace ergoswarm {

/// One call at one station: the way there, the landing, and the move up to a slot if it had to
/// wait.
class StationVisit {
 public:
  /// Keeps references to the first two.
  StationVisit(const Scenario& scenario, const TripTimer& timer, std::uint32_t agent,
               std::uint64_t seed, std::uint32_t station);

  /// Ignores one that is malformed, or for another station.
  void hear(const v1::DockPermit& permit);

  /// On the mission's axes. Absent if the vehicle should keep still. Unless `may_take_off`, one
  /// that has landed stays so. It keeps a reference into the task, until reroute().
  [[nodiscard]] std::optional<Point> steer(const Task& task, double now, const State& state,
                                           bool may_take_off);
  void reroute() { journey_.reset(); }

  /// If it has to wait, it then lands where it is: teammates may be barring the way to its place.
  void wait_anywhere() { waits_anywhere_ = true; }

  [[nodiscard]] std::uint32_t station() const { return index_; }
  [[nodiscard]] bool has_asked() const { return has_asked_; }
  [[nodiscard]] bool has_landed() const { return has_landed_; }
  [[nodiscard]] bool is_cut_off() const {
    return journey_ && journey_->stage() == Journey::Stage::kCutOff;
  }

  /// Whether it stands in a slot that is its own for all of this step.
  [[nodiscard]] bool may_charge(double now) const;

 private:
  [[nodiscard]] bool is_near(const Task& task, double now, const Point& position) const;
  [[nodiscard]] std::uint32_t wanted_place(double now) const;
  void aim(const Task& task, double now, const Point& position);

  const Scenario& scenario_;
  const TripTimer& timer_;
  std::uint32_t agent_;
  std::uint64_t seed_;
  std::uint32_t index_;
  const Station& station_;
  std::optional<v1::DockPermit> permit_;
  /// The one that it makes for, or stands on.
  std::uint32_t place_ = 0;
  std::optional<Journey> journey_;
  /// When a moving station will be at the journey's goal, and when to choose that again.
  double meets_at_s_ = 0;
  double aims_again_at_s_ = 0;
  bool has_asked_ = false;
  bool has_landed_ = false;
  bool waits_anywhere_ = false;
};

}  // namespace ergoswarm
