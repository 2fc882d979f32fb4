#include "ergoswarm/mission/model/bands/bands.h"

#include <algorithm>
#include <cmath>
#include <string>

namespace ergoswarm {
namespace {

// A weight is the square of its level, as the metric's own weights span several powers of ten.
constexpr double kTopLevel = 255;

// Owns the basis that its controller refers to.
class BandController final : public Controller {
 public:
  BandController(const v1::Band& band, std::string_view method, const CoverageProblem& problem,
                 const Options& options)
      : basis_(problem.basis.reweighted(band_weights(band))),
        controller_(make_controller(
            method, {basis_, problem.target, problem.dynamics, problem.roadmap}, options)) {}

  [[nodiscard]] double replan_interval() const override { return controller_->replan_interval(); }
  [[nodiscard]] std::span<const double> checkpoints() override {
    return controller_->checkpoints();
  }
  void replan(const State& state, const Eigen::MatrixXd& surplus) override {
    controller_->replan(state, surplus);
  }
  [[nodiscard]] Point steer(const State& state) override { return controller_->steer(state); }
  void hindered() override { controller_->hindered(); }
  [[nodiscard]] const Plan& plan() const override { return controller_->plan(); }

 private:
  Basis basis_;
  std::unique_ptr<Controller> controller_;
};

}  // namespace

Coefficients band_weights(const v1::Band& band) {
  Coefficients weights(std::ssize(band.levels()));
  std::ranges::transform(band.levels(), weights.begin(),
                         [](unsigned char level) { return std::pow(level / kTopLevel, 2); });
  return weights;
}

v1::Band make_band(std::span<const std::uint32_t> agents, const Coefficients& weights) {
  v1::Band band;
  band.mutable_agents()->Add(agents.begin(), agents.end());
  const double largest = weights.tail(weights.size() - 1).maxCoeff();
  for (const double weight : weights) {
    const double level =
        weight > 0 ? std::clamp(kTopLevel * std::sqrt(weight / largest), 1.0, kTopLevel) : 0;
    band.mutable_levels()->push_back(static_cast<char>(std::lround(level)));
  }
  return band;
}

bool fits(const v1::Band& band, const v1::Mission& mission) {
  size_t modes = 1;
  for (const std::uint32_t count : mission.planner().modes()) modes *= count;
  const auto is_member = [&](std::uint32_t agent) {
    return std::int64_t{agent} < mission.agents_size();
  };
  return band.levels().size() == modes &&
         band.levels().find_first_not_of('\0', 1) != std::string::npos &&
         std::ranges::all_of(band.agents(), is_member);
}

Coefficients wavelengths(const Basis& basis) {
  const Point size = basis.box().size();
  const Point per_metre = (size.array() > 0).select(size.cwiseInverse(), 0);
  const Modes& modes = basis.modes();
  Coefficients metres(basis.size());
  for (int kz = 0; kz < modes[2]; ++kz) {
    for (int ky = 0; ky < modes[1]; ++ky) {
      for (int kx = 0; kx < modes[0]; ++kx)
        metres[basis.index(kx, ky, kz)] = 2 / Point(kx, ky, kz).cwiseProduct(per_metre).norm();
    }
  }
  return metres;
}

Coefficients pitches(const Basis& basis) {
  Coefficients pitch = -wavelengths(basis).array().log();
  pitch[0] = pitch.tail(pitch.size() - 1).minCoeff();
  pitch.array() -= double{pitch[0]};
  return pitch.any() ? pitch / pitch.maxCoeff() : pitch;
}

// A sharp edge rings: it puts false peaks round each real one, and agents settle in them. These
// edges are less steep than the metric's own weights, which fall with the power d + 1.
Coefficients soft_band(const Basis& basis, double shortest_m, double longest_m, double outside) {
  const double power = 0.8 * (basis.box().dimensions + 1);
  const Eigen::ArrayXd metres = wavelengths(basis).tail(basis.size() - 1);
  const Eigen::ArrayXd passed =
      1 / ((1 + (shortest_m / metres).pow(power)) * (1 + (metres / longest_m).pow(power)));
  Coefficients weights(basis.size());
  weights << 0, outside + (1 - outside) * passed / passed.maxCoeff();
  weights[0] = std::isinf(longest_m) ? 1 : outside;
  return weights;
}

std::unique_ptr<Controller> make_band_controller(const v1::Band& band, std::string_view method,
                                                 const CoverageProblem& problem,
                                                 const Controller::Options& options) {
  return std::make_unique<BandController>(band, method, problem, options);
}

}  // namespace ergoswarm
