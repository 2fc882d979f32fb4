#include <algorithm>
#include <array>
#include <cmath>

#include "ergoswarm/planner/control/controller.h"
#include "ergoswarm/planner/control/dither.h"

namespace ergoswarm {
namespace {

// Spectral multiscale coverage (Mathew and Mezić, 2011): head down B = Σₖ λₖ Sₖ ∇fₖ, where S is the
// surplus. A first-order vehicle does so at full speed. A second-order one accelerates against
// c·v + B, which is the same as chasing the velocity −B/c.
class Smc final : public Controller {
 public:
  Smc(const CoverageProblem& problem, const Options& options)
      : problem_(problem),
        options_(options),
        inside_(problem.basis.box().inset(kWallMargin)),
        waves_(problem.basis),
        surplus_(Coefficients::Zero(problem.basis.size())),
        dither_(inside_.dimensions, options.seed) {
    // The pull that a second spent on one spot makes nearby is about 1/width.
    const double pull_per_second = 1 / inside_.size().maxCoeff();
    nudge_ = kNudge * pull_per_second * options.time_step;
    full_speed_pull_ = nudge_ + kDamping * pull_per_second * problem.dynamics.braking_time();
    bias_ = nudge_ * dither_.next();
  }

  [[nodiscard]] double replan_interval() const override { return options_.sharing_period; }
  [[nodiscard]] std::span<const double> checkpoints() override { return kNow; }
  [[nodiscard]] const Plan& plan() const override { return no_plan_; }

  void replan(const State& /*state*/, const Eigen::MatrixXd& surplus) override {
    surplus_ = surplus.col(0);
    bias_ = nudge_ * dither_.next();
  }

  [[nodiscard]] Point steer(const State& state) override {
    const auto& [basis, target, dynamics] = problem_;
    basis.sample(state.position, waves_);
    basis.deposit_surplus(waves_, options_.time_step, target, surplus_);
    const Point pull = basis.gradient(waves_, surplus_) + bias_;
    const Point command = pull * (-dynamics.max_speed() / std::max(pull.norm(), full_speed_pull_));
    return dynamics.keep_inside(inside_, state, command, options_.time_step);
  }

 private:
  static constexpr std::array kNow = {0.0};
  static constexpr double kNudge = 1e-2;
  static constexpr double kDamping = 4;

  CoverageProblem problem_;
  Options options_;
  Box inside_;
  Basis::Waves waves_;
  Coefficients surplus_;
  Dither dither_;
  double nudge_;
  double full_speed_pull_;
  Point bias_;
  Plan no_plan_;
};

}  // namespace

std::unique_ptr<Controller> make_smc(const CoverageProblem& problem,
                                     const Controller::Options& options) {
  return std::make_unique<Smc>(problem, options);
}

}  // namespace ergoswarm
