#include "ergoswarm/planner/search/map/heat.h"

#include <vector>

#include <Eigen/SparseCholesky>

namespace ergoswarm::search {

struct Heat::Factors {
  Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> cholesky;
};

// A link that is missing carries no flux, which is all that the wall's condition asks.
Heat::Heat(const Mesh& mesh, double length_m) : mesh_(mesh), factors_(std::make_unique<Factors>()) {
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
  factors_->cholesky.compute(matrix);
}

Heat::~Heat() = default;

void Heat::solve(const Field& source, Potential& potential) const {
  potential.resize(source.rows(), source.cols());
  Eigen::Map<Eigen::VectorXd>(potential.data(), potential.size()) = factors_->cholesky.solve(
      Eigen::Map<const Eigen::VectorXf>(source.data(), source.size()).cast<double>());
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
