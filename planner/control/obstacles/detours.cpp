#include "ergoswarm/planner/control/obstacles/detours.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ergoswarm/planner/control/obstacles/errand.h"
#include "ergoswarm/planner/control/obstacles/futility.h"
#include "ergoswarm/planner/space/roadmap.h"

namespace ergoswarm {
namespace {

// An idle vehicle is where it should be, so it is not sent far.
constexpr double kNearbyInHeadways = 6;

// What a vehicle that can stop must gain to have got somewhere.
double least_headway(const CoverageProblem& problem) { return 1.5 * problem.roadmap->spacing(); }

double patience_when_hindered(const CoverageProblem& problem, double time_step) {
  const Dynamics& dynamics = problem.dynamics;
  const double metres = 3 * least_headway(problem) + 2 * dynamics.loiter_radius();
  return std::max(10 * time_step, metres / dynamics.max_speed() + 2 * dynamics.braking_time());
}

// The modes cannot see a thin wall, so a vehicle may idle beside one to serve the far side. Only a
// target that is all in one spot is a reason to stay.
double patience_when_idle(const CoverageProblem& problem, double when_hindered) {
  constexpr double kSpotInHeadways = 5;
  // About as long as an onlooker waits before calling a vehicle stuck.
  constexpr double kUsualS = 25;
  // By Parseval's theorem this is the ground that the target spreads over.
  const Point size = problem.basis.box().size();
  const double extent_m2 = size.x() * size.y() / problem.target.squaredNorm();
  if (std::sqrt(extent_m2) < kSpotInHeadways * least_headway(problem)) return HUGE_VAL;
  return std::clamp(kUsualS, 2 * when_hindered, 10 * when_hindered);
}

class Detours final : public Controller {
 public:
  Detours(std::unique_ptr<Controller> controller, const CoverageProblem& problem,
          const Options& options)
      : controller_(std::move(controller)),
        problem_(problem),
        time_step_(options.time_step),
        random_(~options.seed),
        headway_m_(least_headway(problem) + 2.5 * problem.dynamics.loiter_radius()),
        patience_s_(patience_when_hindered(problem, time_step_)),
        idling_s_(patience_when_idle(problem, patience_s_)),
        futility_(problem, std::max(patience_s_, 0.7 * problem.roadmap->diameter() /
                                                     problem.dynamics.max_speed())) {}

  [[nodiscard]] double replan_interval() const override {
    return is_stalled() ? 0 : controller_->replan_interval();
  }
  [[nodiscard]] std::span<const double> checkpoints() override {
    return controller_->checkpoints();
  }
  [[nodiscard]] const Plan& plan() const override { return controller_->plan(); }

  void replan(const State& state, const Eigen::MatrixXd& surplus) override {
    controller_->replan(state, surplus);
    const bool is_futile = futility_.is_proven(surplus.col(0)) && corners_.empty();
    if (!is_stalled() && !is_futile) return;
    constexpr int kCandidates = 48;
    const double nearby_m = kNearbyInHeadways * headway_m_;
    ErrandTerms terms{is_hindered() ? problem_.roadmap->diameter() : nearby_m, kCandidates};
    if (is_futile) terms.range_m = HUGE_VAL;
    // If a detour has not helped, others may be in the way. Step aside at random, and farther each
    // time.
    if (fruitless_ > 0 && !is_futile) terms = {nearby_m, 1, fruitless_ * nearby_m / 2};
    ++fruitless_;
    corners_ = choose_errand(problem_, state.position, surplus.col(0), terms, random_);
    std::ranges::reverse(corners_);
    restart_watch(state.position);
  }

  [[nodiscard]] Point steer(const State& state) override {
    watch(state.position);
    futility_.add(state.position, time_step_);
    Point usual = controller_->steer(state);
    drop_passed_corners(state.position);
    if (corners_.empty()) return usual;

    const Dynamics& dynamics = problem_.dynamics;
    const Point way = corners_.back() - state.position;
    const double seconds = std::max(time_step_, 0.7 * dynamics.braking_time());
    return way / std::max(seconds, way.norm() / dynamics.max_speed());
  }

  void hindered() override { hindered_s_ += time_step_; }

 private:
  [[nodiscard]] bool is_hindered() const {
    constexpr double kShareOfPatience = 0.3;
    return hindered_s_ > kShareOfPatience * patience_s_;
  }

  [[nodiscard]] bool is_stalled() const {
    return watched_s_ > (is_hindered() ? patience_s_ : idling_s_);
  }

  void watch(const Point& position) {
    watched_s_ += time_step_;
    if ((position - watched_from_).norm() <= headway_m_) return;
    if (corners_.empty()) fruitless_ = 0;
    restart_watch(position);
  }

  void restart_watch(const Point& position) {
    watched_from_ = position;
    watched_s_ = 0;
    hindered_s_ = 0;
  }

  void drop_passed_corners(const Point& position) {
    const auto sees = [&](const Point& corner) {
      return problem_.roadmap->passable(position.head<2>(), corner.head<2>());
    };
    const auto is_within = [&](double metres) {
      return (corners_.back() - position).norm() < metres + problem_.dynamics.loiter_radius();
    };
    while (corners_.size() > 1 &&
           (sees(corners_.end()[-2]) || is_within(1e-2 * problem_.roadmap->spacing()))) {
      corners_.pop_back();
    }
    if (corners_.size() == 1 && is_within(problem_.roadmap->spacing()) && sees(corners_.back())) {
      corners_.clear();
    }
  }

  std::unique_ptr<Controller> controller_;
  CoverageProblem problem_;
  double time_step_;
  std::mt19937_64 random_;
  /// Less than this in that time is getting nowhere.
  double headway_m_;
  double patience_s_;
  /// The same for a vehicle that nothing hinders.
  double idling_s_;
  Futility futility_;
  Point watched_from_ = Point::Zero();
  double watched_s_ = 0;
  double hindered_s_ = 0;
  /// Detours since the vehicle last got anywhere without one.
  int fruitless_ = 0;
  /// Of the detour, the next one last.
  std::vector<Point> corners_;
};

}  // namespace

std::unique_ptr<Controller> with_detours(std::unique_ptr<Controller> controller,
                                         const CoverageProblem& problem,
                                         const Controller::Options& options) {
  return std::make_unique<Detours>(std::move(controller), problem, options);
}

}  // namespace ergoswarm
