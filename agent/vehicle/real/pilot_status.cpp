// How a Pilot's state is told to people.
#include <algorithm>
#include <string>
#include <utility>

#include "ergoswarm/agent/vehicle/real/pilot.h"

namespace ergoswarm {
namespace {

using Status = v1::VehicleStatus;

void tell(Status& status, Status::Stage stage, std::string reason, bool is_alarm) {
  status.set_stage(stage);
  status.set_reason(std::move(reason));
  status.set_is_alarm(is_alarm);
}

}  // namespace

// Waiting on the ground harms nothing, so a wait that is overdue goes on, with an alarm.
void Pilot::describe_ground(double now, Status& status) const {
  constexpr double kContactDueS = 15;
  constexpr double kReadinessDueS = 90;
  const double waited_s = now - readiness_since_s_;
  if (!sight_.silence.empty()) {
    return tell(status, Status::STAGE_CONNECT, sight_.silence, now - heard_at_s_ > kContactDueS);
  }
  if (!sight_.awaited.empty()) {
    return tell(status, Status::STAGE_STREAMS, "waiting for " + sight_.awaited,
                waited_s > kContactDueS);
  }
  status.mutable_preflight()->Add(checks_.begin(), checks_.end());
  const auto failed = std::ranges::find(checks_, false, &Status::Check::has_passed);
  if (failed == checks_.end())
    return tell(status, Status::STAGE_READY, cause_.text, cause_.is_alarm);
  const std::string finding = failed->name() + ": " + failed->finding();
  tell(status, Status::STAGE_PREFLIGHT,
       cause_.text.empty() ? finding : cause_.text + "; " + finding,
       cause_.is_alarm || waited_s > kReadinessDueS);
}

void Pilot::describe_flight(Status& status) const {
  if (!sight_.silence.empty()) return tell(status, Status::STAGE_LOST, sight_.silence, true);
  if (phase_ == Phase::kTakingOff) return tell(status, Status::STAGE_TAKEOFF, doing_, false);
  if (phase_ == Phase::kTakingOver) return tell(status, Status::STAGE_TAKEOVER, doing_, false);
  if (phase_ != Phase::kFlying) {
    return tell(status, phase_ == Phase::kLanding ? Status::STAGE_LAND : Status::STAGE_RELEASED,
                cause_.text, cause_.is_alarm);
  }
  if (!holds_for_.empty()) return tell(status, Status::STAGE_HOLD, holds_for_, true);
  const Status::Stage stage =
      wish_.errand == Wish::Errand::kReturn ? Status::STAGE_RETURN : Status::STAGE_FLY;
  if (sight_.is_deaf)
    return tell(status, stage, "its autopilot does not answer, so it may hear no setpoint either",
                true);
  if (fence_.is_breached())
    return tell(status, stage, "it is outside the free area, and steering back", true);
  tell(status, stage, wish_.reason, false);
}

}  // namespace ergoswarm
