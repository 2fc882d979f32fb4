#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <string_view>

#include "ergoswarm/proto/telemetry.pb.h"

// What all programs must agree on about members that have a real vehicle.
namespace ergoswarm {

/// Layers that are closer count as one.
inline constexpr double kLeastLayerGapM = 1;

/// After SIGTERM, an agent has left its vehicle to the autopilot within this time.
inline constexpr std::chrono::seconds kLongestHandover{10};

/// How long a launcher lets an agent be silent before it kills it. One whose planner has hung needs
/// that long to begin a landing.
inline constexpr std::chrono::seconds kLongestHang{25};

/// Whether its vehicle is commanded over MAVLink.
[[nodiscard]] inline bool is_drone(const v1::Member& member) { return member.vehicle().has_port(); }

[[nodiscard]] bool has_real_vehicles(const v1::Mission& mission);

/// Another drone in the layer of this one. Null if there is none.
[[nodiscard]] const v1::Member* layer_rival(const v1::Mission& mission, const v1::Member& member);

/// The time to allow for coming down from its layer. 0 unless it is a drone.
[[nodiscard]] double descent_s(const v1::Member& member);

/// False for a row of a real vehicle that has never had a fix.
[[nodiscard]] inline bool has_position(const v1::Telemetry& row) {
  return !row.has_vehicle() || row.vehicle().has_position();
}

/// Above the row's position: as a drone measures it, or else the member's layer.
[[nodiscard]] inline double height_of(const v1::Mission& mission, const v1::Telemetry& row) {
  return row.has_height_m() ? row.height_m()
                            : mission.agents(static_cast<int>(row.agent())).altitude_m();
}

/// Whether it waits on the ground, ready or not.
[[nodiscard]] inline bool is_parked(v1::VehicleStatus::Stage stage) {
  return stage <= v1::VehicleStatus::STAGE_READY;
}

/// Whether the agent is obeying an order to stop. A real vehicle lands first.
[[nodiscard]] inline bool is_stopping(const v1::Telemetry& row) {
  return row.mode() == v1::MODE_STOP ||
         (row.has_vehicle() && row.conduct() == v1::Instruction::CONDUCT_STOP);
}

[[nodiscard]] std::string_view stage_name(v1::VehicleStatus::Stage stage);

/// As in "hold: its position is stale". It is harmless to a terminal.
[[nodiscard]] std::string describe(const v1::VehicleStatus& status);

/// As in "fix: 47.397742, 8.545594; battery: 100%". It is harmless to a terminal.
[[nodiscard]] std::string describe_preflight(const v1::VehicleStatus& status);

}  // namespace ergoswarm
