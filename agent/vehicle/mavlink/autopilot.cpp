#include "ergoswarm/agent/vehicle/mavlink/autopilot.h"

#include <algorithm>
#include <cstdlib>
#include <string_view>

#include "ergoswarm/agent/vehicle/mavlink/dialect.h"
#include "ergoswarm/agent/vehicle/real/craft.h"
#include "ergoswarm/mission/model/text/printable.h"

namespace ergoswarm::mavlink {
namespace {

// ArduCopter says 0, 0 until it has a fix.
bool is_a_place(std::int64_t latitude_e7, std::int64_t longitude_e7) {
  return (latitude_e7 != 0 || longitude_e7 != 0) && std::abs(latitude_e7) <= 900'000'000 &&
         std::abs(longitude_e7) <= 1'800'000'000;
}

}  // namespace

bool Autopilot::hear(double now, const Frame& frame) {
  if (frame.sender.component != Sender::kAutopilot) return false;
  const auto* const heartbeat = std::get_if<Heartbeat>(&frame.message);
  const Dialect* const spoken = heartbeat == nullptr ? nullptr : dialect_of(heartbeat->autopilot);
  if (spoken != nullptr && sender_.system == 0) sender_ = frame.sender;
  if (frame.sender != sender_) {
    const bool is_position = std::holds_alternative<GlobalPosition>(frame.message);
    if (is_position && !is_chosen_ && dialect_ != nullptr) rival_ = frame.sender.system;
    return false;
  }
  if (spoken != nullptr) dialect_ = spoken;
  if (dialect_ == nullptr) return false;

  // Anything may have happened in the silence. If this process was frozen, what comes first is a
  // backlog whose newest heartbeats were dropped.
  constexpr double kBacklogS = 0.5;
  if (silence_s(now) > Craft::kLostS && !heard_each_at_s_.empty()) {
    heard_each_at_s_.clear();
    backlog_until_s_ = now + kBacklogS;
  }
  heard_at_s_ = now;
  if (now >= backlog_until_s_) heard_each_at_s_[layout_of(frame.message).id] = now;
  std::visit([&](const auto& message) { note(now, message); }, frame.message);
  return true;
}

// Heartbeats are so few that a lossy link drops several in a row.
bool Autopilot::is_in_contact(double now) const {
  constexpr double kOldestHeartbeatS = 10;
  return silence_s(now) <= Craft::kLostS && age_s(now, Heartbeat::kLayout) <= kOldestHeartbeatS;
}

double Autopilot::age_s(double now, const Layout& layout) const {
  const auto heard = heard_each_at_s_.find(layout.id);
  return heard == heard_each_at_s_.end() ? HUGE_VAL : now - heard->second;
}

std::optional<double> Autopilot::battery(double now) const {
  constexpr double kOldestS = 10;
  std::optional<double> least;
  for (const auto& [id, charge] : charges_) {
    if (charge.percent < 0 || now - charge.time_s > kOldestS) continue;
    least = std::min(least.value_or(1), charge.percent / 100.0);
  }
  return least;
}

std::string Autopilot::warning_since(double time_s) const {
  return warned_at_s_ < time_s ? "" : " (\"" + shown_whole(warning_) + "\")";
}

void Autopilot::note(double /*now*/, const Heartbeat& heartbeat) {
  heartbeat_ = heartbeat;
  is_mode_newer_ = true;
}

// PX4 leaves this bit out of the sensors that are present.
void Autopilot::note(double now, const SysStatus& status) {
  is_ready_to_arm_ = (status.sensors_health & SysStatus::kReadyToArm) != 0;
  charges_[-1] = {status.battery_percent, now};
}

void Autopilot::note(double now, const GlobalPosition& position) {
  const SourceClock::Reading reading = clock_.read(now, position.time_boot_ms * 1e-3);
  if (reading == SourceClock::Reading::kRestarted) {
    ++reboots_;
    home_.reset();
  }
  if (reading == SourceClock::Reading::kOutdated ||
      !is_a_place(position.latitude_e7, position.longitude_e7))
    return;
  position_ = position;
  position_time_s_ = clock_.measured_at_s();
}

void Autopilot::note(double now, const BatteryStatus& battery) {
  charges_[battery.id] = {battery.percent, now};
}

void Autopilot::note(double /*now*/, const HomePosition& home) {
  if (is_a_place(home.latitude_e7, home.longitude_e7)) home_ = home;
}

void Autopilot::note(double /*now*/, const ExtendedState& state) {
  is_mode_newer_ = is_mode_newer_ && state.landed_state == landed_state_;
  landed_state_ = state.landed_state;
}

void Autopilot::note(double now, const StatusText& text) {
  constexpr std::uint8_t kMostChunks = 3;
  if (text.severity > StatusText::kWarning || text.chunk >= kMostChunks) return;
  warning_.resize(std::min(warning_.size(), text.chunk * text.text.size()));
  warning_.append(text.text.begin(), std::ranges::find(text.text, '\0'));
  warned_at_s_ = now;
}

}  // namespace ergoswarm::mavlink
