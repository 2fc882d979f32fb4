#pragma once

#include <memory>

#include "ergoswarm/planner/search/map/mesh.h"

namespace ergoswarm::search {

/// Solves ψ − ℓ² Δψ = source on a mesh, by finite differences. No heat crosses a wall. The matrix
/// is factorised once.
class Heat {
 public:
  /// Far from a source ψ is tiny, but its slope still shows the way; floats would lose that.
  using Potential = Eigen::ArrayXXd;

  /// Keeps a reference to the mesh. Heat reaches about `length_m`, which is ℓ.
  Heat(const Mesh& mesh, double length_m);
  ~Heat();

  void solve(const Field& source, Potential& potential) const;

  /// ∇ψ, which has no part across a wall. Off the mesh it points to a free cell, if one is near.
  [[nodiscard]] Spot slope(const Potential& potential, const Spot& spot) const;

 private:
  struct Factors;

  const Mesh& mesh_;
  std::unique_ptr<Factors> factors_;
};

}  // namespace ergoswarm::search
