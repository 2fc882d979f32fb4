#include <algorithm>
#include <cmath>
#include <optional>

#include "ergoswarm/planner/control/controller.h"
#include "ergoswarm/planner/control/dither.h"
#include "ergoswarm/planner/control/lbfgs.h"
#include "ergoswarm/planner/control/obstacles/navigator.h"
#include "ergoswarm/planner/control/path_cost.h"
#include "ergoswarm/planner/space/roadmap.h"

namespace ergoswarm {
namespace {

// As many as fit, with the integral, in a record of 1 kB at 10 modes on two axes.
constexpr int kLegs = 5;
constexpr int kUsualSegmentsPerLeg = 6;
constexpr int kMostSegmentsPerLeg = 24;

// Each turn of a fixed wing swings all the rest of its path, so a long one is hard to optimise.
constexpr int kFixedWingSegmentsPerLeg = 3;

// The far end of a plan is its weakest part, so it is made again before half of it is flown.
constexpr double kLeastReplansPerHorizon = 2.4;

// In the units of the free vectors, where 1 is full speed.
constexpr double kFirstStep = 0.1;
constexpr double kTailNoise = 0.1;

PathCost::Shape choose_shape(const CoverageProblem& problem, const Controller::Options& options) {
  // At full speed a segment crosses a quarter wave of the finest mode, so that its midpoint can
  // stand for it. The mean over the axes keeps a thin box from shortening the whole horizon.
  const Box& box = problem.basis.box();
  double quarter_wave = 0;
  for (int axis = 0; axis < box.dimensions; ++axis) {
    quarter_wave += 0.5 * box.size()[axis] / problem.basis.modes()[axis] / box.dimensions;
  }
  const double natural = std::max(quarter_wave / problem.dynamics.max_speed(), options.time_step);
  // A place beyond the horizon is never worth setting out for.
  const double crossing = problem.roadmap == nullptr
                              ? 0
                              : 1.1 * problem.roadmap->diameter() / problem.dynamics.max_speed();
  const int usual =
      problem.dynamics.loiter_radius() > 0 ? kFixedWingSegmentsPerLeg : kUsualSegmentsPerLeg;
  const double horizon = options.horizon.value_or(
      std::max({kLegs * usual * natural, 3 * problem.dynamics.braking_time(), crossing,
                std::min(2 * options.sharing_period, kLegs * kMostSegmentsPerLeg * natural)}));
  const double per_leg =
      std::clamp<double>(std::round(horizon / natural / kLegs), 1, kMostSegmentsPerLeg);
  const double steps =
      std::clamp(std::round(horizon / (kLegs * per_leg) / options.time_step), 1.0, 1e7);
  return {kLegs, static_cast<int>(per_leg), steps * options.time_step};
}

// Receding-horizon ergodic control. Segments keep their places in time from one replan to the next,
// with the first cut short, so the last solution is an exact warm start.
class Horizon final : public Controller {
 public:
  Horizon(const CoverageProblem& problem, const Options& options)
      : problem_(problem),
        options_(options),
        inside_(problem.basis.box().inset(kWallMargin)),
        shape_(choose_shape(problem, options)),
        steps_per_segment_(std::lround(shape_.segment_seconds / options.time_step)),
        cost_(problem, shape_),
        free_vectors_(Eigen::VectorXd::Zero(shape_.segments() * inside_.dimensions)),
        optimiser_(static_cast<int>(free_vectors_.size())),
        dither_(inside_.dimensions, options.seed),
        checkpoints_(kLegs) {
    if (problem.roadmap == nullptr) return;
    navigator_.emplace(
        problem, cost_, [this](Eigen::VectorXd& x) { optimise(x); }, options.seed);
  }

  [[nodiscard]] double replan_interval() const override {
    return shape_.segments() * shape_.segment_seconds / kLeastReplansPerHorizon;
  }

  [[nodiscard]] std::span<const double> checkpoints() override {
    for (int leg = 0; leg < kLegs; ++leg) {
      checkpoints_[leg] =
          first_seconds() + ((leg + 1) * shape_.segments_per_leg - 1) * shape_.segment_seconds;
    }
    return checkpoints_;
  }

  void replan(const State& state, const Eigen::MatrixXd& surplus) override {
    const State expected = navigator_ && is_planned() ? planned_state() : state;
    drop_finished_segments();
    if (navigator_ && navigator_->is_clear(state.position)) {
      navigator_->replan({state, expected, seconds_flown_, first_seconds()}, surplus,
                         free_vectors_);
    } else {
      cost_.pose(state, first_seconds(), surplus);
      optimise(free_vectors_);
    }
    seconds_flown_ = 0;
    // The optimiser's last trial may have been one that it rejected.
    std::ignore = cost_.value(free_vectors_);

    const std::span<const double> ends = checkpoints();
    plan_.leg_ends.assign(ends.begin(), ends.end());
    plan_.leg_means = cost_.leg_integrals();
    for (auto leg : plan_.leg_means.colwise()) leg /= double{leg[0]};
  }

