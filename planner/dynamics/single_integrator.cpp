#include "ergoswarm/planner/dynamics/dynamics.h"

namespace ergoswarm {
namespace {

// Takes on the commanded velocity at once.
class SingleIntegrator final : public Dynamics {
 public:
  using Dynamics::Dynamics;

  [[nodiscard]] double braking_time() const override { return 0; }

  [[nodiscard]] State step(const State& state, const Point& command,
                           double seconds) const override {
    return {state.position + seconds * command, command};
  }

  [[nodiscard]] Sensitivity sketch_back(const State& /*state*/, const Point& /*wish*/,
                                        double seconds, const State& by_result) const override {
    return {{by_result.position, Point::Zero()}, seconds * by_result.position + by_result.velocity};
  }
};

}  // namespace

std::unique_ptr<Dynamics> make_single_integrator(const Dynamics::Limits& limits) {
  return std::make_unique<SingleIntegrator>(limits);
}

}  // namespace ergoswarm
