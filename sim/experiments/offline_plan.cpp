#include "ergoswarm/sim/experiments/offline_plan.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/energy/battery.h"
#include "ergoswarm/mission/model/target/coefficients.h"
#include "ergoswarm/mission/model/target/target_map.h"
#include "ergoswarm/mission/model/vehicles.h"
#include "ergoswarm/planner/offline/in_three_axes.h"

namespace ergoswarm {
namespace {

// Each pair has limits of its own at each step.
constexpr double kMostPairSteps = 4e6;

Eigen::VectorXd vector_of(const google::protobuf::RepeatedField<double>& numbers) {
  return Eigen::Map<const Eigen::VectorXd>(numbers.data(), numbers.size());
}

PlanProblem problem_of(const v1::Mission& mission) {
  if (!mission.events().empty() || !mission.stations().empty()) {
    throw BadInput(
        "plan: a plan is one unbroken flight; leave out `events` and `stations`, or use `sim`");
  }
  const TargetMap map = map_target(mission);
  PlanProblem problem{
      .target = Distribution::from_grid(bounds_of(map.box),
                                        std::span(map.cells).first(map.box.dimensions), map.mass),
      .duration = mission.duration_s(),
      .free_ground = rings_of(mission.area().free()),
      .clearance = mission.safety().clearance_m()};
  for (int agent = 0; const v1::Member& member : mission.agents()) {
    problem.vehicles.push_back(
        {.dynamics = member.dynamics(),
         .limits = limits_of(mission, member),
         .start = vector_of(member.start()),
         .heading = member.heading_rad(),
         .goal = member.goal().empty() ? std::nullopt : std::optional(vector_of(member.goal())),
         .name = member.name()});
    for (int other = 0; other < agent; ++other) {
      if (const auto distance = separation_between(mission, member, mission.agents(other)))
        problem.separations.push_back({other, agent, *distance});
    }
    ++agent;
  }
  if (static_cast<double>(problem.separations.size()) * mission.plan().steps() > kMostPairSteps) {
    throw BadInput(
        fmt::format("plan: {} pairs of agents must keep apart at each of {} steps; expected at "
                    "most {:.0f} in all, so use layers or fewer steps",
                    problem.separations.size(), mission.plan().steps(), kMostPairSteps));
  }
  return problem;
}

PlanOptions options_of(const v1::Mission& mission) {
  const v1::PlanSettings& plan = mission.plan();
  PlanOptions options{.metric = plan.metric(),
                      .optimiser = plan.optimiser(),
                      .minimise = static_cast<PlanOptions::Aim>(plan.minimise()),
                      .steps = static_cast<int>(plan.steps()),
                      .iterations = static_cast<int>(plan.iterations()),
                      .barrier_rate = plan.barrier_rate(),
                      .candidates = static_cast<int>(plan.candidates()),
                      .seed = mission.seed()};
  std::ranges::copy(mission.planner().modes(), options.metric_options.modes.begin());
  options.metric_options.coefficients =
      target_coefficients(mission, Basis(area_box(mission), options.metric_options.modes));
  if (plan.has_bandwidth_m()) options.metric_options.bandwidth = plan.bandwidth_m();
  if (plan.has_bound()) options.bound = plan.bound();
  if (plan.has_starts()) options.starts = plan.starts();
  if (plan.has_disturbance_m()) options.disturbance = plan.disturbance_m();
  return options;
}

Points stacked(const std::vector<Points>& paths) {
  Points points(paths.front().rows() * std::ssize(paths), paths.front().cols());
  for (Eigen::Index first = 0; const Points& path : paths) {
    points.middleRows(first, path.rows()) = path;
    first += path.rows();
  }
  return points;
}

}  // namespace

OfflinePlan::OfflinePlan(const v1::Mission& mission) try
    : mission_(mission),
      problem_(problem_of(mission)),
      options_(options_of(mission)),
      optimiser_(check_plan(problem_, options_)) {
} catch (const std::invalid_argument& error) {
  throw BadInput(fmt::format("plan: {}", error.what()));
}

void OfflinePlan::solve(std::function<bool(int)> carry_on) {
  options_.carry_on = std::move(carry_on);
  summary_ = plan_trajectories(problem_, options_);
  if (!summary_.has_converged()) throw std::runtime_error(summary_.message);
  take_rows();
}

void OfflinePlan::take_rows() {
  const double step_s = summary_.final_time / options_.steps;
  for (int k = 0; k <= options_.steps; ++k) {
    for (int agent = 0; const v1::Member& member : mission_.agents()) {
      const Points& path = summary_.paths[agent];
      v1::Telemetry row;
      row.set_agent(agent++);
      row.set_incarnation(1);
      row.set_time_s(k * step_s);
      row.set_mode(v1::MODE_COVER);
      for (const double coordinate : path.row(k)) row.add_position(coordinate);
      if (member.has_battery() && k == 0) row.set_battery(member.battery().charge());
      if (member.has_battery() && k > 0) {
        const Point airspeed =
            point_of(path.row(k) - path.row(k - 1)) / step_s - limits_of(mission_, member).wind;
        row.set_battery(rows_[rows_.size() - mission_.agents_size()].battery() -
                        step_s * drain(member.battery(), airspeed.norm() / member.max_speed_mps()));
      }
      if (row.battery() < member.battery().reserve()) {
        throw std::runtime_error(
            fmt::format("{} would be down to its reserve after {:.4g} s of the plan's {:.4g}; plan "
                        "for less time",
                        member.name(), row.time_s(), summary_.final_time));
      }
      rows_.push_back(std::move(row));
    }
  }
}

v1::Solve OfflinePlan::solve_record() const {
  const Points points = stacked(summary_.paths);
  Points gradient;
  v1::Solve solve;
  solve.set_optimiser(summary_.optimiser);
  solve.set_metric(summary_.metric);
  solve.set_bound_metric(
      make_metric("fourier", problem_.target, options_.metric_options)->evaluate(points, gradient));
  solve.set_energy(summary_.energy);
  if (summary_.bandwidth) solve.set_bandwidth_m(*summary_.bandwidth);
  solve.set_iterations(summary_.iterations);
  solve.set_seconds(summary_.solve_seconds);
  for (const auto& [iterations, metric, final_time] : summary_.history) {
    v1::Solve::Progress& progress = *solve.add_history();
    progress.set_iterations(iterations);
    progress.set_metric(metric);
    progress.set_final_time_s(final_time);
  }
  for (const PlanSummary::Candidate& found : summary_.candidates) {
    v1::Solve::Candidate& candidate = *solve.add_candidates();
    candidate.set_metric(found.metric);
    candidate.set_disturbed_metric(found.disturbed_metric);
    candidate.set_breach_share(found.breach_share);
    candidate.set_distance_m((stacked(found.paths) - points).norm() / std::sqrt(points.rows()));
  }
  return solve;
}

void OfflinePlan::record(const std::filesystem::path& file) const {
  v1::Mission planned = mission_;
  planned.set_duration_s(summary_.final_time);
  planned.set_time_step_s(summary_.final_time / options_.steps);
  planned.clear_coordinator();
  const v1::Solve solve = solve_record();
  Recorder recorder(file, planned, /*live=*/false, &solve);
  for (const v1::Telemetry& row : rows_) recorder.add(row);
  recorder.finish();
}

}  // namespace ergoswarm
