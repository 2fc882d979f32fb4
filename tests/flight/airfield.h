#pragma once

#include <functional>
#include <random>
#include <string>
#include <vector>

#include "ergoswarm/agent/node/body/pilot_adapter.h"
#include "ergoswarm/agent/vehicle/mavlink/mavlink_craft.h"
#include "ergoswarm/tests/flight/rig/test_autopilot.h"

namespace ergoswarm {

/// 120 m by 80, with a keep-out in the middle. The starts are nowhere near the drones' real places.
inline constexpr std::string_view kAirfieldMission = R"(duration: 600
area:
  size: [120, 80]
  origin: {lat: 47.3977, lon: 8.5456}
  keep_out: [{circle: {center: [60, 40], radius: 12}}]
safety: {clearance: 2}
agents:
  - {name: drone, max_speed: 4, altitude: 10, altitude_step: 5, start: [110, 70], vehicle: {mavlink: "udp://:14540"}}
)";

/// A whole team of minds, pilots and test autopilots, in virtual time.
class Airfield {
 public:
  using Stage = v1::VehicleStatus::Stage;

  struct Options {
    /// One for each drone.
    std::vector<TestAutopilot::Make> makes;
    /// As by `--set`.
    std::vector<std::string> settings;
    /// Of frames, each way.
    double loss = 0;
    unsigned seed = 1;
    bool auto_takeoff = false;
    /// That of the first drone. The others stand in a row to its east.
    Spot place{15, 15};
    std::optional<mavlink::SigningKey> autopilot_key;
    std::optional<mavlink::SigningKey> agent_key;
  };

  /// What an agent's process holds.
  struct Companion {
    Companion(const Airfield& field, std::uint32_t self);

    mavlink::MavlinkCraft craft;
    Pilot pilot;
    PilotAdapter adapter;
    Agent agent;
  };

  struct Drone {
    std::unique_ptr<TestAutopilot> autopilot;
    std::unique_ptr<Companion> companion;
    bool is_cut_off = false;
    bool is_mute = false;
    bool is_planner_frozen = false;
    bool is_process_frozen = false;
    bool is_deaf_to_team = false;
    v1::Telemetry row;
    Agent::Output output;
  };

  explicit Airfield(Options options);

  [[nodiscard]] Drone& drone(size_t agent = 0) { return drones_.at(agent); }
  [[nodiscard]] TestAutopilot& autopilot(size_t agent = 0) { return *drone(agent).autopilot; }
  [[nodiscard]] Pilot& pilot(size_t agent = 0) { return drone(agent).companion->pilot; }
  [[nodiscard]] v1::VehicleStatus status(size_t agent = 0) {
    return pilot(agent).report(now()).status;
  }
  [[nodiscard]] const Scenario& scenario() const { return scenario_; }
  [[nodiscard]] double now() const { return 0.1 * static_cast<double>(step_); }

  /// The truth.
  [[nodiscard]] Spot place(size_t agent = 0) {
    return to_local(scenario_.mission().area().earth(), autopilot(agent).place());
  }
  [[nodiscard]] Spot pad(size_t agent = 0) const { return options_.place + Spot(12.0 * agent, 0); }

  /// Hands an order to all, as if it had been given so long ago.
  void send(std::string_view verb, std::vector<std::uint32_t> agents = {}, double age_s = 0);
  void send(const v1::Instruction& instruction, double age_s = 0);

  /// Starts a new process for that agent, from the old one's checkpoint.
  void restart(std::uint32_t agent = 0);

  void run(double seconds);
  [[nodiscard]] bool run_until(const std::function<bool()>& condition, double longest_s = 200);
  [[nodiscard]] bool all_reach(Stage stage, double longest_s = 200);

  /// Waits until all are ready, sends them up, and waits until all cover.
  [[nodiscard]] bool launch();

  /// Of all steps so far. The clearance is only of drones that were being steered.
  double least_clearance_m = HUGE_VAL;
  double least_distance_m = HUGE_VAL;

 private:
  void step();
  void think(std::uint32_t agent);
  void fly(Drone& drone);
  void measure();

  Options options_;
  Scenario scenario_;
  std::vector<Drone> drones_;
  std::mt19937 random_;
  std::int64_t step_ = 0;
  std::uint64_t orders_ = 0;
};

}  // namespace ergoswarm
