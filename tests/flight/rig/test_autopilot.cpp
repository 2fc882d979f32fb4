#include "ergoswarm/tests/flight/rig/test_autopilot.h"

#include <algorithm>
#include <cstring>
#include <utility>

namespace ergoswarm {

using namespace mavlink;

std::string in_version_1(const Frame& frame) {
  const Layout layout = layout_of(frame.message);
  std::string bytes = {'\xFE',
                       static_cast<char>(layout.base_length),
                       0,
                       static_cast<char>(frame.sender.system),
                       static_cast<char>(frame.sender.component),
                       static_cast<char>(layout.id)};
  std::visit(
      [&](const auto& held) {
        bytes.append(reinterpret_cast<const char*>(&held), layout.base_length);
      },
      frame.message);
  const std::uint16_t sum = checksum(bytes.substr(1) + static_cast<char>(layout.crc_extra));
  return bytes + static_cast<char>(sum & 0xFF) + static_cast<char>(sum >> 8);
}

std::unique_ptr<TestAutopilot> TestAutopilot::make(const Options& options) {
  auto autopilot =
      options.make == Make::kPx4 ? make_test_px4(options) : make_test_arducopter(options);
  autopilot->reboot();
  return autopilot;
}

// It was switched on somewhere else, and carried to its place.
TestAutopilot::TestAutopilot(const Options& options)
    : options_(options),
      codec_(options.key ? std::optional(Signer(*options.key, 1.8e9)) : std::nullopt) {
  origin_.set_latitude_deg(options.place.latitude_deg + 2e-4 * options.system);
  origin_.set_longitude_deg(options.place.longitude_deg - 3e-4 * options.system);
  const Spot spot = to_local(origin_, options.place);
  position_ = {spot.x(), spot.y(), 0};
  home_ = position_ + Point(2, 0, 0);
}

void TestAutopilot::reboot() {
  uptime_s_ = 0;
  is_armed_ = has_own_failsafe_ = false;
  setpoint_at_s_ = -HUGE_VAL;
  streams_.clear();
  due_s_.clear();
  boot();
}

void TestAutopilot::switch_to(Mode mode) {
  mode_ = mode;
  is_coming_down_ = has_own_failsafe_ = false;
  takeoff_height_m_.reset();
}

void TestAutopilot::receive(std::string_view bytes) {
  for (const Frame& frame : codec_.read(time_s_, bytes)) {
    speaks_version_1_ = false;
    if (frame.sender.system == 255) offences.emplace_back("posed as a ground station");
    if (const auto* command = std::get_if<CommandLong>(&frame.message))
      hear(*command, frame.sender);
    if (const auto* setpoint = std::get_if<Setpoint>(&frame.message)) hear(*setpoint);
  }
}

void TestAutopilot::hear(const CommandLong& command, Sender sender) {
  if (command.target_system != options_.system) return;
  if (command.command != CommandLong::kSetInterval) commands.push_back(command);
  const bool is_ignored = std::ranges::count(faults.ignored_commands, command.command) > 0;
  // Answers to others come over the same link.
  say(CommandAck{.command = command.command,
                 .result = Result::kDenied,
                 .target_system = 255,
                 .target_component = 190});
  say(CommandAck{.command = command.command,
                 .result = is_ignored ? Result::kAccepted : obey(command),
                 .target_system = sender.system,
                 .target_component = sender.component});
}

void TestAutopilot::hear(const Setpoint& setpoint) {
  if (setpoint.target_system != options_.system) return;
  ++setpoints;
  const Point velocity(setpoint.velocity_mps[1], setpoint.velocity_mps[0],
                       -setpoint.velocity_mps[2]);
  if (setpoint.ignored != 3527 || setpoint.frame != 1 || !velocity.allFinite()) {
    offences.emplace_back("sent more than a plain velocity");
    return;
  }
  setpoint_ = velocity;
  setpoint_at_s_ = uptime_s_;
  follow_setpoint();
}

TestAutopilot::Result TestAutopilot::obey(const CommandLong& command) {
  switch (command.command) {
    case 511:
      streams_[static_cast<std::uint32_t>(command.parameters[0])] = command.parameters[1] * 1e-6;
      return Result::kAccepted;
    case 400:
      return arm(command);
    case 176:
      return set_mode(command);
    case 22:
      return take_off(command);
    case 21:
    case 20:
      switch_to(command.command == 21 ? Mode::kLand : Mode::kReturn);
      return Result::kAccepted;
    default:
      return Result::kUnsupported;
  }
}

TestAutopilot::Result TestAutopilot::arm(const CommandLong& command) {
  if (command.parameters[1] != 0) offences.emplace_back("skipped the safety checks");
  if (command.parameters[0] == 0) {
    if (!is_airborne()) disarm();
    if (is_armed_) offences.emplace_back("tried to disarm in flight");
    return is_armed_ ? refusal() : Result::kAccepted;
  }
  if (is_armed_) return Result::kAccepted;
  if (!may_arm()) return refusal();
  is_armed_ = true;
  has_flown_ = false;
  idle_s_ = 0;
  home_ = position_;
  return Result::kAccepted;
}

void TestAutopilot::disarm() {
  takeoff_height_m_.reset();
  if (std::exchange(is_armed_, false)) on_disarmed();
}

std::vector<std::string> TestAutopilot::advance(double seconds) {
  time_s_ += seconds;
  uptime_s_ += seconds;
  move(seconds);
  talk();
  return std::exchange(outgoing_, {});
}

double TestAutopilot::climb_to(double height_m, double fastest_mps) const {
  return std::clamp(height_m - position_.z(), -fastest_mps, fastest_mps);
}

// Its own return is a straight line, whatever is in the way.
Point TestAutopilot::aim() {
  Point guided = guide();
  if (!is_armed_) return {0, 0, -10};
  if (mode_ != Mode::kReturn && mode_ != Mode::kLand) return guided;
  const Spot way = (home_ - position_).head<2>();
  is_coming_down_ = is_coming_down_ || mode_ == Mode::kLand || way.norm() < 0.3;
  if (is_coming_down_) return {0, 0, position_.z() > 10 ? -1.5 : -options_.landing_mps};
  if (position_.z() < return_height_m_ - 1) return {0, 0, 2.5};
  const Spot level = way / std::max(2.0, way.norm() / 5);
  return {level.x(), level.y(), 0};
}

void TestAutopilot::move(double seconds) {
  constexpr double kGainPerS = 1.8;
  const double most_accel = options_.make == Make::kPx4 ? 5 : 2.5;
  const Point accel = kGainPerS * (aim() - velocity_);
  velocity_ += seconds * accel / std::max(1.0, accel.norm() / most_accel);
  if (!is_airborne() && velocity_.z() <= 0) velocity_.setZero();
  position_ += seconds * velocity_;
  if (is_airborne()) position_.head<2>() += seconds * faults.drift_mps;
  position_.z() = std::max(0.0, position_.z());

  if (is_airborne() && !std::exchange(has_flown_, true)) ++takeoffs;
  idle_s_ = is_airborne() ? 0 : idle_s_ + seconds;
  if (idle_s_ > (has_flown_ ? 2 : 10)) disarm();
}

bool TestAutopilot::is_due(std::uint32_t slot, double period_s) {
  double& due_s = due_s_.try_emplace(slot, uptime_s_).first->second;
  if (uptime_s_ < due_s) return false;
  due_s = std::max(due_s + period_s, uptime_s_ + period_s / 2);
  return true;
}

// A change of mode shows only in the next heartbeat. Those of a gimbal and a ground station come
// first.
void TestAutopilot::talk() {
  for (const auto& [id, period_s] : streams_) {
    if (is_due(id, period_s)) report(id);
  }
  if (uptime_s_ < 1 || !is_due(0, 1)) return;
  Heartbeat own = heartbeat();
  say_as({options_.system, 154}, Heartbeat{.custom_mode = 5,
                                           .type = 26,
                                           .autopilot = own.autopilot,
                                           .base_mode = 129,
                                           .system_status = 5});
  say_as({255, 1}, Heartbeat{.type = 6, .autopilot = 8, .base_mode = 192, .system_status = 4});
  own.type = 2;
  own.base_mode = is_armed_ ? 129 : 1;
  own.system_status = faults.is_in_failsafe || has_own_failsafe_ ? 5 : is_armed_ ? 4 : 3;
  say(own);
}

void TestAutopilot::report(std::uint32_t id) {
  const auto percent = static_cast<std::int8_t>(faults.battery_percent);
  if (id == 1) say(status());
  if (id == 147) say(BatteryStatus{.current_ca = -1, .percent = percent});
  if (id == 33 && !faults.withholds_position) {
    if (!faults.repeats_position) last_position_ = global_position();
    say(last_position_);
  }
  if (id == 242 && uptime_s_ >= options_.armable_after_s / 2) {
    const LatLon home = to_earth(origin_, home_.head<2>());
    say(HomePosition{static_cast<std::int32_t>(std::lround(home.latitude_deg * 1e7)),
                     static_cast<std::int32_t>(std::lround(home.longitude_deg * 1e7)),
                     static_cast<std::int32_t>((options_.ground_amsl_m + home_.z()) * 1e3),
                     {static_cast<float>(home_.y()), static_cast<float>(home_.x()), 0},
                     {NAN, NAN, NAN, NAN}});
  }
  if (id == 245) {
    const int aloft = takeoff_height_m_ ? 3 : is_coming_down_ ? 4 : 2;
    say(ExtendedState{.landed_state = static_cast<std::uint8_t>(is_airborne() ? aloft : 1)});
  }
}

GlobalPosition TestAutopilot::global_position() const {
  GlobalPosition position{.time_boot_ms = static_cast<std::uint32_t>(uptime_s_ * 1e3)};
  if (uptime_s_ < options_.armable_after_s / 4) return position;
  position.latitude_e7 = static_cast<std::int32_t>(std::lround(place().latitude_deg * 1e7));
  position.longitude_e7 = static_cast<std::int32_t>(std::lround(place().longitude_deg * 1e7));
  position.amsl_mm = static_cast<std::int32_t>((options_.ground_amsl_m + position_.z()) * 1e3);
  position.above_home_mm = static_cast<std::int32_t>((position_.z() - home_.z()) * 1e3);
  position.north_cmps = static_cast<std::int16_t>((velocity_.y() + faults.drift_mps.y()) * 100);
  position.east_cmps = static_cast<std::int16_t>((velocity_.x() + faults.drift_mps.x()) * 100);
  position.down_cmps = static_cast<std::int16_t>(-velocity_.z() * 100);
  return position;
}

void TestAutopilot::say_as(Sender sender, const Message& message) {
  outgoing_.push_back(speaks_version_1_ ? in_version_1({sender, message})
                                        : codec_.write(time_s_, {sender, message}));
}

}  // namespace ergoswarm
