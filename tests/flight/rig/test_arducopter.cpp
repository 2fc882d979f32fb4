#include <array>

#include "ergoswarm/tests/flight/rig/test_autopilot.h"

namespace ergoswarm {
namespace {

class TestArduCopter final : public TestAutopilot {
 public:
  explicit TestArduCopter(const Options& options) : TestAutopilot(options) {
    return_height_m_ = 15;
  }

 private:
  // By Mode. It takes off in Guided.
  static constexpr std::array<std::uint32_t, 6> kNumbers = {0, 5, 4, 4, 6, 9};

  // It sends no stream until it is asked, and some of what it sends is no frame.
  void boot() override {
    switch_to(Mode::kManual);
    outgoing_.emplace_back("\n\nInit ArduCopter \xFE\xFD\n\nFree RAM: 524288\n");
  }

  [[nodiscard]] mavlink::Heartbeat heartbeat() const override {
    return {.custom_mode = kNumbers.at(static_cast<size_t>(mode_)), .autopilot = 3};
  }

  [[nodiscard]] mavlink::SysStatus status() const override {
    return {.sensors_present = 1U << 28,
            .sensors_health = is_armable() ? 1U << 28 : 0,
            .current_ca = -1,
            .battery_percent = static_cast<std::int8_t>(faults.battery_percent)};
  }

  [[nodiscard]] Result refusal() const override { return Result::kFailed; }

  Result set_mode(const mavlink::CommandLong& command) override {
    if (command.parameters[0] != 1 || command.parameters[1] != 4) return refusal();
    if (mode_ != Mode::kSteered) setpoint_at_s_ = -HUGE_VAL;
    if (mode_ != Mode::kSteered) switch_to(Mode::kSteered);
    return Result::kAccepted;
  }

  bool may_arm() override {
    if (is_armable() && mode_ != Mode::kLand && mode_ != Mode::kReturn && !faults.refuses_to_arm)
      return true;
    say(mavlink::StatusText{.severity = 2, .text = {"Arm: Gyros inconsistent"}});
    return false;
  }

  // The motors take a while to spin up.
  Result take_off(const mavlink::CommandLong& command) override {
    if (!is_armed_ || is_airborne() || mode_ != Mode::kSteered) return refusal();
    if (!takeoff_height_m_) lifts_at_s_ = uptime_s_ + 2;
    takeoff_height_m_ = command.parameters[6];
    setpoint_at_s_ = -HUGE_VAL;
    return Result::kAccepted;
  }

  void follow_setpoint() override {
    if (mode_ != Mode::kSteered || !takeoff_height_m_) return;
    offences.emplace_back("cancelled the takeoff with a setpoint");
    takeoff_height_m_.reset();
  }

  Point guide() override {
    if (takeoff_height_m_ && height_m() > *takeoff_height_m_ - 0.4) takeoff_height_m_.reset();
    if (takeoff_height_m_)
      return {0, 0, uptime_s_ < lifts_at_s_ ? 0 : climb_to(*takeoff_height_m_, 2.5)};
    const bool follows = mode_ == Mode::kSteered && is_airborne() && uptime_s_ - setpoint_at_s_ < 3;
    return follows ? setpoint_ : Point::Zero();
  }

  double lifts_at_s_ = 0;
};

}  // namespace

std::unique_ptr<TestAutopilot> make_test_arducopter(const TestAutopilot::Options& options) {
  return std::make_unique<TestArduCopter>(options);
}

}  // namespace ergoswarm
