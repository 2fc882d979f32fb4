#include <algorithm>

#include "ergoswarm/planner/search/methods/beam.h"
#include "ergoswarm/planner/search/methods/map_controller.h"

namespace ergoswarm::search {
namespace {

Beam::Options one_stride(const Problem& problem, const Controller::Options& options) {
  constexpr double kFewestAcross = 20;
  const Dynamics& dynamics = problem.coverage.dynamics;
  const double turn_radius_m = dynamics.loiter_radius() > 0
                                   ? dynamics.loiter_radius()
                                   : dynamics.max_speed() * dynamics.braking_time() / 2;
  const double longest_m = std::sqrt(problem.atlas.grid.area()) / kFewestAcross;
  return {.stride_m = std::max({std::min(problem.sensor().radius_m, longest_m), turn_radius_m / 2,
                                dynamics.max_speed() * options.time_step}),
          .turn_radius_m = turn_radius_m};
}

// Flies the first stride of the best path, and then looks again. Teammates are told the path, and
// leave that ground alone.
class Forage final : public MapController {
 public:
  Forage(const Problem& problem, const Options& options, const Beam::Options& beam)
      : MapController(problem, options),
        beam_(this->problem(), beam),
        stride_s_(beam.stride_m / dynamics().max_speed()),
        heading_(Dither(2, options.seed).next().head<2>().normalized()) {}

  void replan(const State& state, const Eigen::MatrixXd& /*surplus*/) override {
    beam_.survey();
    // The last few strides are the likeliest to change.
    constexpr size_t kMostClaimed = 20;
    const std::span<const Spot> path = look_ahead(state);
    claim(path.first(std::min(path.size(), kMostClaimed)), stride_s_);
  }

  [[nodiscard]] Point steer(const State& state) override {
    if (flown_s_ >= stride_s_ - options().time_step / 2) std::ignore = look_ahead(state);
    flown_s_ += options().time_step;
    return head(state, heading_);
  }

 private:
  const std::vector<Spot>& look_ahead(const State& state) {
    const Spot here = state.position.head<2>();
    const bool must_turn = dynamics().loiter_radius() > 0;
    const bool is_slow = state.velocity.norm() < dynamics().max_speed() / 4;
    Spot heading = is_slow ? heading_ : state.velocity.head<2>().normalized();
    if (must_turn) heading = {std::cos(state.heading), std::sin(state.heading)};
    const std::vector<Spot>& path = beam_.best_path(here, heading, is_slow && !must_turn);
    heading_ = path.empty() ? Spot(-heading) : (path.front() - here).normalized();
    flown_s_ = 0;
    return path;
  }

  Beam beam_;
  double stride_s_;
  Spot heading_;
  double flown_s_ = 0;
};

}  // namespace

std::unique_ptr<Controller> make_forage(const Problem& problem,
                                        const Controller::Options& options) {
  constexpr int kUsualStrides = 24;
  constexpr double kMostStrides = 200;
  constexpr int kPathsPerIteration = 3;
  Beam::Options beam = one_stride(problem, options);
  beam.strides = kUsualStrides;
  if (options.horizon) {
    const double metres = *options.horizon * problem.coverage.dynamics.max_speed();
    beam.strides = static_cast<int>(std::min(std::ceil(metres / beam.stride_m), kMostStrides));
  }
  beam.width = kPathsPerIteration * options.iterations;
  return std::make_unique<Forage>(problem, options, beam);
}

std::unique_ptr<Controller> make_greedy(const Problem& problem,
                                        const Controller::Options& options) {
  return std::make_unique<Forage>(problem, options, one_stride(problem, options));
}

}  // namespace ergoswarm::search
