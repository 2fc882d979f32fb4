#include "ergoswarm/sim/experiments/training/forms.h"

#include <algorithm>
#include <cmath>

#include <Eigen/Cholesky>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/bands/bands.h"
#include "ergoswarm/planner/draw.h"

namespace ergoswarm {
namespace {

using Matrix = Eigen::MatrixXd;

Matrix random_signs(Eigen::Index rows, Eigen::Index columns, std::mt19937_64& random) {
  Matrix signs(rows, columns);
  for (double& sign : signs.reshaped()) sign = random() % 2 == 0 ? 1 : -1;
  return signs;
}

// With the largest of each column as 1.
Matrix from_logarithms(const Matrix& logarithms) {
  return (logarithms.rowwise() - logarithms.colwise().maxCoeff()).array().exp();
}

// Each group takes one of the standard bands, or all modes. The parameters are the logarithms of
// the chances with which it tries each.
class ChoiceOfBand final : public BandForm {
 public:
  explicit ChoiceOfBand(const v1::Mission& mission) {
    constexpr size_t kMostBands = 4;
    const Basis basis = planning_basis(mission);
    const auto groups = groups_of(mission);
    const size_t bands = std::clamp<size_t>(groups.size(), 2, kMostBands);
    for (const std::vector<std::uint32_t>& group : groups) {
      const double share = static_cast<double>(group.size()) / mission.agents_size();
      Matrix& offer = offers_.emplace_back(Matrix::Ones(basis.size(), 1 + static_cast<int>(bands)));
      for (int band = 1; band < offer.cols(); ++band)
        offer.col(band) = standard_band(basis, band - 1, bands, share);
    }
  }

  [[nodiscard]] Matrix first_parameters() const override {
    return Matrix::Zero(offers_[0].cols(), std::ssize(offers_));
  }

  [[nodiscard]] Duel draw(const Matrix& parameters, std::mt19937_64& random) const override {
    const Matrix first = draw_choices(parameters, random);
    const Matrix second = draw_choices(parameters, random);
    return {{weights(first), weights(second)}, first - second};
  }

  [[nodiscard]] Matrix weights(const Matrix& parameters) const override {
    Matrix chosen(offers_[0].rows(), parameters.cols());
    for (int group = 0; group < parameters.cols(); ++group) {
      int likeliest = 0;
      parameters.col(group).maxCoeff(&likeliest);
      chosen.col(group) = offers_[group].col(likeliest);
    }
    return chosen;
  }

 private:
  // A 1 in each column.
  static Matrix draw_choices(const Matrix& parameters, std::mt19937_64& random) {
    const Matrix odds = from_logarithms(parameters);
    Matrix choices = Matrix::Zero(odds.rows(), odds.cols());
    for (int group = 0; group < odds.cols(); ++group) {
      double left = draw_between(0, odds.col(group).sum(), random);
      int choice = 0;
      for (; choice + 1 < odds.rows() && left >= odds(choice, group); ++choice)
        left -= odds(choice, group);
      choices(choice, group) = 1;
    }
    return choices;
  }

  // For each group, a column for each band that it may take.
  std::vector<Matrix> offers_;
};

// The parameters are the logarithms of the weights. They start from `auto`, and each try bends them
// by a cubic curve over the pitch. With no roughness they stay such a curve.
class FreeWeights final : public BandForm {
 public:
  FreeWeights(const v1::Mission& mission, double roughness)
      : roughness_(roughness), start_(auto_weights(mission).array().log()) {
    const Eigen::ArrayXd high = pitches(planning_basis(mission));
    const Eigen::ArrayXd low = 1 - high;
    curves_.resize(high.size(), 4);
    curves_ << low.cube(), 3 * low.square() * high, 3 * low * high.square(), high.cube();
    if (roughness > 0) return;
    // The ridge is for a planner with fewer wavelengths than the curve has numbers.
    const Matrix gram = curves_.transpose() * curves_ + 1e-9 * Matrix::Identity(4, 4);
    start_ = curves_ * gram.ldlt().solve(curves_.transpose() * start_);
  }

  [[nodiscard]] Matrix first_parameters() const override { return start_; }

  [[nodiscard]] Duel draw(const Matrix& parameters, std::mt19937_64& random) const override {
    Matrix change = curves_ * random_signs(curves_.cols(), parameters.cols(), random);
    change += roughness_ * random_signs(parameters.rows(), parameters.cols(), random);
    // They start near a good answer, and longer strides would follow the noise away from it.
    constexpr double kStride = 0.2;
    return {{weights(parameters + change), weights(parameters - change)}, kStride * change};
  }

  [[nodiscard]] Matrix weights(const Matrix& parameters) const override {
    return from_logarithms(parameters);
  }

 private:
  double roughness_;
  Matrix start_;
  // Bernstein's polynomials, a column for each.
  Matrix curves_;
};

std::unique_ptr<BandForm> make_choice(const v1::Mission& mission) {
  return std::make_unique<ChoiceOfBand>(mission);
}

std::unique_ptr<BandForm> make_curve(const v1::Mission& mission) {
  return std::make_unique<FreeWeights>(mission, 0);
}

// Rough weights ring as sharp edges do, so each mode departs from the curve only by small steps.
std::unique_ptr<BandForm> make_weights(const v1::Mission& mission) {
  constexpr double kRoughness = 0.15;
  return std::make_unique<FreeWeights>(mission, kRoughness);
}

}  // namespace

std::span<const NamedForm> band_forms() {
  static constexpr std::array kForms = {
      NamedForm{"curve", "a curve over the spectrum", make_curve},
      NamedForm{"band", "a choice of band", make_choice},
      NamedForm{"weights", "a weight for each mode", make_weights},
  };
  return kForms;
}

std::vector<std::vector<std::uint32_t>> groups_of(const v1::Mission& mission) {
  std::vector<std::vector<std::uint32_t>> groups;
  for (int agent = 0; agent < mission.agents_size(); ++agent) {
    if (agent == 0 || mission.agents(agent).group() != mission.agents(agent - 1).group())
      groups.emplace_back();
    groups.back().push_back(agent);
  }
  return groups;
}

Matrix auto_weights(const v1::Mission& mission) {
  const auto groups = groups_of(mission);
  Matrix weights = Matrix::Ones(planning_basis(mission).size(), std::ssize(groups));
  for (const v1::Band& band : bands_by_ability(mission).bands) {
    for (int group = 0; group < weights.cols(); ++group) {
      if (std::ranges::count(band.agents(), groups[group].front()) > 0)
        weights.col(group) = band_weights(band);
    }
  }
  return weights;
}

Allocation to_allocation(const v1::Mission& mission, const Matrix& weights) {
  Allocation allocation;
  for (const std::vector<std::uint32_t>& group : groups_of(mission))
    allocation.bands.push_back(make_band(group, weights.col(std::ssize(allocation.bands))));
  return allocation;
}

}  // namespace ergoswarm