  [[nodiscard]] Point steer(const State& state) override {
    const Dynamics& dynamics = problem_.dynamics;
    Point command = is_planned() ? planned_command() : Point::Zero();
    // In the open a path is as good a little to one side. Among obstacles it is not.
    if (navigator_ && is_planned()) {
      command += (planned_state().position - state.position) /
                 std::max(shape_.segment_seconds, dynamics.braking_time());
      command /= std::max(1.0, command.norm() / dynamics.max_speed());
    }
    ++steps_taken_;
    seconds_flown_ += options_.time_step;
    return dynamics.keep_inside(inside_, state, command, options_.time_step);
  }

  [[nodiscard]] const Plan& plan() const override { return plan_; }

 private:
  [[nodiscard]] int segment() const { return static_cast<int>(steps_taken_ / steps_per_segment_); }

  [[nodiscard]] bool is_planned() const {
    return !plan_.leg_ends.empty() && steps_taken_ < shape_.segments() * steps_per_segment_;
  }

  [[nodiscard]] Point planned_command() const {
    return problem_.dynamics.command_for(cost_.state(segment()), cost_.wishes()[segment()],
                                         cost_.seconds(segment()));
  }

  [[nodiscard]] State planned_state() const {
    const double flown = cost_.seconds(segment()) - first_seconds();
    const State& start = cost_.state(segment());
    return flown > 0 ? problem_.dynamics.step(start, planned_command(), flown) : start;
  }

  void optimise(Eigen::VectorXd& x) {
    optimiser_.minimise(cost_, x, options_.iterations, kFirstStep);
  }

  [[nodiscard]] double first_seconds() const {
    return shape_.segment_seconds - (steps_taken_ % steps_per_segment_) * options_.time_step;
  }

  // A fixed wing's nearest thing to staying put. A straight tail would run into a wall, and mending
  // that would take up all the iterations.
  [[nodiscard]] Spot curling_on(const Spot& earlier, const Spot& last) const {
    constexpr double kShareOfFullTurn = 0.8;
    const double angle =
        std::min(2.0, kShareOfFullTurn * cost_.stride() / problem_.dynamics.loiter_radius());
    return std::cos(angle) * last +
           std::copysign(std::sin(angle), cross(earlier, last)) * left_of(last);
  }

  void drop_finished_segments() {
    const int segments = shape_.segments();
    const long finished = plan_.leg_ends.empty() ? segments : steps_taken_ / steps_per_segment_;
    steps_taken_ %= steps_per_segment_;
    const bool cannot_stop = problem_.dynamics.loiter_radius() > 0;
    const auto scales = cost_.axis_scales().head(inside_.dimensions);
    auto vectors = free_vectors_.reshaped(inside_.dimensions, segments);
    for (int i = 0; i < segments; ++i) {
      if (i + finished < segments) {
        vectors.col(i) = vectors.col(i + finished);
      } else {
        vectors.col(i) = kTailNoise * dither_.next().head(inside_.dimensions);
        if (cannot_stop && i > 1) {
          vectors.col(i) += curling_on(vectors.col(i - 2), vectors.col(i - 1));
        }
      }
      // Only its direction counts, and that would swing wildly on a short vector.
      if (cannot_stop) vectors.col(i) /= vectors.col(i).cwiseProduct(scales).norm() + 1e-9;
      // z and z/|z|² give the same command, and the cost is flatter about the longer one.
      vectors.col(i) /= std::max(1.0, vectors.col(i).cwiseProduct(scales).squaredNorm());
    }
  }

  CoverageProblem problem_;
  Options options_;
  Box inside_;
  PathCost::Shape shape_;
  long steps_per_segment_;
  long steps_taken_ = 0;
  PathCost cost_;
  Eigen::VectorXd free_vectors_;
  Lbfgs optimiser_;
  Dither dither_;
  std::optional<Navigator> navigator_;
  double seconds_flown_ = 0;
  std::vector<double> checkpoints_;
  Plan plan_;
};

}  // namespace

std::unique_ptr<Controller> make_horizon(const CoverageProblem& problem,
                                         const Controller::Options& options) {
  return std::make_unique<Horizon>(problem, options);
}

}  // namespace ergoswarm
