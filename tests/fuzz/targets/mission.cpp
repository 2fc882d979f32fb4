// A mission file, as far as an agent's first steps.
#include <algorithm>
#include <array>

#include "ergoswarm/mission/load/yaml/yaml_tree.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/text/text_encoding.h"
#include "ergoswarm/tests/fuzz/loading.h"
#include "ergoswarm/tests/fuzz/robot.h"
#include "ergoswarm/tests/fuzz/target.h"

namespace ergoswarm::fuzz {
namespace {

// A path cannot leave the mission's folder without a slash, nor a coordinate system name a file
// unless it is a PROJ string or WKT. Vehicles' addresses need slashes, but only a live agent opens
// one. This looks at the tree, in which escapes and aliases have been expanded.
bool stays_in_its_folder(const YamlNode& node, std::string_view key = "") {
  if (!node.key.empty()) key = node.key;
  const bool is_address = key == "mavlink" || key == "bridge" || key == "detector";
  return (is_address ||
          node.text.find_first_of(key == "crs" ? "/=[{" : "/") == std::string::npos) &&
         std::all_of(node.children.begin(), node.children.end(),
                     [&](const YamlNode& child) { return stays_in_its_folder(child, key); });
}

// A large one is slow by rights.
bool is_quick_to_fly(const v1::Mission& mission) {
  return mission.agents_size() <= 16 && std::ranges::max(mission.planner().modes()) <= 16;
}

bool feed_mission(std::string_view input) {
  using Purpose = Overrides::Purpose;
  const Overrides overrides{.purpose = pick(input, std::array{Purpose::kFlight, Purpose::kPlan})};
  try {
    if (!stays_in_its_folder(parse_yaml(to_utf8(std::string(input)), {"input"}))) return false;
  } catch (const BadInput&) {
    return false;
  }
  [[maybe_unused]] static const std::array files = {
      scratch().write("points.csv", "x,y,weight\n10,10,1\n30,20,2\n"),
      scratch().write("field.poly", "47 8\n47 8.001\n47.001 8.001\n47.001 8\n47 8\n")};

  const std::optional<LoadedMission> loaded = try_loading(input, overrides);
  if (!loaded) return false;
  const std::optional<LoadedMission> again = try_loading(loaded->resolved_yaml, overrides);
  require(again && again->mission.SerializeAsString() == loaded->mission.SerializeAsString(),
          "the resolved mission loads as the same:\n" + loaded->resolved_yaml);
  if (overrides.purpose == Purpose::kPlan || !is_quick_to_fly(loaded->mission)) return true;

  std::optional<Scenario> scenario;
  try {
    scenario.emplace(loaded->mission);
  } catch (const BadInput&) {
    return false;
  }
  require(scenario->target().allFinite(), "the target is finite");
  Robot robot(*scenario, 0);
  robot.advance();
  robot.advance();
  return true;
}

std::vector<std::string> mission_seeds() {
  std::vector<std::string> seeds = {
      R"(Aversion: 1
name: "ridge \u00e9"
duration: 60
seed: 3
area: {size: [80, 60]}
target:
  - {gaussian: {mean: [20, 30], cov: [[90, 30], [30, 40]]}, weight: 2}
  - {gaussian: {mean: [50, 30], sigma: [5, 9]}}
  - {grid: [[0, 1, 0], [0, 2, 4]]}
  - {samples: [[12, 25], [13, 24]], weight: 0.1}
agents:
  - &scout {name: a, count: 2, max_speed: 10, position_noise: 0.1}
  - {<<: *scout, name: b, dynamics: dubins, max_turn_rate: 2, heading: 45}
planner: {method: horizon, modes: [3, 2], horizon: 5, iterations: 2}
wind: {velocity: [2, 0], gust: 0.5}
)",
      R"(Aduration: 60
area: {size: [80, 60]}
agents: [{name: a, count: 2, max_speed: 5}, {name: b, max_speed: 5}]
planner: {method: smc, modes: 3}
comms:
  scheme: stigmergic
  range: 12
  period: 1
  bandwidth: 8000
  patience: 20
  loss: 0.2
  burst: {good: 30, bad: 5, loss: 0.9}
  latency: 0.3
  jitter: 0.1
  reorder: 0.01
  duplicate: 0.01
  one_way: [{from: b, to: [a-1]}]
  jammed: [{circle: {center: [20, 15], radius: 3}}, {polygon: [[40, 0], [34, 0], [40, 6]]}]
events:
  - {at: 5, join: b-1}
  - {at: 10, kill: a-2}
  - {at: 15, restart: a-2}
  - {at: 20, partition: [a, b]}
  - {at: 30, heal: true}
  - {at: 35, via: a-1, target: [{uniform: {}}]}
  - {at: 40, keep_out: [{circle: {center: [40, 30], radius: 4}}]}
  - {at: 45, send: recall, agent: b}
)",
      R"(Aduration: 60
area: {file: field.poly, keep_out: [{circle: {center: {lat: 47.0005, lon: 8.0005}, radius: 5}}]}
target: [{file: points.csv, crs: local, smooth: 8}]
agents:
  - {count: 2, max_speed: 4, altitude: 10, altitude_step: 5,
     vehicle: {mavlink: ["udp://127.0.0.1:14540", "tcp://127.0.0.1:5760"]}}
planner: {modes: 2}
safety: {clearance: 2, separation: 4, timeout: 5}
)",
      R"(Aduration: 60
area: {size: [50]}
agents: [{name: a, count: 2, max_speed: 2, start: [[5], [40]]}, {name: b, max_speed: 1}]
planner: {modes: 4}
coordinator: {bands: auto}
hosts: [pi@one.invalid, {ssh: two.invalid, address: "2001:db8::7", port: 7500, agents: b}]
)",
      R"(Aduration: 60
area: {size: [60, 40]}
agents: [{max_speed: 4, sensor: {radius: 15}, battery: {endurance: 300, reserve: 0.2, idle: 0.5}}]
stations: [{position: [5, 5], route: [[20, 5]], speed: 0.5, rate: 2}]
planner: {method: hedac, modes: 3}
search: {hidden: [[30, 20]]}
)",
      R"(Barea: {size: [60, 40], origin: {lat: 47, lon: 8}}
agents: [{dynamics: double_integrator, max_speed: 5, max_accel: [2, 1], start: [5, 5], goal: [50, 30]}]
plan: {metric: fourier, minimize: time, bound: 0.01, steps: 50, starts: 2, barrier_rate: 0.5}
)"};
  for (const std::string_view yaml : kSwarmMissions) seeds.push_back("A" + std::string(yaml));
  return seeds;
}

}  // namespace

Target mission_target() { return {"mission", Target::Syntax::kText, feed_mission, mission_seeds}; }

}  // namespace ergoswarm::fuzz
