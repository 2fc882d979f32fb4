#include "ergoswarm/planner/search/methods/map_controller.h"

namespace ergoswarm::search {
namespace {

// Heat equation driven area coverage (Ivić, Crnković and Mezić, 2017): ground that lacks coverage
// gives off heat, and the vehicle climbs the temperature. The source is either the outlook's worth,
// which is the prior times exp(−effort), or the square of the deficit.
class Hedac final : public MapController {
 public:
  Hedac(const Problem& problem, const Options& options)
      : MapController(problem, options),
        mesh_(problem.atlas.mesh),
        heat_(problem.atlas.heat.value()),
        cosines_(mesh_.grid(), problem.coverage.basis.modes()),
        footprint_((-(problem.sensor().radius_m * wavenumbers(problem.coverage.basis)).square() / 8)
                       .exp()),
        cell_s_(mesh_.grid().cell_size().minCoeff() / dynamics().max_speed()),
        holds_course_(mesh_.grid().cell_size().minCoeff() > 1.5 * problem.sensor().radius_m),
        dither_(2, options.seed) {}

  [[nodiscard]] double replan_interval() const override {
    return problem().reads_worth ? MapController::replan_interval() : cell_s_;
  }

  void replan(const State& state, const Eigen::MatrixXd& surplus) override {
    // A deficit makes no claims: with them, each agent leaves a peak to the others.
    if (!problem().reads_worth) return heat_by_deficit(surplus.col(0));
    heat_by_worth();
    // Teammates climb much the same field, and would all gather on one peak if they were not told.
    std::array<Spot, kCellsClaimed> climb;
    Spot place = state.position.head<2>();
    for (Spot& next : climb) {
      place += cell_s_ * dynamics().max_speed() * heat_.slope(potential_, place).stableNormalized();
      next = place;
    }
    claim(climb, cell_s_);
  }

  [[nodiscard]] Point steer(const State& state) override {
    solved_ago_s_ += options().time_step;
    if (problem().reads_worth && solved_ago_s_ >= cell_s_) heat_by_worth();
    // It reads the slope where it could stop, as it would overshoot a nearer peak.
    const Point vantage = state.position + dynamics().braking_time() / 2 * state.velocity;
    const bool is_clear = problem().space.clearance(state.position, vantage, 1e-9) > 0;
    const Spot slope = heat_.slope(potential_, (is_clear ? vantage : state.position).head<2>());
    if (!holds_course_ || course_.isZero()) course_ = slope.stableNormalized() + leaning_;
    return head(state, course_);
  }

 private:
  static constexpr int kCellsClaimed = 60;

  void heat_by_deficit(const Coefficients& surplus) {
    const Field deficit = cosines_.field_of(-surplus.array() * footprint_);
    // At the start nothing has been covered, and so nothing is lacking yet.
    const Field lack = (deficit > 0).any() ? deficit : cosines_.field_of(problem().coverage.target);
    heat((lack / lack.maxCoeff()).max(0).square());
  }

  void heat_by_worth() { heat(mesh_.pooled(problem().outlook.worth)); }

  void heat(const Field& source) {
    // Teammates that start together would otherwise share one track.
    const double leaning = holds_course_ ? 0.7 : 0.2;
    heat_.solve(source, potential_);
    solved_ago_s_ = 0;
    course_.setZero();
    leaning_ = leaning * dither_.next().head<2>();
  }

  const Mesh& mesh_;
  const Heat& heat_;
  Cosines cosines_;
  /// For each mode: a Gaussian as wide as the sensor's disc.
  Eigen::ArrayXd footprint_;
  double cell_s_;
  /// A sensor that is narrower than a cell cannot cool it from its peak, and must fly across it.
  bool holds_course_;
  Spot course_ = Spot::Zero();
  Dither dither_;
  Spot leaning_ = Spot::Zero();
  Heat::Potential potential_;
  double solved_ago_s_ = 0;
};

}  // namespace

std::unique_ptr<Controller> make_hedac(const Problem& problem, const Controller::Options& options) {
  return std::make_unique<Hedac>(problem, options);
}

}  // namespace ergoswarm::search
