#include "ergoswarm/agent/vehicle/real/pilot.h"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "ergoswarm/mission/model/real/real_vehicles.h"
#include "ergoswarm/mission/model/vehicles.h"

namespace ergoswarm {
namespace {

using Errand = Pilot::Wish::Errand;
using Manoeuvre = Craft::Manoeuvre;

constexpr double kLongestHoldS = 10;

FenceWatch fence_watch_for(const Scenario& scenario, std::uint32_t agent) {
  const Dynamics& dynamics = scenario.dynamics(agent);
  const double slack_m =
      position_error(scenario.mission(), scenario.member(agent)) + 0.1 * dynamics.max_speed();
  // Twice the way to a stop, or a whole turn, and a second's delay.
  return {slack_m, slack_m + dynamics.max_speed() * (dynamics.braking_time() + 1) +
                       2 * dynamics.loiter_radius()};
}

std::string battery_text(const BatteryGauge& gauge) {
  return fmt::format("its battery is down to {:.0f}%", gauge.charge().value_or(0) * 100);
}

}  // namespace

Pilot::Pilot(const Scenario& scenario, std::uint32_t agent, Craft& craft, bool takes_off_unasked,
             double now)
    : scenario_(scenario),
      member_(scenario.member(agent)),
      craft_(craft),
      takes_off_unasked_(takes_off_unasked),
      gauge_(member_),
      fence_(fence_watch_for(scenario, agent)),
      wish_{.terrain = scenario.task()->terrain},
      sight_(craft.sight(now)),
      heard_at_s_(now),
      readiness_since_s_(now) {}

void Pilot::ask(double now, Wish wish) {
  if (wish.terrain != wish_.terrain) fence_.reset();
  // Steps may come faster than ticks. A permit waits for the next, unless the order has changed.
  if (wish.errand == wish_.errand && !wish.permit.to_take_off && !wish.permit.to_take_over)
    wish.permit = wish_.permit;
  wish_ = std::move(wish);
  asked_at_s_ = now;
}

void Pilot::tick(double now) {
  craft_.keep_in_touch(now);
  sight_ = craft_.sight(now);
  gauge_.update(now, sight_.battery, sight_.is_armed);
  const Permit permit = std::exchange(wish_.permit, {});

  // Its mode is not known, so any command might override a pilot.
  if (!sight_.silence.empty()) {
    is_ready_ = false;
    moved_at_s_ = now;
    fence_.reset();
    if (must_leave_ && is_in_command())
      enter(now, Phase::kReleased, {"it could not be handed over", true});
    return;
  }
  heard_at_s_ = now;
  if (phase_ == Phase::kParked) wait_on_ground(now, permit);
  if (phase_ == Phase::kReleased) stand_by(now, permit);
  if (phase_ == Phase::kFlying) fly(now);
  if (is_in_command() && phase_ != Phase::kFlying) pursue(now);
}

void Pilot::enter(double now, Phase phase, Cause cause) {
  phase_ = phase;
  cause_ = std::move(cause);
  holds_for_.clear();
  moved_at_s_ = readiness_since_s_ = now;
  is_ready_ = false;
  fence_.reset();
  if (phase == Phase::kParked) {
    must_return_.clear();
    checks_ = preflight_checks({scenario_.mission(), member_, wish_.terrain->space(), sight_,
                                gauge_, wish_.crowding, now});
  }
}

void Pilot::begin(double now, Phase phase, Manoeuvre manoeuvre, Cause cause) {
  enter(now, phase, std::move(cause));
  manoeuvre_ = manoeuvre;
  craft_.begin(now, manoeuvre);
}

void Pilot::release(double now, std::string reason) {
  craft_.let_go(now);
  enter(now, sight_.is_armed ? Phase::kReleased : Phase::kParked, {std::move(reason), true});
}

void Pilot::wait_on_ground(double now, const Permit& permit) {
  // So that the report is seen first.
  constexpr double kNoticeS = 1;
  if (sight_.is_armed) {
    takes_off_unasked_ = false;
    return release(now, "it is armed, and not by this agent");
  }
  checks_ = preflight_checks(
      {scenario_.mission(), member_, wish_.terrain->space(), sight_, gauge_, wish_.crowding, now});
  const bool is_ready =
      sight_.awaited.empty() && std::ranges::all_of(checks_, &v1::VehicleStatus::Check::has_passed);
  if (std::exchange(is_ready_, is_ready) != is_ready) readiness_since_s_ = now;

  const bool is_due = takes_off_unasked_ && is_ready && now - readiness_since_s_ >= kNoticeS;
  if ((!permit.to_take_off && !is_due) || must_leave_ || wish_.errand != Errand::kCover) return;
  if (!is_ready) {
    cause_ = {"it was not ready when told to take off", true};
    return;
  }
  takes_off_unasked_ = false;
  begin(now, Phase::kTakingOff, Manoeuvre::kTakeOff, {});
}

void Pilot::stand_by(double now, const Permit& permit) {
  if (!sight_.is_armed)
    return enter(now, Phase::kParked, {"landed by other hands: " + cause_.text, cause_.is_alarm});
  if (!permit.to_take_over || must_leave_) return;
  if (wish_.errand == Errand::kLand) return land(now, {wish_.reason});
  if (sight_.is_on_ground) {
    cause_ = {"it is armed on the ground; disarm it, and then send takeoff", true};
    return;
  }
  if (sight_.has_fresh_fix(now)) return begin(now, Phase::kTakingOver, Manoeuvre::kTakeOver, {});
  cause_ = {"it cannot be taken over without a fix", true};
}

void Pilot::pursue(double now) {
  const Craft::Progress progress = craft_.pursue(now);
  if (progress.kind == Craft::Progress::kOverridden) return release(now, progress.reason);
  if (progress.kind == Craft::Progress::kFailed) return recover(now, progress.reason);
  if (progress.kind == Craft::Progress::kDone) {
    if (phase_ == Phase::kLanding)
      return enter(now, Phase::kParked, {"landed: " + cause_.text, cause_.is_alarm});
    if (phase_ == Phase::kHandingOver) return enter(now, Phase::kReleased, cause_);
    enter(now, Phase::kFlying, {});
    return craft_.steer(now, Point::Zero());
  }
  doing_ = progress.reason;
  if (must_leave_ && phase_ != Phase::kHandingOver) return hand_over(now);
  const bool is_called_off =
      wish_.errand == Errand::kLand || (wish_.errand != Errand::kCover && !sight_.is_armed);
  if (phase_ == Phase::kTakingOff && is_called_off) land(now, {"its takeoff was called off"});
}

void Pilot::recover(double now, const std::string& failure) {
  if (manoeuvre_ == Manoeuvre::kTakeOff && sight_.is_armed) return land(now, {failure, true});
  if (manoeuvre_ != Manoeuvre::kBeginReturn) return release(now, failure);
  begin(now, Phase::kHandingOver, Manoeuvre::kBeginLanding,
        {"it is left to land, as " + failure, true});
}

void Pilot::fly(double now) {
  if (!sight_.is_armed) return release(now, "it disarmed in flight");
  if (!sight_.usurper.empty()) return release(now, sight_.usurper);
  if (must_leave_) return hand_over(now);
  holds_for_ = reason_to_hold(now);
  if (holds_for_.empty()) moved_at_s_ = now;
  if (std::optional<Cause> cause = reason_to_land(now)) return land(now, std::move(*cause));
  if (must_return_.empty() && gauge_.is_down_to(gauge_.return_level()))
    must_return_ = battery_text(gauge_);
  craft_.steer(now, holds_for_.empty() ? wish_.velocity : Point::Zero());
}

// The autopilot's own return is a straight line at a height of its own choosing. It knows nothing
// of keep-outs, or of other drones' layers.
void Pilot::hand_over(double now) {
  const bool is_alone = std::ranges::count_if(scenario_.mission().agents(), is_drone) == 1;
  const bool may_return =
      phase_ == Phase::kFlying && is_drone(member_) && is_alone && sight_.home &&
      sight_.has_fresh_fix(now) && !gauge_.is_down_to(gauge_.landing_level()) &&
      wish_.terrain->space().clearance(sight_.fix->state.position, *sight_.home) >
          scenario_.mission().safety().clearance_m();
  begin(now, Phase::kHandingOver, may_return ? Manoeuvre::kBeginReturn : Manoeuvre::kBeginLanding,
        {may_return ? "it is left to fly home by itself" : "it is left to land where it is"});
}

std::string Pilot::reason_to_hold(double now) const {
  const double lifetime_s = std::max(0.5, 3 * scenario_.mission().time_step_s());
  if (!sight_.has_fresh_fix(now)) return "its position is stale";
  return now - asked_at_s_ > lifetime_s || !wish_.velocity.allFinite() ? "its planner has stalled"
                                                                       : "";
}

std::optional<Pilot::Cause> Pilot::reason_to_land(double now) {
  if (gauge_.is_down_to(gauge_.landing_level())) return Cause{battery_text(gauge_), true};
  if (now - moved_at_s_ > kLongestHoldS) return Cause{holds_for_, true};
  if (sight_.has_fresh_fix(now) &&
      fence_.is_beyond_recovery(now,
                                -wish_.terrain->space().clearance(sight_.fix->state.position))) {
    return Cause{"it is outside the free area, and not coming back", true};
  }
  if (wish_.errand == Errand::kLand) return Cause{wish_.reason};
  return std::nullopt;
}

Pilot::Report Pilot::report(double now) const {
  // An agent waits so long for a lost vehicle before it may end.
  constexpr double kLongestSearchS = 30;
  Report report{.home = sight_.home,
                .charge = gauge_.charge(),
                .must_return = must_return_,
                .needs_agent = is_in_command() && now - heard_at_s_ < kLongestSearchS};
  if (sight_.fix) {
    report.state = sight_.fix->state;
    report.state->position +=
        report.state->velocity * std::clamp(now - sight_.fix->time_s, 0.0, Craft::kStaleS);
    report.height_m = sight_.fix->height_m;
  }
  report.status.set_has_position(sight_.fix.has_value());
  if (sight_.home_amsl_m)
    report.status.set_layer_amsl_m(*sight_.home_amsl_m + member_.altitude_m());
  if (phase_ == Phase::kParked) {
    describe_ground(now, report.status);
  } else {
    describe_flight(report.status);
  }
  return report;
}

}  // namespace ergoswarm
