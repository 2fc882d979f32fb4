#include "ergoswarm/agent/node/body/pilot_adapter.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "ergoswarm/mission/model/orders/order_version.h"
#include "ergoswarm/mission/model/real/real_vehicles.h"
#include "ergoswarm/mission/model/timeline.h"

namespace ergoswarm {
namespace {

std::optional<v1::Mode> sideline_of(v1::VehicleStatus::Stage stage) {
  switch (stage) {
    case v1::VehicleStatus::STAGE_FLY:
    case v1::VehicleStatus::STAGE_RETURN:
      return std::nullopt;
    case v1::VehicleStatus::STAGE_TAKEOFF:
      return v1::MODE_TAKEOFF;
    case v1::VehicleStatus::STAGE_TAKEOVER:
    case v1::VehicleStatus::STAGE_HOLD:
      return v1::MODE_HOLD;
    case v1::VehicleStatus::STAGE_LAND:
      return v1::MODE_LANDING;
    default:
      return is_parked(stage) ? v1::MODE_GROUND : v1::MODE_RELEASED;
  }
}

// `must_return` is why it was sent home unasked, if it was.
Pilot::Wish wish_of(const Agent& agent, const Agent::Output& output, const Point& home,
                    const std::string& must_return) {
  using enum Pilot::Wish::Errand;
  Pilot::Wish wish{.velocity = output.command, .errand = kCover, .terrain = agent.task().terrain};
  if (agent.is_away()) {
    wish.errand = kReturn;
    wish.reason = "its battery is running low";
  } else if (agent.conduct() == v1::Instruction::CONDUCT_RECALL) {
    wish.errand = kReturn;
    wish.reason = must_return.empty() ? "it was recalled" : must_return;
    if (!agent.task().terrain->space().contains(home)) {
      wish.reason += ", and its home is outside the free area";
    } else if (output.perch && agent.mode() == v1::MODE_RETURN) {
      wish.reason += ", and it cannot get home";
    }
  } else if (agent.conduct() != v1::Instruction::CONDUCT_COVER) {
    wish.errand = kPause;
    wish.reason = output.perch ? "it was told to" : "paused";
  }
  if (output.perch) wish.errand = kLand;
  return wish;
}

}  // namespace

PilotAdapter::Turn PilotAdapter::think(std::int64_t step, Agent& agent,
                                       const Pilot::Report& report) {
  const v1::Mission& mission = scenario_.mission();
  now_ = time_of(mission, step);
  const v1::Order& order = agent.orders().order_for(self_);
  const bool is_new_order = std::exchange(version_, order.version()) != order.version();
  const Pilot::Permit permit = is_new_order ? permit_in(order) : Pilot::Permit();
  if (!began_s_) began_s_ = counts_from_s_ = now_;

  if (is_new_order || is_parked(report.status.stage())) {
    counts_from_s_ = now_;
    silence_.clear();
  }
  if (silence_.empty()) silence_ = long_silence(agent.ledger());
  std::string must_return = report.must_return.empty() ? silence_ : report.must_return;
  if (must_return.empty() && step > last_step(mission)) must_return = "the mission is over";

  const Point home = report.home.value_or(scenario_.start(self_).position);
  agent.heed({.sidelined = sideline_of(report.status.stage()),
              .home = home,
              .must_return = !must_return.empty(),
              .level = level(report)});
  Agent::Output output = agent.tick(step, state(report), report.charge);
  if (step > last_step(mission)) output.bulletin = nullptr;
  if (!report.state) output.beacon.reset();

  Pilot::Wish wish = wish_of(agent, output, home, must_return);
  wish.permit = permit;
  if (const auto crowder = agent.lookout().crowder(now_, state(report).position)) {
    wish.crowding = fmt::format("{} is {:.0f} m away; expected safety.separation, {:g} m",
                                scenario_.member(crowder->first).name(), crowder->second,
                                mission.safety().separation_m());
  }
  return {std::move(output), std::move(wish)};
}

// Orders are kept and passed on for ever. One that comes out of a checkpoint, or late over a mended
// link, says nothing of who stands beside the vehicle now. Nor does one that a mission file gives.
Pilot::Permit PilotAdapter::permit_in(const v1::Order& order) const {
  constexpr double kOldestS = 10;
  const v1::Mission& mission = scenario_.mission();
  const double given_s = time_of_version(mission, order.version());
  const bool is_fresh = began_s_ && given_s >= std::min(*began_s_, mission.duration_s()) &&
                        std::abs(std::min(now_, mission.duration_s()) - given_s) <= kOldestS;
  if (!is_fresh || is_event_version(mission, order.version())) return {};

  // A word to the whole team must not wrest one vehicle from its pilot.
  const v1::Instruction& said = order.instruction();
  const bool is_named = said.has_agent() || scenario_.team_size() == 1;
  const bool moves_it = said.conduct() == v1::Instruction::CONDUCT_COVER ||
                        said.conduct() == v1::Instruction::CONDUCT_RECALL ||
                        said.lift() == v1::Instruction::LIFT_LAND;
  return {.to_take_off = said.lift() == v1::Instruction::LIFT_TAKE_OFF,
          .to_take_over = is_named && moves_it};
}

std::string PilotAdapter::long_silence(const Ledger& ledger) const {
  double team_heard_s = 0;
  for (std::uint32_t agent = 0; agent < ledger.team_size(); ++agent) {
    const Ledger::Entry* const latest = agent == self_ ? nullptr : ledger.latest(agent);
    if (latest != nullptr) team_heard_s = std::max(team_heard_s, latest->written_at);
  }
  const auto is_too_long = [&](double heard_s, double timeout_s) {
    return timeout_s > 0 && now_ - std::max(heard_s, counts_from_s_) > timeout_s;
  };
  const v1::Vehicle& vehicle = scenario_.member(self_).vehicle();
  if (is_too_long(team_heard_s, vehicle.team_timeout_s())) {
    return fmt::format("it had no news of its team for {:g} s", vehicle.team_timeout_s());
  }
  if (is_too_long(operator_heard_s_, vehicle.operator_timeout_s())) {
    return fmt::format("it had no call from an operator for {:g} s", vehicle.operator_timeout_s());
  }
  return "";
}

v1::Beacon::Level PilotAdapter::level(const Pilot::Report& report) const {
  constexpr double kLayerSlackM = 1;
  if (!report.height_m) return v1::Beacon::LEVEL_IN_LAYER;
  const v1::VehicleStatus::Stage stage = report.status.stage();
  if (is_parked(stage)) return v1::Beacon::LEVEL_ON_GROUND;
  const double above_m = *report.height_m - scenario_.member(self_).altitude_m();
  if (above_m > kLayerSlackM) return v1::Beacon::LEVEL_ABOVE;
  const bool is_kept_level = !sideline_of(stage) || stage == v1::VehicleStatus::STAGE_HOLD;
  return is_kept_level && above_m >= -kLayerSlackM ? v1::Beacon::LEVEL_IN_LAYER
                                                   : v1::Beacon::LEVEL_BETWEEN;
}

void PilotAdapter::describe(const Pilot::Report& report, v1::Telemetry& row) {
  *row.mutable_vehicle() = report.status;
  if (report.height_m) row.set_height_m(*report.height_m);
  // Before its first step the mind has not been told.
  if (row.mode() == v1::MODE_COVER)
    row.set_mode(sideline_of(report.status.stage()).value_or(row.mode()));
  if (!report.charge) row.clear_battery();
}

}  // namespace ergoswarm
