#include "ergoswarm/agent/vehicle/mavlink/mavlink_craft.h"

#include <algorithm>
#include <array>
#include <utility>

#include <fmt/format.h>

#include "ergoswarm/agent/vehicle/mavlink/dialect.h"
#include "ergoswarm/mission/model/area/earth.h"

namespace ergoswarm::mavlink {
namespace {

constexpr Heartbeat kCompanionHeartbeat{
    .type = 18, .autopilot = 8, .system_status = Heartbeat::kActive};

// Four rotors, coaxial, helicopter, six, eight, three, twelve, ten, and any number.
constexpr auto kRotorcraft = std::to_array<std::uint8_t>({2, 3, 4, 13, 14, 15, 29, 35, 43});

LatLon place_of(const auto& message) {
  return {message.latitude_e7 * 1e-7, message.longitude_e7 * 1e-7};
}

Point level(const Spot& spot) { return {spot.x(), spot.y(), 0}; }

// With only velocities to follow, PX4 sinks.
double climb_mps(double shortfall_m) {
  constexpr double kGainPerS = 0.7;
  constexpr double kFastestDescentMps = 1;
  constexpr double kFastestClimbMps = 2;
  return std::clamp(kGainPerS * shortfall_m, -kFastestDescentMps, kFastestClimbMps);
}

}  // namespace

// An autopilot chases a distant setpoint much harder than the plan expects. One that is only a
// second's acceleration ahead gives about the member's max_accel.
MavlinkCraft::MavlinkCraft(const Scenario& scenario, std::uint32_t agent,
                           std::optional<Signer> signer)
    : earth_(scenario.mission().area().earth()),
      member_(scenario.member(agent)),
      most_lead_mps_(member_.max_speed_mps() / scenario.dynamics(agent).braking_time()),
      codec_(std::move(signer)),
      autopilot_(static_cast<std::uint8_t>(member_.vehicle().system())) {}

bool MavlinkCraft::receive(double now, std::string_view bytes) {
  const std::uint64_t forgeries = codec_.forgeries();
  bool is_its_own = false;
  for (const Frame& frame : codec_.read(now, bytes)) {
    if (!autopilot_.hear(now, frame)) continue;
    is_its_own = true;
    const auto* const ack = std::get_if<CommandAck>(&frame.message);
    if (ack == nullptr) continue;
    const Sender asker{ack->target_system, ack->target_component};
    if (asker != self() && asker != Sender()) continue;
    streams_.hear(*ack);
    if (procedure_) procedure_->hear(*ack);
  }
  if (codec_.forgeries() != forgeries) forged_at_s_ = now;
  return is_its_own;
}

void MavlinkCraft::keep_in_touch(double now) {
  locate();
  if (now - greeted_at_s_ >= 1) {
    greeted_at_s_ = now;
    say(now, kCompanionHeartbeat);
  }
  if (!autopilot_.is_in_contact(now)) return;
  if (const std::optional<CommandLong> request =
          streams_.due(now, autopilot_, steered_at_s_.has_value()))
    command(now, *request);
}

void MavlinkCraft::locate() {
  const std::optional<GlobalPosition>& position = autopilot_.position();
  if (!position) return;
  const LatLon place = place_of(*position);
  const Spot north = north_at(earth_, place);
  compass_ << north.y(), north.x(), -north.x(), north.y();
  fix_ = {.state = {.position = level(to_local(earth_, place)),
                    .velocity =
                        level(compass_ * Spot(position->east_cmps, position->north_cmps) / 100)},
          .time_s = autopilot_.position_time_s(),
          .height_m = autopilot_.height_m(),
          .place = fmt::format("{:.5f}, {:.5f}", place.latitude_deg, place.longitude_deg)};
}

Craft::Sight MavlinkCraft::sight(double now) const {
  Sight sight{.silence = silence(now),
              .fix = fix_,
              .battery = autopilot_.battery(now),
              .is_armed = autopilot_.is_armed()};
  if (autopilot_.dialect() == nullptr) return sight;
  sight.awaited = streams_.awaited(now, autopilot_);
  sight.unfitness = unfitness(now);
  sight.usurper = usurper(now);
  sight.is_on_ground = autopilot_.landed_state() == ExtendedState::kOnGround;
  sight.is_deaf = streams_.is_unanswered();
  if (const std::optional<HomePosition>& home = autopilot_.home()) {
    sight.home = level(to_local(earth_, place_of(*home)));
    sight.home_amsl_m = home->amsl_mm * 1e-3;
  }
  return sight;
}

std::string MavlinkCraft::silence(double now) const {
  if (autopilot_.is_in_contact(now)) return "";
  if (now - forged_at_s_ < kLostS) return "what comes is not signed with vehicle.signing_key";
  const std::uint8_t system = autopilot_.sender().system;
  return system == 0 ? "no heartbeat from PX4 or ArduCopter"
                     : fmt::format("no heartbeat from system {}", system);
}

std::string MavlinkCraft::unfitness(double now) const {
  // ArduCopter repeats its reason twice a minute.
  constexpr double kRecentS = 35;
  const Dialect& dialect = *autopilot_.dialect();
  if (const std::optional<std::uint8_t> rival = autopilot_.rival()) {
    return fmt::format("systems {} and {} are both on this link; choose one with vehicle.system",
                       autopilot_.sender().system, *rival);
  }
  if (std::ranges::count(kRotorcraft, autopilot_.airframe()) == 0) {
    return fmt::format("its airframe is of type {}; expected a multirotor", autopilot_.airframe());
  }
  if (autopilot_.is_in_failsafe()) return describe_failsafe(now, autopilot_);
  if (autopilot_.is_ready_to_arm() || std::ranges::count(dialect.unarmable, autopilot_.mode()) > 0)
    return "";
  return fmt::format("{} is not ready to arm{}", dialect.name,
                     autopilot_.warning_since(now - kRecentS));
}

std::string MavlinkCraft::usurper(double now) const {
  if (autopilot_.is_in_failsafe()) return describe_failsafe(now, autopilot_);
  return is_steered() ? lapse(now) : describe_mode_change(autopilot_);
}

// One more setpoint would pull PX4 out of its failsafe before a heartbeat had told of it.
std::string MavlinkCraft::lapse(double now) const {
  constexpr double kLongestGapS = 0.9;
  constexpr double kLongestSilenceS = 1.5;
  const Dialect& dialect = *autopilot_.dialect();
  if (!dialect.misses_setpoints || !steered_at_s_) return "";
  if (now - *steered_at_s_ < kLongestGapS && autopilot_.silence_s(now) < kLongestSilenceS)
    return "";
  return fmt::format("its setpoints broke off, so {} has gone into its own failsafe", dialect.name);
}

void MavlinkCraft::begin(double now, Manoeuvre manoeuvre) {
  procedure_.emplace(now, autopilot_, steps_of(manoeuvre, autopilot_, member_.altitude_m()));
  if (manoeuvre == Manoeuvre::kTakeOff) steered_at_s_.reset();
}

Craft::Progress MavlinkCraft::pursue(double now) {
  Progress progress = procedure_->advance(now, autopilot_);
  if (progress.kind != Progress::kUnderWay) return progress;
  const Step::Setpoints setpoints = procedure_->step().setpoints;
  if (setpoints == Step::Setpoints::kAlways ||
      (setpoints == Step::Setpoints::kWhileSteered && steered_at_s_ && usurper(now).empty())) {
    steer(now, Point::Zero());
  }
  if (const std::optional<CommandLong> due = procedure_->command_due(now)) command(now, *due);
  return progress;
}

void MavlinkCraft::steer(double now, const Point& velocity) {
  Spot wanted = velocity.head<2>();
  double climb = 0;
  if (fix_ && now - fix_->time_s <= kStaleS) {
    climb = climb_mps(member_.altitude_m() - *fix_->height_m);
    const Spot way = wanted.normalized();
    const double headway_mps = std::max(0.0, way.dot(fix_->state.velocity.head<2>()));
    wanted = way * std::min(wanted.norm(), headway_mps + most_lead_mps_);
    wanted = eased(now, wanted);
  }
  setpoint_ = wanted;
  const Eigen::Vector2f east_north = (compass_.transpose() * wanted).cast<float>();
  say(now, Setpoint{.time_boot_ms = static_cast<std::uint32_t>(std::llround(now * 1e3)),
                    .velocity_mps = {east_north.y(), east_north.x(), static_cast<float>(-climb)},
                    .target_system = autopilot_.sender().system,
                    .target_component = Sender::kAutopilot});
  steered_at_s_ = now;
}

// Twice the plan's acceleration makes up for the autopilot's own lag. A stop is never held back.
Spot MavlinkCraft::eased(double now, const Spot& wanted) const {
  if (wanted.isZero() || !steered_at_s_) return wanted;
  const Spot change = wanted - setpoint_;
  return setpoint_ +
         change.normalized() * std::min(change.norm(), 2 * most_lead_mps_ * (now - *steered_at_s_));
}

// If a failsafe has left ArduCopter in Guided, it would keep its last velocity for seconds.
void MavlinkCraft::let_go(double now) {
  if (steered_at_s_ && is_steered() && !autopilot_.dialect()->misses_setpoints) {
    say(now, Setpoint{.target_system = autopilot_.sender().system,
                      .target_component = Sender::kAutopilot});
  }
  steered_at_s_.reset();
}

bool MavlinkCraft::is_steered() const { return autopilot_.mode() == autopilot_.dialect()->steered; }

// A companion belongs to its vehicle's system. As a ground station it would hide the loss of the
// real one.
Sender MavlinkCraft::self() const {
  return {std::max<std::uint8_t>(1, autopilot_.sender().system), Sender::kCompanion};
}

void MavlinkCraft::say(double now, const Message& message) {
  send(codec_.write(now, {self(), message}));
}

void MavlinkCraft::command(double now, CommandLong command) {
  command.target_system = autopilot_.sender().system;
  command.target_component = Sender::kAutopilot;
  say(now, command);
}

}  // namespace ergoswarm::mavlink
