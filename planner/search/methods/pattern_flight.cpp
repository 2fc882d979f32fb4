#include <optional>

#include "ergoswarm/planner/control/journey.h"
#include "ergoswarm/planner/search/methods/map_controller.h"
#include "ergoswarm/planner/search/methods/patterns.h"

namespace ergoswarm::search {
namespace {

// Flies a pattern's waypoints at full speed, lap after lap. They drift with the prior. It goes
// round keep-outs, and skips a waypoint that it cannot reach.
class PatternFlight final : public MapController {
 public:
  using Pattern = std::vector<Spot> (*)(const Lap&);

  PatternFlight(const Problem& problem, const Options& options, Pattern pattern)
      : MapController(problem, options),
        pattern_(pattern),
        likely_(likely_ground(problem.atlas, problem.outlook.spread_m2)),
        roadmap_(problem.coverage.roadmap),
        near_enough_m_(dynamics().loiter_radius() +
                       dynamics().max_speed() *
                           std::max(options.time_step, dynamics().braking_time() / 2)) {}

  void replan(const State& /*state*/, const Eigen::MatrixXd& /*surplus*/) override {}

  [[nodiscard]] Point steer(const State& state) override {
    const Spot here = state.position.head<2>();
    patience_s_ -= options().time_step;
    const bool is_there = goal_ && (*goal_ - here).norm() <= near_enough_m_ && !journey_;
    const bool has_ended = journey_ && journey_->stage() != Journey::Stage::kUnderWay;
    if (goal_ && (is_there || has_ended || patience_s_ < 0)) {
      ++problem().outlook.waypoints_passed;
      goal_.reset();
    }
    if (!goal_) choose_goal(here);
    if (!goal_) return Point::Zero();
    return journey_ ? journey_->steer(state).value_or(Point::Zero()) : head(state, *goal_ - here);
  }

 private:
  void choose_goal(const Spot& here) {
    Outlook& outlook = problem().outlook;
    journey_.reset();
    if (has_lap_ && outlook.waypoints_passed >= waypoints_.size()) {
      // A lap with nothing in reach is not worked out afresh at every step.
      if (!has_flown_lap_ && patience_s_ > 0) return;
      ++outlook.lap;
      outlook.waypoints_passed = 0;
      has_lap_ = false;
    }
    if (!has_lap_) draw_lap(here);
    for (; outlook.waypoints_passed < waypoints_.size(); ++outlook.waypoints_passed) {
      Spot goal = waypoints_[outlook.waypoints_passed];
      if (outlook.drift) goal = outlook.drift->current().carry(goal, outlook.drift->time_s());
      if (set_out(here, goal)) return;
    }
  }

  void draw_lap(const Spot& here) {
    Outlook& outlook = problem().outlook;
    if (outlook.waypoints_passed == 0)
      outlook.lap_began_at = outlook.drift ? outlook.drift->origin_of(here) : here;
    waypoints_ = pattern_({problem(), likely_, outlook.lap, outlook.lap_began_at, options().seed});
    has_lap_ = true;
    has_flown_lap_ = false;
    patience_s_ = options().sharing_period;
  }

  bool set_out(const Spot& here, const Spot& goal) {
    const double berth_m = roadmap_ != nullptr ? roadmap_->berth() : 0;
    if (problem().space.clearance(to_space(goal), 2 * berth_m + 1e-6) <= berth_m) return false;
    double seconds = (goal - here).norm() / dynamics().max_speed();
    if (roadmap_ != nullptr && !roadmap_->passable(here, goal)) {
      journey_.emplace(dynamics(), problem().space, roadmap_, to_space(goal),
                       Journey::Options{.time_step = options().time_step,
                                        .berth = berth_m,
                                        .near_enough = problem().sensor().radius_m / 2,
                                        .seed = options().seed});
      seconds = journey_->seconds_from(to_space(here));
      if (!std::isfinite(seconds)) {
        journey_.reset();
        return false;
      }
    }
    // Room for a head wind, and for a turn.
    patience_s_ = 3 * seconds + 8 * near_enough_m_ / dynamics().max_speed();
    goal_ = goal;
    has_flown_lap_ = true;
    return true;
  }

  Pattern pattern_;
  Field likely_;
  const Roadmap* roadmap_;
  double near_enough_m_;
  std::vector<Spot> waypoints_;
  bool has_lap_ = false;
  bool has_flown_lap_ = false;
  std::optional<Spot> goal_;
  /// Only while a keep-out hides the goal.
  std::optional<Journey> journey_;
  double patience_s_ = 0;
};

}  // namespace

std::unique_ptr<Controller> make_lawnmower(const Problem& problem,
                                           const Controller::Options& options) {
  return std::make_unique<PatternFlight>(problem, options, lawnmower_lap);
}

std::unique_ptr<Controller> make_spiral(const Problem& problem,
                                        const Controller::Options& options) {
  return std::make_unique<PatternFlight>(problem, options, spiral_lap);
}

std::unique_ptr<Controller> make_random_walk(const Problem& problem,
                                             const Controller::Options& options) {
  return std::make_unique<PatternFlight>(problem, options, random_lap);
}

}  // namespace ergoswarm::search
