// Reads MAVLink on standard input. It writes each message that it knows again, as our own frames,
// and prints their fields as lines of JSON on standard error. With a passphrase, both sides are
// signed.
#include <iostream>
#include <iterator>

#include <nlohmann/json.hpp>

#include "ergoswarm/agent/vehicle/mavlink/codec.h"

namespace ergoswarm::mavlink {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Heartbeat, custom_mode, type, autopilot, base_mode,
                                   system_status, mavlink_version)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(SysStatus, sensors_present, sensors_enabled, sensors_health,
                                   load_permille, voltage_mv, current_ca, error_counts,
                                   battery_percent)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(GlobalPosition, time_boot_ms, latitude_e7, longitude_e7, amsl_mm,
                                   above_home_mm, north_cmps, east_cmps, down_cmps, heading_cdeg)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(CommandLong, parameters, command, target_system,
                                   target_component, confirmation)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(CommandAck, command, result, progress_percent, detail,
                                   target_system, target_component)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Setpoint, time_boot_ms, position_m, velocity_mps,
                                   acceleration_mps2, yaw_rad, yaw_rate_radps, ignored,
                                   target_system, target_component, frame)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(BatteryStatus, consumed_mah, consumed_hj, temperature_cdeg,
                                   voltages_mv, current_ca, id, function, type, percent)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(HomePosition, latitude_e7, longitude_e7, amsl_mm, local_m,
                                   attitude, approach_m)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(ExtendedState, vtol_state, landed_state)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(StatusText, severity, text, id, chunk)

}  // namespace ergoswarm::mavlink

int main(int argc, char** argv) try {
  using namespace ergoswarm::mavlink;
  Codec codec(argc > 1 ? std::optional(Signer(signing_key_from(argv[1]), 0)) : std::nullopt);
  for (const Frame& frame :
       codec.read(0, std::string(std::istreambuf_iterator<char>(std::cin), {}))) {
    const auto fields =
        std::visit([](const auto& message) { return nlohmann::json(message); }, frame.message);
    std::cerr << nlohmann::json{{"id", layout_of(frame.message).id}, {"fields", fields}} << '\n';
    std::cout << codec.write(0, frame);
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
