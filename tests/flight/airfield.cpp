#include "ergoswarm/tests/flight/airfield.h"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "ergoswarm/mission/load/load.h"
#include "ergoswarm/mission/model/orders/verbs.h"
#include "ergoswarm/tests/signed_orders.h"

namespace ergoswarm {
namespace {

v1::Mission airfield_mission(const Airfield::Options& options) {
  std::vector<std::string> addresses;
  addresses.reserve(options.makes.size());
  for (size_t i = 0; i < options.makes.size(); ++i)
    addresses.push_back(fmt::format("'udp://:{}'", 14540 + i));
  std::vector<std::string> settings = {
      fmt::format("agents.0.count={}", options.makes.size()),
      fmt::format("agents.0.vehicle.mavlink=[{}]", fmt::join(addresses, ", "))};
  if (options.makes.size() > 1) settings.emplace_back("agents.0.start=random");
  settings.insert(settings.end(), options.settings.begin(), options.settings.end());
  return parse_mission(kAirfieldMission, "airfield.yaml", {.settings = settings}).mission;
}

}  // namespace

// Its clock says 1970, as that of a computer with no battery does.
Airfield::Companion::Companion(const Airfield& field, std::uint32_t self)
    : craft(field.scenario_, self,
            field.options_.agent_key ? std::optional(mavlink::Signer(*field.options_.agent_key, 0))
                                     : std::nullopt),
      pilot(field.scenario_, self, craft, field.options_.auto_takeoff, field.now()),
      adapter(field.scenario_, self),
      agent(field.scenario_, {self, static_cast<std::uint32_t>(field.step_ + field.options_.seed)},
            field.step_, Signer().authority()) {}

Airfield::Airfield(Options options)
    : options_(std::move(options)), scenario_(airfield_mission(options_)), random_(options_.seed) {
  for (std::uint32_t agent = 0; agent < scenario_.team_size(); ++agent) {
    drones_.push_back(
        {TestAutopilot::make({.make = options_.makes[agent],
                              .system = static_cast<std::uint8_t>(agent + 1),
                              .place = to_earth(scenario_.mission().area().earth(), pad(agent)),
                              .ground_amsl_m = 488 + 0.5 * agent,
                              .key = options_.autopilot_key}),
         std::make_unique<Companion>(*this, agent)});
  }
}

void Airfield::send(std::string_view verb, std::vector<std::uint32_t> agents, double age_s) {
  for (const v1::Instruction& instruction : verb_named(verb)->to(agents)) send(instruction, age_s);
}

void Airfield::send(const v1::Instruction& instruction, double age_s) {
  const std::uint64_t version =
      ((step_ - std::llround(age_s * 10) + 1) << 20) + (1 << 19) + ++orders_;
  for (Drone& drone : drones_) drone.companion->agent.take(step_, Signer()(version, instruction));
}

void Airfield::restart(std::uint32_t agent) {
  const v1::Memory memory = drone(agent).companion->agent.memory(step_);
  drone(agent).companion = std::make_unique<Companion>(*this, agent);
  drone(agent).companion->agent.remember(step_, memory);
}

void Airfield::run(double seconds) {
  for (std::int64_t steps = std::llround(seconds * 10); steps > 0; --steps) step();
}

bool Airfield::run_until(const std::function<bool()>& condition, double longest_s) {
  for (const double deadline = now() + longest_s; !condition(); step()) {
    if (now() > deadline) return false;
  }
  return true;
}

bool Airfield::all_reach(Stage stage, double longest_s) {
  const auto is_there = [&](const Drone& drone) {
    return drone.companion->pilot.report(now()).status.stage() == stage;
  };
  return run_until([&] { return std::ranges::all_of(drones_, is_there); }, longest_s);
}

bool Airfield::launch() {
  if (!all_reach(v1::VehicleStatus::STAGE_READY)) return false;
  send("takeoff");
  return all_reach(v1::VehicleStatus::STAGE_FLY);
}

void Airfield::step() {
  for (std::uint32_t agent = 0; agent < drones_.size(); ++agent) {
    think(agent);
    fly(drones_[agent]);
  }
  measure();
  ++step_;
}

void Airfield::think(std::uint32_t agent) {
  Drone& drone = drones_[agent];
  if (drone.is_planner_frozen || drone.is_process_frozen) return;
  auto& [craft, pilot, adapter, mind] = *drone.companion;
  const Pilot::Report report = pilot.report(now());
  PilotAdapter::Turn turn = adapter.think(step_, mind, report);
  pilot.ask(now(), std::move(turn.wish));
  drone.output = std::move(turn.output);
  drone.row = mind.telemetry(step_, adapter.state(report));
  PilotAdapter::describe(report, drone.row);
  for (Drone& other : drones_) {
    if (&other == &drone || other.is_deaf_to_team) continue;
    if (drone.output.bulletin) other.companion->agent.hear(step_, *drone.output.bulletin);
    if (drone.output.beacon) other.companion->agent.hear(step_, *drone.output.beacon);
  }
}

void Airfield::fly(Drone& drone) {
  const auto arrives = [&] {
    return !drone.is_cut_off && !drone.is_process_frozen &&
           !std::bernoulli_distribution(options_.loss)(random_);
  };
  if (!drone.is_process_frozen) drone.companion->pilot.tick(now());
  for (const std::string& frame : drone.companion->craft.take_outgoing()) {
    if (!drone.is_mute && arrives()) drone.autopilot->receive(frame);
  }
  for (int moment = 1; moment <= 5; ++moment) {
    for (const std::string& bytes : drone.autopilot->advance(0.02)) {
      if (arrives()) drone.companion->craft.receive(now() + 0.0199 * moment, bytes);
    }
  }
}

void Airfield::measure() {
  const auto point = [&](size_t agent) { return Point(place(agent).x(), place(agent).y(), 0); };
  for (size_t agent = 0; agent < drones_.size(); ++agent) {
    if (autopilot(agent).mode() == TestAutopilot::Mode::kSteered) {
      least_clearance_m = std::min(least_clearance_m, scenario_.space().clearance(point(agent)));
    }
    for (size_t other = 0; other < agent; ++other) {
      const double rise_m = autopilot(agent).height_m() - autopilot(other).height_m();
      least_distance_m =
          std::min(least_distance_m, std::hypot((place(agent) - place(other)).norm(), rise_m));
    }
  }
}

}  // namespace ergoswarm
