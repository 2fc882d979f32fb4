#pragma once

#include <cmath>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ergoswarm/agent/vehicle/mavlink/codec.h"
#include "ergoswarm/mission/model/area/earth.h"
#include "ergoswarm/planner/box.h"

namespace ergoswarm {

/// A quadrotor with the habits of a real autopilot, awkward ones above all. It does no I/O. It
/// shares the codec with the agent, and nothing else.
class TestAutopilot {
 public:
  enum class Make { kArduCopter, kPx4 };
  enum class Mode { kManual, kHold, kTakeoff, kSteered, kReturn, kLand };

  struct Options {
    Make make = Make::kArduCopter;
    std::uint8_t system = 1;
    LatLon place;
    double ground_amsl_m = 488;
    /// From boot. It has a fix after a quarter of that, and a home after half.
    double armable_after_s = 42;
    double landing_mps = 0.5;
    std::optional<mavlink::SigningKey> key;
  };

  /// What a test may do to it at any time.
  struct Faults {
    int battery_percent = 90;
    bool is_in_failsafe = false;
    bool withholds_position = false;
    /// It repeats its last position, stamp and all.
    bool repeats_position = false;
    bool refuses_to_arm = false;
    /// These are accepted, and nothing happens.
    std::vector<std::uint16_t> ignored_commands;
    /// It is carried along, whatever it is told.
    Spot drift_mps = Spot::Zero();
  };

  [[nodiscard]] static std::unique_ptr<TestAutopilot> make(const Options& options);
  virtual ~TestAutopilot() = default;

  void receive(std::string_view bytes);

  /// Returns what it has sent since the last call, a datagram each.
  [[nodiscard]] std::vector<std::string> advance(double seconds);

  /// As a pilot's switch does.
  void switch_to(Mode mode);
  void reboot();

  [[nodiscard]] Mode mode() const { return mode_; }
  [[nodiscard]] bool is_armed() const { return is_armed_; }
  [[nodiscard]] double height_m() const { return position_.z(); }
  [[nodiscard]] double speed_mps() const { return velocity_.head<2>().norm(); }
  [[nodiscard]] LatLon place() const { return to_earth(origin_, position_.head<2>()); }

  Faults faults;
  int takeoffs = 0;
  int setpoints = 0;
  /// All but requests for streams.
  std::vector<mavlink::CommandLong> commands;
  /// Each trap that the agent has walked into.
  std::vector<std::string> offences;

 protected:
  using Result = mavlink::CommandAck::Result;

  explicit TestAutopilot(const Options& options);

  [[nodiscard]] virtual mavlink::Heartbeat heartbeat() const = 0;
  [[nodiscard]] virtual mavlink::SysStatus status() const = 0;
  [[nodiscard]] virtual Result refusal() const = 0;
  [[nodiscard]] virtual Result set_mode(const mavlink::CommandLong& command) = 0;
  [[nodiscard]] virtual Result take_off(const mavlink::CommandLong& command) = 0;
  [[nodiscard]] virtual bool may_arm() = 0;
  virtual void boot() = 0;
  virtual void follow_setpoint() = 0;
  /// Its own doings in one moment. Returns the velocity that it aims for, unless it returns or
  /// lands.
  [[nodiscard]] virtual Point guide() = 0;
  virtual void on_disarmed() {}

  [[nodiscard]] bool is_airborne() const { return position_.z() > 0; }
  [[nodiscard]] bool is_armable() const { return uptime_s_ >= options_.armable_after_s; }
  [[nodiscard]] double climb_to(double height_m, double fastest_mps) const;
  [[nodiscard]] bool is_due(std::uint32_t slot, double period_s);
  void say(const mavlink::Message& message) { say_as({options_.system, 1}, message); }
  void say_as(mavlink::Sender sender, const mavlink::Message& message);

  Options options_;
  double uptime_s_ = 0;
  Mode mode_ = Mode::kManual;
  bool is_armed_ = false;
  /// East, north and up from its own origin, which is nobody else's.
  Point position_;
  Point velocity_ = Point::Zero();
  Point home_;
  Point setpoint_ = Point::Zero();
  double setpoint_at_s_ = -HUGE_VAL;
  std::optional<double> takeoff_height_m_;
  double return_height_m_ = 0;
  bool has_own_failsafe_ = false;
  bool speaks_version_1_ = false;
  /// Seconds between the messages of each id.
  std::map<std::uint32_t, double> streams_;
  std::vector<std::string> outgoing_;

 private:
  void hear(const mavlink::CommandLong& command, mavlink::Sender sender);
  void hear(const mavlink::Setpoint& setpoint);
  [[nodiscard]] Result obey(const mavlink::CommandLong& command);
  [[nodiscard]] Result arm(const mavlink::CommandLong& command);
  void disarm();
  [[nodiscard]] Point aim();
  void move(double seconds);
  void talk();
  void report(std::uint32_t id);
  [[nodiscard]] mavlink::GlobalPosition global_position() const;

  v1::Georeference origin_;
  mavlink::Codec codec_;
  /// It goes on through a reboot.
  double time_s_ = 0;
  double idle_s_ = 0;
  bool has_flown_ = false;
  bool is_coming_down_ = false;
  mavlink::GlobalPosition last_position_;
  std::map<std::uint32_t, double> due_s_;
};

[[nodiscard]] std::unique_ptr<TestAutopilot> make_test_arducopter(
    const TestAutopilot::Options& options);
[[nodiscard]] std::unique_ptr<TestAutopilot> make_test_px4(const TestAutopilot::Options& options);

/// The same frame in MAVLink 1, which has no extensions and cuts no zeros.
[[nodiscard]] std::string in_version_1(const mavlink::Frame& frame);

}  // namespace ergoswarm
