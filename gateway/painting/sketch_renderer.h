#pragma once

#include <array>

#include "ergoswarm/planner/basis.h"
#include "ergoswarm/planner/space/plane.h"
#include "ergoswarm/proto/gateway.pb.h"

namespace ergoswarm {

/// Turns a sketch into the target that agents are sent. docs/gateway.md gives the rules. Strokes
/// are seen from above, and reach every height.
class SketchRenderer {
 public:
  /// The mission has its own target, and the keep-outs in force.
  explicit SketchRenderer(const v1::Mission& mission);

  /// One layer of coefficients, or none if the result is the mission's own target. Throws BadInput
  /// if nothing is left to cover.
  [[nodiscard]] v1::Instruction::Target target_of(const v1::Sketch& sketch) const;

  /// Throws BadInput if the stroke asks for ground of which none is free.
  void require_free_ground(const v1::Mark::Stroke& stroke) const;

 private:
  /// A number for each cell of the ground, x fastest.
  using Sheet = Eigen::ArrayXd;

  struct Paint {
    Sheet attracts;
    Sheet repels;
    /// Each demonstration has its weight as its mass.
    Sheet praised;
    Sheet blamed;
  };

  void apply(const v1::Mark::Stroke& stroke, Paint& paint) const;
  /// Wide enough to show on the cells.
  [[nodiscard]] double radius_of(const v1::Mark::Stroke& stroke) const;
  [[nodiscard]] Sheet footprint(const Ring& path, double radius_m) const;
  [[nodiscard]] Sheet time_spent(const Ring& path, double radius_m) const;
  template <class Visit>
  void visit_cells(const Wall& leg, double radius_m, const Visit& visit) const;

  /// These are over all cells, at every height.
  [[nodiscard]] Eigen::ArrayXd density_of(const Paint& paint) const;
  [[nodiscard]] Eigen::ArrayXd raised(const Sheet& sheet) const;
  [[nodiscard]] double free_mass(const Eigen::ArrayXd& density) const;
  [[nodiscard]] Eigen::ArrayXd with_unit_mass(const Eigen::ArrayXd& density) const;

  Basis basis_;
  /// Fades the modes that are finer than the planner's, or each edge would ring.
  Coefficients taper_;
  std::array<int, 3> cells_{1, 1, 1};
  Spot cell_m_;
  Eigen::ArrayXd free_;
  Eigen::ArrayXd mission_target_;
};

}  // namespace ergoswarm
