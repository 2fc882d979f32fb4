#pragma once

#include <array>
#include <cstdint>
#include <variant>

// The messages that an agent needs. MAVLink sorts fields by size, so each struct here lies in
// memory as its payload does on the wire. To add a message, write its struct and name it in
// `Message`.
namespace ergoswarm::mavlink {

struct Layout {
  std::uint32_t id;
  /// A fingerprint of the message's definition, which goes into the checksum.
  std::uint8_t crc_extra;
  /// In bytes: without extensions, and with those that the struct has.
  std::uint8_t base_length;
  std::uint8_t length = base_length;
};

struct Heartbeat {
  static constexpr Layout kLayout{0, 50, 9};
  static constexpr std::uint8_t kArmed = 128;
  enum Status : std::uint8_t { kStandby = 3, kActive = 4, kCritical = 5 };

  std::uint32_t custom_mode = 0;
  std::uint8_t type = 0;
  std::uint8_t autopilot = 0;
  std::uint8_t base_mode = 0;
  std::uint8_t system_status = 0;
  std::uint8_t mavlink_version = 3;
};

struct SysStatus {
  static constexpr Layout kLayout{1, 124, 31};
  static constexpr std::uint32_t kReadyToArm = 1U << 28;

  std::uint32_t sensors_present = 0;
  std::uint32_t sensors_enabled = 0;
  std::uint32_t sensors_health = 0;
  std::uint16_t load_permille = 0;
  std::uint16_t voltage_mv = 0;
  std::int16_t current_ca = 0;
  std::array<std::uint16_t, 6> error_counts{};
  /// Negative if it is not known.
  std::int8_t battery_percent = 0;
};

struct GlobalPosition {
  static constexpr Layout kLayout{33, 104, 28};

  std::uint32_t time_boot_ms = 0;
  std::int32_t latitude_e7 = 0;
  std::int32_t longitude_e7 = 0;
  std::int32_t amsl_mm = 0;
  std::int32_t above_home_mm = 0;
  std::int16_t north_cmps = 0;
  std::int16_t east_cmps = 0;
  std::int16_t down_cmps = 0;
  std::uint16_t heading_cdeg = 0;
};

struct CommandLong {
  static constexpr Layout kLayout{76, 152, 33};
  enum Id : std::uint16_t {
    kReturn = 20,
    kLand = 21,
    kTakeOff = 22,
    kSetMode = 176,
    kArm = 400,
    kSetInterval = 511,
  };

  std::array<float, 7> parameters{};
  std::uint16_t command = 0;
  std::uint8_t target_system = 0;
  std::uint8_t target_component = 0;
  /// How often it has been sent before.
  std::uint8_t confirmation = 0;
};

struct CommandAck {
  static constexpr Layout kLayout{77, 143, 3, 10};
  enum Result : std::uint8_t {
    kAccepted = 0,
    kNotNow = 1,
    kDenied = 2,
    kUnsupported = 3,
    kFailed = 4,
    kInProgress = 5,
  };

  std::uint16_t command = 0;
  std::uint8_t result = 0;
  std::uint8_t progress_percent = 0;
  std::int32_t detail = 0;
  std::uint8_t target_system = 0;
  std::uint8_t target_component = 0;
};

/// SET_POSITION_TARGET_LOCAL_NED. Its vectors point north, east and down.
struct Setpoint {
  static constexpr Layout kLayout{84, 143, 53};
  static constexpr std::uint16_t kVelocityOnly = 3527;
  static constexpr std::uint8_t kLocalFrame = 1;

  std::uint32_t time_boot_ms = 0;
  std::array<float, 3> position_m{};
  std::array<float, 3> velocity_mps{};
  std::array<float, 3> acceleration_mps2{};
  float yaw_rad = 0;
  float yaw_rate_radps = 0;
  std::uint16_t ignored = kVelocityOnly;
  std::uint8_t target_system = 0;
  std::uint8_t target_component = 0;
  std::uint8_t frame = kLocalFrame;
};

struct BatteryStatus {
  static constexpr Layout kLayout{147, 154, 36};

  std::int32_t consumed_mah = 0;
  std::int32_t consumed_hj = 0;
  std::int16_t temperature_cdeg = 0;
  std::array<std::uint16_t, 10> voltages_mv{};
  std::int16_t current_ca = 0;
  std::uint8_t id = 0;
  std::uint8_t function = 0;
  std::uint8_t type = 0;
  /// Negative if it is not known.
  std::int8_t percent = 0;
};

struct HomePosition {
  static constexpr Layout kLayout{242, 104, 52};

  std::int32_t latitude_e7 = 0;
  std::int32_t longitude_e7 = 0;
  std::int32_t amsl_mm = 0;
  /// From the vehicle's own origin, and so of no use to a team.
  std::array<float, 3> local_m{};
  std::array<float, 4> attitude{};
  std::array<float, 3> approach_m{};
};

struct ExtendedState {
  static constexpr Layout kLayout{245, 130, 2};
  enum Landed : std::uint8_t { kUnknown, kOnGround, kInAir, kTakingOff, kLanding };

  std::uint8_t vtol_state = 0;
  std::uint8_t landed_state = 0;
};

struct StatusText {
  static constexpr Layout kLayout{253, 83, 51, 54};
  /// Lower is graver.
  static constexpr std::uint8_t kWarning = 4;

  std::uint8_t severity = 0;
  /// It has no terminator if it is full.
  std::array<char, 50> text{};
  /// The chunks of a long text share it. It is one number, at an odd offset.
  std::array<std::uint8_t, 2> id{};
  std::uint8_t chunk = 0;
};

using Message = std::variant<Heartbeat, SysStatus, GlobalPosition, CommandLong, CommandAck,
                             Setpoint, BatteryStatus, HomePosition, ExtendedState, StatusText>;

[[nodiscard]] inline Layout layout_of(const Message& message) {
  return std::visit([](const auto& held) { return held.kLayout; }, message);
}

struct Sender {
  static constexpr std::uint8_t kAutopilot = 1;
  static constexpr std::uint8_t kCompanion = 191;

  std::uint8_t system = 0;
  std::uint8_t component = 0;

  bool operator==(const Sender&) const = default;
};

struct Frame {
  Sender sender;
  Message message;
};

}  // namespace ergoswarm::mavlink
