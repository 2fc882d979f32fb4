#pragma once

#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "ergoswarm/agent/vehicle/real/fence_watch.h"
#include "ergoswarm/agent/vehicle/real/preflight.h"
#include "ergoswarm/mission/model/scenario.h"

namespace ergoswarm {

/// Stands between a mind and its real vehicle: the flight's stages, and the failsafe ladder of
/// docs/flying.md. It does no I/O, and needs nothing from the mind to bring the vehicle down. Times
/// are seconds on a steady clock.
class Pilot {
 public:
  /// A command from the operator. It is acted on at once, or never.
  struct Permit {
    bool to_take_off = false;
    /// To take back a vehicle that has been released.
    bool to_take_over = false;
  };

  /// What the mind wants in one step.
  struct Wish {
    enum class Errand { kCover, kPause, kReturn, kLand };

    Point velocity = Point::Zero();
    Errand errand = Errand::kPause;
    /// Why it returns or lands.
    std::string reason;
    Permit permit;
    std::shared_ptr<const Terrain> terrain;
    /// Who is in the way of a takeoff. Empty if nobody is.
    std::string crowding;
  };

  struct Report {
    v1::VehicleStatus status;
    /// Brought up to the time of the report. Absent until there has been a fix.
    std::optional<State> state;
    std::optional<double> height_m;
    std::optional<Point> home;
    std::optional<double> charge;
    /// Why it should come home, whatever its orders. Empty if it need not.
    std::string must_return;
    /// Whether the vehicle would be any the worse for the agent's end.
    bool needs_agent = false;
  };

  /// Keeps references to the scenario and the craft.
  Pilot(const Scenario& scenario, std::uint32_t agent, Craft& craft, bool takes_off_unasked,
        double now);

  void ask(double now, Wish wish);

  /// Call it about ten times a second.
  void tick(double now);

  /// Leaves the vehicle to its autopilot, for good. Keep calling tick() until has_left().
  void leave() { must_leave_ = true; }
  [[nodiscard]] bool has_left() const { return must_leave_ && !is_in_command(); }

  /// As of the last tick().
  [[nodiscard]] Report report(double now) const;

 private:
  enum class Phase { kParked, kTakingOff, kTakingOver, kFlying, kLanding, kHandingOver, kReleased };

  /// A reason, and whether it is bad news.
  struct Cause {
    std::string text;
    bool is_alarm = false;
  };

  [[nodiscard]] bool is_in_command() const {
    return phase_ != Phase::kParked && phase_ != Phase::kReleased;
  }
  void enter(double now, Phase phase, Cause cause);
  void begin(double now, Phase phase, Craft::Manoeuvre manoeuvre, Cause cause);
  void land(double now, Cause cause) {
    begin(now, Phase::kLanding, Craft::Manoeuvre::kLand, std::move(cause));
  }
  void release(double now, std::string reason);

  void wait_on_ground(double now, const Permit& permit);
  void stand_by(double now, const Permit& permit);
  void pursue(double now);
  void recover(double now, const std::string& failure);
  void fly(double now);
  void hand_over(double now);
  [[nodiscard]] std::string reason_to_hold(double now) const;
  [[nodiscard]] std::optional<Cause> reason_to_land(double now);

  void describe_ground(double now, v1::VehicleStatus& status) const;
  void describe_flight(v1::VehicleStatus& status) const;

  const Scenario& scenario_;
  const v1::Member& member_;
  Craft& craft_;
  bool takes_off_unasked_;
  BatteryGauge gauge_;
  FenceWatch fence_;
  Wish wish_;
  double asked_at_s_ = -HUGE_VAL;
  bool must_leave_ = false;

  Craft::Sight sight_;
  double heard_at_s_;
  Phase phase_ = Phase::kParked;
  /// Why it is in that phase.
  Cause cause_;
  Craft::Manoeuvre manoeuvre_ = Craft::Manoeuvre::kLand;
  /// What the manoeuvre is at.
  std::string doing_;

  std::vector<v1::VehicleStatus::Check> checks_;
  bool is_ready_ = false;
  /// When that last changed.
  double readiness_since_s_;

  /// Empty unless it holds.
  std::string holds_for_;
  double moved_at_s_ = 0;
  /// It lasts until the vehicle has landed, as a battery seems to recover under a lighter load.
  std::string must_return_;
};

}  // namespace ergoswarm
