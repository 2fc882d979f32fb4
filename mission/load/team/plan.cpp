#include "ergoswarm/mission/load/team/plan.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <tuple>

#include <fmt/format.h>

#include "ergoswarm/mission/load/sections.h"
#include "ergoswarm/mission/load/yaml/spelling.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/planner/offline/plan.h"

namespace ergoswarm {
namespace {

constexpr std::array<std::string_view, 3> kAims = {"metric", "time", "energy"};

// A list of lists or of places has one for each member, and on a line so has a list of numbers.
std::vector<Setting> goals_in(const Setting& goal, size_t count, int axes) {
  const bool is_for_each =
      goal.is_list() &&
      (axes == 1 ? count > 1
                 : !goal.items("coordinates or goals", 1, kMaxAgents).front().is_number());
  return is_for_each ? goal.items("goals, one for each member", count, count)
                     : std::vector(count, goal);
}

// Time for the most sluggish member to cross the area a hundred times.
double ample_time_s(const v1::Mission& mission) {
  const double side_m = area_box(mission).size().maxCoeff();
  double crossing_s = 0;
  for (const v1::Member& member : mission.agents()) {
    crossing_s = std::max(crossing_s, side_m / member.max_speed_mps());
    for (const double accel : member.max_accel_mps2())
      crossing_s = std::max(crossing_s, 2 * std::sqrt(side_m / accel));
    if (member.max_turn_rate_radps() > 0)
      crossing_s = std::max(crossing_s, std::numbers::pi / member.max_turn_rate_radps());
  }
  return std::ceil(100 * crossing_s);
}

// The mission's own, if they are few. Otherwise a step is a fortieth of the area, or half a radian.
double usual_steps(const v1::Mission& mission, size_t most) {
  constexpr double kFewPoints = 2000;
  if (mission.plan().minimise() == v1::PlanSettings::AIM_TIME) return std::min<double>(200, most);
  const auto own = static_cast<double>(last_step(mission));
  double wanted = own * mission.agents_size() <= kFewPoints ? own : 100;
  for (const v1::Member& member : mission.agents()) {
    const double per_s = std::max(40 * member.max_speed_mps() / area_box(mission).size().maxCoeff(),
                                  2 * member.max_turn_rate_radps());
    wanted = std::max(wanted, std::ceil(per_s * mission.duration_s()));
  }
  return std::clamp<double>(std::min(wanted, own), 2, most);
}

}  // namespace

void read_goals(const Setting& groups, const Setting& plan, const Setting& duration,
                Overrides::Purpose purpose, v1::Mission& mission) {
  int first = 0;
  for (const Setting& group : groups.items("groups of agents", 1, kMaxAgents)) {
    const size_t count = group.key("count").whole_number(1, kMaxAgents);
    const Setting goal = group.key("goal");
    if (goal.given() && purpose == Overrides::Purpose::kFlight) {
      goal.fail(
          "only `ergoswarm plan` ends at a goal; leave it out, or bring agents back with `send: "
          "recall`");
    }
    for (int agent = first;
         const Setting& own : goal.given() ? goals_in(goal, count, mission.area().upper_size())
                                           : std::vector<Setting>()) {
      v1::Member& member = *mission.mutable_agents(agent++);
      const std::vector<double> place =
          own.is("start") ? std::vector(member.start().begin(), member.start().end())
                          : read_position(own, mission.area());
      member.mutable_goal()->Add(place.begin(), place.end());
    }
    first += static_cast<int>(count);
  }
  if (purpose != Overrides::Purpose::kFlight && plan.is_map() && plan.key("minimize").is("time")) {
    std::ignore = duration.or_default(ample_time_s(mission));
  }
}

void read_plan(const Setting& section, Overrides::Purpose purpose, v1::Mission& mission) {
  const bool has_goal = std::ranges::any_of(mission.agents(), &v1::Member::goal_size);
  if (!section.written() && !has_goal && purpose != Overrides::Purpose::kPlan) return;
  const auto [metric, optimizer, minimize, bound, steps, bandwidth, iterations, starts,
              barrier_rate, candidates, disturbance, waypoints] =
      section.keys("metric", "optimizer", "minimize", "bound", "steps", "bandwidth", "iterations",
                   "starts", "barrier_rate", "candidates", "disturbance", "waypoints");
  const PlanOptions usual;
  v1::PlanSettings& plan = *mission.mutable_plan();
  plan.set_metric(std::string(metric.choice(metric_kinds()).name));
  if (const auto names = optimiser_names(); optimizer.given()) {
    plan.set_optimiser(std::string(names[optimizer.index_in(names, alternatives(names))]));
  }
  plan.set_minimise(static_cast<v1::PlanSettings::Aim>(
      minimize.or_default(kAims[0]).index_in(kAims, alternatives(kAims))));

  const bool is_fourier = plan.metric() == "fourier";
  if (bound.given() || plan.minimise() != v1::PlanSettings::AIM_METRIC) {
    if (!is_fourier) metric.refuse("fourier, as that is the metric which plan.bound limits");
    plan.set_bound(bound.number({"bound on the metric, such as 0.01", 1e-12, 1e3}));
  }
  // The other metrics' time grows with the square of the points.
  const size_t most_steps =
      std::max<size_t>(2, (is_fourier ? kMaxPlanPoints : kMaxPairedPoints) / mission.agents_size());
  plan.set_steps(steps.or_default(usual_steps(mission, most_steps)).whole_number(2, most_steps));
  if (bandwidth.given()) plan.set_bandwidth_m(bandwidth.number(kDeviation));
  plan.set_iterations(iterations.or_default(usual.iterations).whole_number(1, 10'000'000));
  if (starts.given()) plan.set_starts(starts.whole_number(1, 1000));
  plan.set_barrier_rate(barrier_rate.or_default(usual.barrier_rate).number({"share", 1e-3, 1}));
  plan.set_candidates(candidates.or_default(usual.candidates).whole_number(1, 64));
  if (disturbance.given()) plan.set_disturbance_m(disturbance.number(kDeviation));
  plan.set_waypoints(waypoints.or_default(200).whole_number(2, 10'000));
}

}  // namespace ergoswarm
