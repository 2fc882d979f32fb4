#include "ergoswarm/planner/search/map/heat.h"

#include <cstdint>
#include <stdexcept>
#include <vector>

#include <Eigen/SparseCholesky>

namespace ergoswarm::search {

// L D Lᵀ from Eigen, repacked at half the size so that it stays in the cache. L has one sign below
// its diagonal, so nothing cancels, and floats keep even the smallest ψ to six digits.
struct Heat::Factors {
  explicit Factors(const Eigen::SparseMatrix<double>& matrix) {
    if (matrix.rows() > UINT16_MAX) throw std::invalid_argument("the mesh has too many cells");
    const Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> cholesky(matrix);
    const Eigen::SparseMatrix<double>& lower = cholesky.matrixL().nestedExpression();
    order = cholesky.permutationP().indices();
    diagonal = cholesky.vectorD();
    starts.assign(lower.outerIndexPtr(), lower.outerIndexPtr() + lower.cols() + 1);
    rows.assign(lower.innerIndexPtr(), lower.innerIndexPtr() + lower.nonZeros());
    values.assign(lower.valuePtr(), lower.valuePtr() + lower.nonZeros());
  }

  void substitute(Eigen::ArrayXd& x) const {
    for (int column = 0; column < x.size(); ++column) {
      const double known = x[column];
      for (int entry = starts[column]; entry < starts[column + 1]; ++entry)
        x[rows[entry]] -= known * values[entry];
    }
    x /= diagonal;
    for (Eigen::Index column = x.size() - 1; column >= 0; --column) {
      const auto term = [&](int entry) { return values[entry] * x[rows[entry]]; };
      double sum = 0;
      int entry = starts[column + 1];
      // In fours, as each addition to the sum waits for the last.
      for (; entry - 4 >= starts[column]; entry -= 4)
        sum += (term(entry - 1) + term(entry - 2)) + (term(entry - 3) + term(entry - 4));
      while (entry > starts[column]) sum += term(--entry);
      x[column] -= sum;
    }
  }

  /// Each cell's place in the factors.
  Eigen::VectorXi order;
  Eigen::ArrayXd diagonal;
  /// L below its diagonal, column by column.
  std::vector<int> starts;
  std::vector<std::uint16_t> rows;
  std::vector<float> values;
};

// A link that is missing carries no flux, which is all that the wall's condition asks.
Heat::Heat(const Mesh& mesh, double length_m) : mesh_(mesh) {
  const Grid& grid = mesh.grid();
  const auto index_of = [&](const Cell& cell) { return cell.x() + grid.cells().x() * cell.y(); };
  std::vector<Eigen::Triplet<double>> entries;
  grid.for_each([&](const Cell& cell) {
    double diagonal = 1;
    for (int way = 0; way < Mesh::kWays; way += 2) {
      if (!mesh.leads(cell, way)) continue;
      const double conductance = std::pow(length_m / grid.cell_size()[way / 2 % 2], 2);
      entries.emplace_back(index_of(cell), index_of(cell + Mesh::way(way)), -conductance);
      diagonal += conductance;
    }
    entries.emplace_back(index_of(cell), index_of(cell), diagonal);
  });
  Eigen::SparseMatrix<double> matrix(grid.cells().prod(), grid.cells().prod());
  matrix.setFromTriplets(entries.begin(), entries.end());
  factors_ = std::make_unique<Factors>(matrix);
}

Heat::~Heat() = default;

void Heat::solve(const Field& source, Potential& potential) const {
  potential.resize(source.rows(), source.cols());
  const Eigen::VectorXi& order = factors_->order;
  Eigen::ArrayXd ordered(source.size());
  for (Eigen::Index cell = 0; cell < source.size(); ++cell) ordered[order[cell]] = source(cell);
  factors_->substitute(ordered);
  for (Eigen::Index cell = 0; cell < source.size(); ++cell) potential(cell) = ordered[order[cell]];
}

// Along each axis it runs from the slope at one side of the cell to that at the other.
Spot Heat::slope(const Potential& potential, const Spot& spot) const {
  const Grid& grid = mesh_.grid();
  const Cell cell = grid.nearest(spot);
  if (!mesh_.is_free(cell)) {
    const std::optional<Cell> near = mesh_.free_cell_near(spot);
    return near ? Spot(grid.centre(*near) - spot) : Spot::Zero();
  }
  const auto rise = [&](int way) {
    return mesh_.leads(cell, way) ? at(potential, cell + Mesh::way(way)) - at(potential, cell) : 0;
  };
  const Eigen::Array2d within = grid.place(spot) - cell.cast<double>();
  const Spot rises(std::lerp(-rise(4), rise(0), within.x()),
                   std::lerp(-rise(6), rise(2), within.y()));
  return rises.cwiseQuotient(grid.cell_size());
}

}  // namespace ergoswarm::search
