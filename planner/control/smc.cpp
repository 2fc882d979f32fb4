#include <algorithm>
#include <array>
#include <cmath>

#include "ergoswarm/planner/control/controller.h"
#include "ergoswarm/planner/control/dither.h"
#include "ergoswarm/planner/control/steering_basis.h"

namespace ergoswarm {
namespace {

// Spectral multiscale coverage (Mathew and Mezić, 2011): head down B = Σₖ λₖ Sₖ ∇fₖ, where S is the
// surplus. A first-order vehicle does so at full speed. A second-order one accelerates against
// c·v + B, which is the same as chasing the velocity −B/c. It takes B where it could stop:
// steering by the spot that it is already bound to overshoot, it would swing across a narrow area
// for ever. The slope is that on the unit cube, or a narrow axis would drown the others.
class Smc final : public Controller {
 public:
  Smc(const CoverageProblem& problem, const Options& options)
      : problem_(problem),
        options_(options),
        inside_(problem.basis.box().inset(kWallMargin)),
        proportions_(problem.basis.proportions()),
        basis_(problem.basis, problem.target),
        waves_(basis_.make_waves()),
        waves_ahead_(waves_),
        step_weights_(basis_.weights() * options.time_step),
        weighted_surplus_(Eigen::VectorXf::Zero(basis_.size())),
        dither_(inside_.dimensions, options.seed),
        braking_time_(problem.dynamics.braking_time()) {
    // The pull that a second spent on one spot makes nearby is about 1/width.
    const double pull_per_second = 1 / inside_.size().maxCoeff();
    nudge_ = kNudge * pull_per_second * options.time_step;
    full_speed_pull_ = nudge_ + kDamping * pull_per_second * braking_time_;
  }

  [[nodiscard]] double replan_interval() const override { return options_.sharing_period; }
  [[nodiscard]] std::span<const double> checkpoints() override { return kNow; }
  [[nodiscard]] const Plan& plan() const override { return no_plan_; }

  void replan(const State& /*state*/, const Eigen::MatrixXd& surplus) override {
    basis_.convert(surplus.col(0), weighted_surplus_);
    weighted_surplus_.array() *= basis_.weights().array();
  }

  [[nodiscard]] Point steer(const State& state) override {
    const Dynamics& dynamics = problem_.dynamics;
    basis_.sample(state.position, waves_);
    const bool looks_away = braking_time_ > 0 || inside_.dimensions == 1;
    if (looks_away) basis_.sample(vantage_point(state), waves_ahead_);
    Point pull = basis_.gradient(looks_away ? waves_ahead_ : waves_, weighted_surplus_)
                     .cwiseProduct(proportions_);
    if (--steps_until_redraw_ <= 0) redraw_leaning();
    pull += (nudge_ + pull.cwiseAbs().maxCoeff()) * leaning_;
    const double squared = std::max(pull.squaredNorm(), full_speed_pull_ * full_speed_pull_);
    // Neither the root nor the quotient waits for the other.
    const Point command = pull * (-dynamics.max_speed() / squared) * std::sqrt(squared);
    // Last, so that the processor can do it while it waits for the command.
    basis_.deposit_surplus(waves_, step_weights_, weighted_surplus_);
    return dynamics.keep_inside(inside_, state, command, options_.time_step);
  }

 private:
  static constexpr std::array kNow = {0.0};
  static constexpr double kNudge = 1e-2;
  static constexpr double kDamping = 4;
  static constexpr double kCrossingsPerDraw = 0.25;

  [[nodiscard]] Point vantage_point(const State& state) const {
    const double seconds = braking_time_ * state.velocity.norm() / problem_.dynamics.max_speed();
    return inside_.clamp(state.position + 0.5 * seconds * state.velocity + aside_);
  }

  // Teammates all go down one slope, and would merge into one track or lock on an axis of symmetry.
  // So each leans its own way, by less than the pull. A line leaves no way to lean, so there each
  // reads the slope up to half the finest wave to its own side.
  void redraw_leaning() {
    const Point size = inside_.size();
    leaning_ = dither_.next() / std::sqrt(inside_.dimensions);
    if (inside_.dimensions == 1) aside_ = leaning_ * size.x() / problem_.basis.modes()[0];
    const double crossing_s = size.maxCoeff() / problem_.dynamics.max_speed();
    steps_until_redraw_ = kCrossingsPerDraw * crossing_s / options_.time_step;
  }

  CoverageProblem problem_;
  Options options_;
  Box inside_;
  Point proportions_;
  SteeringBasis basis_;
  SteeringBasis::Waves waves_;
  SteeringBasis::Waves waves_ahead_;
  Eigen::VectorXf step_weights_;
  Eigen::VectorXf weighted_surplus_;
  Dither dither_;
  double braking_time_;
  double nudge_;
  double full_speed_pull_;
  Point leaning_ = Point::Zero();
  Point aside_ = Point::Zero();
  double steps_until_redraw_ = 0;
  Plan no_plan_;
};

}  // namespace

std::unique_ptr<Controller> make_smc(const CoverageProblem& problem,
                                     const Controller::Options& options) {
  return std::make_unique<Smc>(problem, options);
}

}  // namespace ergoswarm
