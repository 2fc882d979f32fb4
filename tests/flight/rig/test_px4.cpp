#include <algorithm>
#include <array>

#include "ergoswarm/tests/flight/rig/test_autopilot.h"

namespace ergoswarm {
namespace {

// It never says why it refuses, as no ground station is on the link.
class TestPx4 final : public TestAutopilot {
 public:
  explicit TestPx4(const Options& options) : TestAutopilot(options) { return_height_m_ = 30; }

 private:
  // By Mode.
  static constexpr std::array<std::uint32_t, 6> kNumbers = {0x00030000, 0x03040000, 0x02040000,
                                                            0x00060000, 0x05040000, 0x06040000};

  void boot() override {
    switch_to(Mode::kHold);
    speaks_version_1_ = !options_.key;
    streams_ = {{33, 0.02}, {1, 0.2}, {245, 0.2}, {147, 2}, {242, 2}};
  }

  [[nodiscard]] mavlink::Heartbeat heartbeat() const override {
    return {.custom_mode = kNumbers.at(static_cast<size_t>(mode_)), .autopilot = 12};
  }

  [[nodiscard]] mavlink::SysStatus status() const override {
    const int percent = faults.battery_percent;
    return {
        .sensors_health = is_healthy() ? 1U << 28 : 0,
        .current_ca = -100,
        .battery_percent = static_cast<std::int8_t>(percent < 0 ? -1 : std::min(100, percent + 1))};
  }

  [[nodiscard]] Result refusal() const override { return Result::kNotNow; }
  [[nodiscard]] bool has_stream() const { return uptime_s_ - setpoint_at_s_ < 1; }
  [[nodiscard]] bool is_healthy() const {
    return is_armable() && (is_armed_ || mode_ != Mode::kSteered || has_stream());
  }
  bool may_arm() override { return is_healthy() && !faults.refuses_to_arm; }

  Result set_mode(const mavlink::CommandLong& command) override {
    const auto& [has_custom_mode, main, sub, p4, p5, p6, p7] = command.parameters;
    const bool is_offboard = main == 6 && sub == 0;
    if (has_custom_mode != 1 || (!is_offboard && (main != 4 || sub != 3))) return refusal();
    if (is_offboard && !has_stream()) offences.emplace_back("asked for Offboard with no stream");
    if (is_offboard && !has_stream()) return refusal();
    switch_to(is_offboard ? Mode::kSteered : Mode::kHold);
    chosen_mode_ = mode_;
    return Result::kAccepted;
  }

  // A height below the ground is accepted too. Home's own height shifts meanwhile.
  Result take_off(const mavlink::CommandLong& command) override {
    if (!std::isnan(command.parameters[4] + command.parameters[5]))
      offences.emplace_back("gave a place to take off to");
    const double height_m = command.parameters[6] - options_.ground_amsl_m;
    if (height_m <= 0) offences.emplace_back("gave a takeoff height above home");
    if (!is_armed_ || height_m <= 0) return Result::kAccepted;
    switch_to(Mode::kTakeoff);
    takeoff_height_m_ = height_m;
    home_.z() = -0.25;
    return Result::kAccepted;
  }

  void follow_setpoint() override {
    if (!has_own_failsafe_) return;
    offences.emplace_back("ended the failsafe with a setpoint");
    switch_to(Mode::kSteered);
  }

  void on_disarmed() override {
    switch_to(chosen_mode_);
    home_ = position_;
  }

  Point guide() override {
    chatter();
    if (is_armed_ && mode_ == Mode::kSteered && !has_stream()) {
      switch_to(Mode::kReturn);
      has_own_failsafe_ = true;
    }
    if (takeoff_height_m_ && height_m() > *takeoff_height_m_ - 0.3) switch_to(Mode::kHold);
    if (takeoff_height_m_) return {0, 0, climb_to(*takeoff_height_m_, 1.5)};
    constexpr double kSinkMps = 0.13;
    return mode_ == Mode::kSteered ? Point(setpoint_ - kSinkMps * Point::UnitZ()) : Point::Zero();
  }

  // Messages that the agent does not know, full of start bytes, and commands for a camera.
  void chatter() {
    if (is_due(105, 0.02))
      outgoing_.push_back(std::string("\xFD\x3E\0\0\0\1\1\x69\0\0", 10) + std::string(62, '\xFE') +
                          "\x12\x34");
    if (is_due(76, 3))
      say(mavlink::CommandLong{.parameters = {259}, .command = 512, .target_component = 100});
  }

  Mode chosen_mode_ = Mode::kHold;
};

}  // namespace

std::unique_ptr<TestAutopilot> make_test_px4(const TestAutopilot::Options& options) {
  return std::make_unique<TestPx4>(options);
}

}  // namespace ergoswarm
