#include "ergoswarm/mission/model/target/spectrum.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

namespace ergoswarm {
namespace {

// Most of a smooth target's coefficients then take one or two bytes.
constexpr double kLevelsInOne = 10'000;

Modes checked_modes(const Spectrum& spectrum) {
  constexpr std::uint32_t kMostOnAnAxis = 256;
  const auto is_sane = [](std::uint32_t count) { return count >= 1 && count <= kMostOnAnAxis; };
  if (spectrum.modes_size() > 3 || !std::ranges::all_of(spectrum.modes(), is_sane)) {
    throw std::invalid_argument("a spectrum needs 1 to 256 modes on each axis");
  }
  Modes modes{1, 1, 1};
  std::ranges::copy(spectrum.modes(), modes.begin());
  const auto is_possible = [&](double level) { return std::abs(level) < 3.0 * spectrum.levels(0); };
  if (modes[0] * modes[1] * modes[2] != spectrum.levels_size() ||
      !std::ranges::all_of(spectrum.levels(), is_possible)) {
    throw std::invalid_argument("a spectrum needs the coefficients of a distribution");
  }
  return modes;
}

// A row for each mode, and a column for each cell.
Eigen::MatrixXd waves_at_cells(int modes, int cells) {
  return Eigen::MatrixXd::NullaryExpr(modes, cells, [cells](Eigen::Index k, Eigen::Index cell) {
    const double place = (static_cast<double>(cell) + 0.5) / cells;
    return k == 0
               ? 1
               : std::numbers::sqrt2 * std::cos(static_cast<double>(k) * std::numbers::pi * place);
  });
}

}  // namespace

Spectrum make_spectrum(const Basis& basis, const Coefficients& coefficients) {
  Spectrum spectrum;
  spectrum.mutable_modes()->Add(basis.modes().begin(),
                                basis.modes().begin() + basis.box().dimensions);
  for (const double coefficient : coefficients) {
    spectrum.add_levels(static_cast<std::int32_t>(std::lround(kLevelsInOne * coefficient)));
  }
  return spectrum;
}

Coefficients spectrum_coefficients(const Spectrum& spectrum, const Basis& basis) {
  const Modes given = checked_modes(spectrum);
  const Modes& wanted = basis.modes();
  Coefficients coefficients = Coefficients::Zero(basis.size());
  for (int kz = 0; kz < std::min(given[2], wanted[2]); ++kz) {
    for (int ky = 0; ky < std::min(given[1], wanted[1]); ++ky) {
      for (int kx = 0; kx < std::min(given[0], wanted[0]); ++kx) {
        coefficients[basis.index(kx, ky, kz)] =
            spectrum.levels(kx + given[0] * (ky + given[1] * kz));
      }
    }
  }
  return coefficients / spectrum.levels(0);
}

Eigen::ArrayXd spectrum_density(const Spectrum& spectrum, const std::array<int, 3>& cells) {
  const Modes modes = checked_modes(spectrum);
  Eigen::VectorXd block(spectrum.levels_size());
  std::ranges::copy(spectrum.levels(), block.begin());
  // Each pass sums the waves of the fastest axis and makes it the slowest.
  for (int axis = 0; axis < 3; ++axis) {
    const Eigen::MatrixXd turned =
        block.reshaped(modes[axis], block.size() / modes[axis]).transpose().eval() *
        waves_at_cells(modes[axis], cells[axis]);
    block = turned.reshaped();
  }
  return block.array().max(0) / spectrum.levels(0);
}

}  // namespace ergoswarm
