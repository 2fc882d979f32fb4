#include "ergoswarm/report/scoring/safety/safety_audit.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "ergoswarm/mission/model/real/real_vehicles.h"

namespace ergoswarm {
namespace {

// A nanometre, and more where coordinates are so large that a double is coarser.
double rounding_m(const Box& area) {
  return 1e-9 + 1e-14 * area.lower.cwiseAbs().cwiseMax(area.upper.cwiseAbs()).maxCoeff();
}

// A way through a wall can have both ends in the open, so look between the sides that it crosses.
double depth_between_crossings(const FreeSpace& space, const Stretch<Point>& way) {
  const Wall ground{way.from.head<2>(), way.to.head<2>()};
  std::vector<Wall> walls;
  space.collect_walls(ground, 0, walls);
  std::vector<double> shares = {0, 1};
  for (const Wall& wall : walls) {
    const Spot side = wall.to - wall.from;
    const double share =
        cross(wall.from - ground.from, side) / cross(ground.to - ground.from, side);
    if (share > 0 && share < 1) shares.push_back(share);
  }
  std::ranges::sort(shares);
  double least_m = 0;
  for (size_t i = 1; i < shares.size(); ++i) {
    const double middle = std::midpoint(shares[i - 1], shares[i]);
    least_m = std::min(least_m, space.clearance(way.from + middle * (way.to - way.from), 0));
  }
  return least_m;
}

}  // namespace

SafetyAudit::SafetyAudit(const v1::Mission& mission, const Options& options)
    : mission_(mission),
      outline_(area_box(mission), rings_of(mission.area().outline())),
      keep_outs_{{0, {0, free_space(mission)}}},
      steps_held_(step_at(mission, options.lateness_s) + Legs::kMostSteps + 1),
      legs_(mission),
      agents_(mission.agents_size()),
      separation_(mission.safety().separation_m(), rounding_m(outline_.box()),
                  options.end_s.value_or(mission.duration_s())),
      clearance_(mission.safety().clearance_m(), rounding_m(outline_.box()),
                 options.end_s.value_or(mission.duration_s())) {}

void SafetyAudit::add(const v1::Telemetry& row) {
  const Legs::Leg leg = legs_.add(row);
  const bool exempt = leg.from.mode == v1::MODE_RECOVER || leg.to.mode == v1::MODE_RECOVER;
  const std::int64_t steps = leg.to.step - leg.from.step;
  size_t& latest_move = agents_[row.agent()].latest_move;
  if (const auto before = steps_.find(leg.from.step); steps > 0 && before != steps_.end()) {
    before->second.at(latest_move).goes_on = true;
  }

  if (trespasses(row)) agents_[row.agent()].trespass_steps += steps;
  const auto known = keep_outs_.find(keep_outs_to_keep(row, leg));
  const FreeSpace& space = known == keep_outs_.end() ? outline_ : known->second.space;

  // A leg over lost rows is cut into single steps, so that all moves of a step keep the same time.
  Point from = leg.from.position;
  const double height_m = height_of(mission_, row);
  const double height_before_m = std::exchange(agents_[row.agent()].height_m, height_m);
  bool& has_flown = agents_[row.agent()].has_flown;
  has_flown = has_flown || row.mode() != v1::MODE_LANDED;
  const bool is_parked =
      !has_flown || (leg.from.mode == v1::MODE_GROUND && leg.to.mode == v1::MODE_GROUND);
  for (std::int64_t left = std::max<std::int64_t>(steps, 1) - 1; left >= 0; --left) {
    const Point to = leg.to.position + (from - leg.to.position) * (left / (left + 1.0));
    std::vector<Move>& moves = steps_[leg.to.step - left];
    latest_move = moves.size();
    moves.push_back({row.agent(),
                     {from, to},
                     exempt,
                     steps > 0,
                     left > 0,
                     &space,
                     steps == 1 ? height_before_m : height_m,
                     height_m,
                     is_parked});
    from = to;
  }
  while (steps_.rbegin()->first - steps_.begin()->first > steps_held_) audit_oldest_step();
}

// One that stands still and uses no charge is on the ground, and does not take off for new ones.
std::uint64_t SafetyAudit::keep_outs_to_keep(const v1::Telemetry& row, const Legs::Leg& leg) {
  Agent& agent = agents_[row.agent()];
  const bool has_landed =
      row.has_battery() && leg.from.position == leg.to.position && row.battery() >= agent.charge;
  agent.charge = row.battery();
  if (!has_landed) agent.keep_outs_version = leg.from.keep_outs_version;
  return agent.keep_outs_version;
}

bool SafetyAudit::trespasses(const v1::Telemetry& row) const {
  const auto newest = std::find_if(keep_outs_.rbegin(), keep_outs_.rend(), [&](const auto& entry) {
    return entry.second.from_s <= row.time_s();
  });
  return newest != keep_outs_.rend() && newest->first > row.keep_outs_version() &&
         !newest->second.space.contains(to_point(row.position()));
}

SafetyFindings SafetyAudit::finish() {
  while (!steps_.empty()) audit_oldest_step();
  findings_.separation = separation_.margin();
  findings_.clearance = clearance_.margin();
  findings_.separation_history = separation_.history();
  findings_.clearance_history = clearance_.history();
  for (const Agent& agent : agents_) {
    findings_.recovering_s.push_back(time_of(mission_, agent.exempt_steps));
    findings_.trespass_s.push_back(time_of(mission_, agent.trespass_steps));
  }
  return findings_;
}

void SafetyAudit::audit_oldest_step() {
  auto& [step, moves] = *steps_.begin();
  const double time_s = time_of(mission_, step);
  separation_.begin_step(time_s);
  clearance_.begin_step(time_s);
  for (const Move& move : moves) {
    if (move.exempt) count_recovery(move, step);
    // A first row is measured with the leg that starts there, whose exemption it shares.
    if (!move.is_parked && (move.arrives || !move.goes_on)) audit_clearance(move, time_s);
  }
  audit_separation(moves, time_s);
  steps_.erase(steps_.begin());
}

void SafetyAudit::count_recovery(const Move& move, std::int64_t step) {
  Agent& agent = agents_[move.agent];
  std::vector<SafetyFindings::Recovery>& listed = findings_.recoveries;
  const std::int64_t since = move.arrives ? step - 1 : step;
  if (agent.exempt_until != since) {
    agent.listed_recovery.reset();
    if (++findings_.recovery_count <= SafetyFindings::kMostRecoveriesListed) {
      agent.listed_recovery = listed.size();
      listed.push_back({move.agent, time_of(mission_, since)});
    }
  }
  agent.exempt_until = step;
  if (agent.listed_recovery) listed[*agent.listed_recovery].to_s = time_of(mission_, step);
  if (move.arrives) ++agent.exempt_steps;
}

void SafetyAudit::audit_clearance(const Move& move, double time_s) {
  const FreeSpace& space = *move.space;
  // Above 0, or every way would seem to touch a wall.
  const double enough_m = std::max(clearance_.enough_m(move.exempt), 1e-9);
  double least_m = space.clearance(move.way.from, move.way.to, enough_m);
  if (least_m >= enough_m) return;
  if (least_m <= 0 && !space.rings().empty()) {
    least_m = std::min(least_m, depth_between_crossings(space, move.way));
  }
  clearance_.add(least_m, move.exempt, [&] {
    const bool at_start =
        move.arrives && space.clearance(move.way.from) <= space.clearance(move.way.to);
    return Closest{least_m, at_start ? time_s - mission_.time_step_s() : time_s, {move.agent}};
  });
}

// Sweeps along the axis on which the team is most spread out.
void SafetyAudit::audit_separation(std::vector<Move>& moves, double time_s) {
  Eigen::Array3d sum = Eigen::Array3d::Zero();
  Eigen::Array3d squares = Eigen::Array3d::Zero();
  for (Move& move : moves) {
    move.way.from.z() += move.from_height_m;
    move.way.to.z() += move.to_height_m;
    const Eigen::Array3d offset = move.way.to - moves.front().way.to;
    sum += offset;
    squares += offset.square();
  }
  int axis = 0;
  (squares - sum.square() / static_cast<double>(moves.size())).maxCoeff(&axis);
  const auto low = [axis](const Move& move) {
    return std::min(move.way.from[axis], move.way.to[axis]);
  };
  std::ranges::sort(moves, {}, low);

  for (auto one = moves.begin(); one != moves.end(); ++one) {
    const double high = std::max(one->way.from[axis], one->way.to[axis]);
    for (auto other = one + 1; other != moves.end(); ++other) {
      if (std::max(low(*other) - high, 0.0) >= separation_.enough_m(one->exempt)) break;
      audit_pair(*one, *other, time_s);
    }
  }
}

void SafetyAudit::audit_pair(const Move& one, const Move& other, double time_s) {
  const bool share_the_step = one.arrives && other.arrives;
  if ((!share_the_step && one.goes_on && other.goes_on) || (one.is_parked && other.is_parked))
    return;
  const Point at_end = other.way.to - one.way.to;
  const Stretch<Point> apart{share_the_step ? Point(other.way.from - one.way.from) : at_end,
                             at_end};
  const Point nearest = apart.nearest_to(Point::Zero());
  const double distance_m = nearest.norm();
  separation_.add(distance_m, one.exempt || other.exempt, [&] {
    const double share_left = apart.length() > 0 ? (at_end - nearest).norm() / apart.length()
                                                 : static_cast<double>(share_the_step);
    return Closest{distance_m,
                   time_s - share_left * mission_.time_step_s(),
                   {std::min(one.agent, other.agent), std::max(one.agent, other.agent)}};
  });
}

}  // namespace ergoswarm
