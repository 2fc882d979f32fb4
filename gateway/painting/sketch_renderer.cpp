#include "ergoswarm/gateway/painting/sketch_renderer.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "ergoswarm/gateway/painting/sketch.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/target/spectrum.h"
#include "ergoswarm/mission/model/target/target_map.h"
#include "ergoswarm/planner/target.h"

namespace ergoswarm {
namespace {

using Stroke = v1::Mark::Stroke;

// Less is what is left between two strokes of the eraser.
constexpr double kFewestPaintedCells = 2;

// With less of a target left than this, only its tails would be covered.
constexpr double kLeastShareLeft = 0.01;

constexpr int kMostSentModes = 48;

// A search has modes as fine as its sensors. No finger paints so finely, and they would make the
// order too long for a radio.
Modes unfaded_modes(const v1::Mission& mission) {
  Modes modes = planning_basis(mission).modes();
  if (!mission.has_search()) return modes;
  for (int& count : modes) count = std::min(count, kMostSentModes / 2);
  return modes;
}

// Among obstacles, agents rebuild the density and cut it to the free ground. That needs finer modes
// than they plan with.
Basis sending_basis(const v1::Mission& mission) {
  Modes modes = unfaded_modes(mission);
  for (const int axis : {0, 1})
    modes[axis] = std::max(modes[axis], std::clamp(2 * modes[axis], 20, kMostSentModes));
  return {area_box(mission), modes};
}

Coefficients taper_of(const Basis& sent, const Modes& planned) {
  const auto factor = [&](int axis, int k) {
    const double past = (k + 1.0 - planned[axis]) / (sent.modes()[axis] + 1 - planned[axis]);
    return past <= 0 ? 1 : std::pow(std::cos(std::numbers::pi / 2 * past), 2);
  };
  const Modes& modes = sent.modes();
  Coefficients taper(sent.size());
  for (int mode = 0; mode < sent.size(); ++mode) {
    taper[mode] = factor(0, mode % modes[0]) * factor(1, mode / modes[0] % modes[1]);
  }
  return taper;
}

// Not cut to the keep-outs: agents do that, also for those that come or go later.
Eigen::ArrayXd whole_target(v1::Mission mission, const std::array<int, 3>& cells) {
  mission.mutable_area()->clear_free();
  return resampled(map_target(mission), cells);
}

Ring path_of(const Stroke& stroke) {
  Ring path;
  for (int i = 0; i < stroke.points().x_size(); ++i) {
    path.emplace_back(stroke.points().x(i), stroke.points().y(i));
  }
  if (path.size() == 1) path.push_back(path.front());
  return path;
}

}  // namespace

SketchRenderer::SketchRenderer(const v1::Mission& mission)
    : basis_(sending_basis(mission)), taper_(taper_of(basis_, unfaded_modes(mission))) {
  constexpr int kFewestCells = 160;
  const Box& box = basis_.box();
  for (int axis = 0; axis < box.dimensions; ++axis) {
    cells_[axis] = std::max(axis < 2 ? kFewestCells : 1, 2 * basis_.modes()[axis]);
  }
  cell_m_ = box.size().head<2>().cwiseQuotient(Spot(cells_[0], cells_[1]));

  Sheet free = Sheet::Ones(Eigen::Index{cells_[0]} * cells_[1]);
  if (const std::vector<Ring> rings = rings_of(mission.area().free()); !rings.empty()) {
    std::ranges::copy(enclosed_shares(rings, box, cells_[0], cells_[1]), free.begin());
  }
  free_ = raised(free);
  mission_target_ = with_unit_mass(whole_target(mission, cells_));
}

v1::Instruction::Target SketchRenderer::target_of(const v1::Sketch& sketch) const {
  const Sheet blank = Sheet::Zero(Eigen::Index{cells_[0]} * cells_[1]);
  Paint paint{blank, blank, blank, blank};
  for (const v1::Mark* mark : strokes_in(sketch)) apply(mark->stroke(), paint);
  const double own = sketch.mission_share();
  if (own == 1 || (paint.attracts + paint.repels + paint.praised + paint.blamed).isZero(0))
    return {};

  const Eigen::ArrayXd blend = own * mission_target_ + (1 - own) * density_of(paint);
  const Coefficients coefficients =
      grid_layer(basis_, cells_, {blend.data(), static_cast<size_t>(blend.size())});
  v1::Instruction::Target target;
  v1::TargetLayer& layer = *target.add_layers();
  layer.set_weight(1);
  *layer.mutable_spectrum() = make_spectrum(basis_, coefficients.cwiseProduct(taper_));
  return target;
}

void SketchRenderer::require_free_ground(const Stroke& stroke) const {
  const bool is_wish = stroke.brush() == Stroke::BRUSH_ATTRACT || stroke.weight() > 0;
  const double cells = free_mass(raised(footprint(path_of(stroke), radius_of(stroke)))) / cells_[2];
  if (is_wish && cells < kFewestPaintedCells)
    throw BadInput("that stroke is all on ground where agents may not go");
}

double SketchRenderer::radius_of(const Stroke& stroke) const {
  return std::max(stroke.radius_m(), 1.5 * cell_m_.maxCoeff());
}

// A later stroke covers an earlier one.
void SketchRenderer::apply(const Stroke& stroke, Paint& paint) const {
  const Ring path = path_of(stroke);
  const double radius_m = radius_of(stroke);
  if (stroke.brush() == Stroke::BRUSH_DEMONSTRATE) {
    (stroke.weight() > 0 ? paint.praised : paint.blamed) +=
        std::abs(stroke.weight()) * time_spent(path, radius_m);
    return;
  }
  const Sheet under = footprint(path, radius_m);
  for (Sheet* sheet : {&paint.attracts, &paint.repels, &paint.praised, &paint.blamed})
    *sheet *= 1 - under;
  if (stroke.brush() == Stroke::BRUSH_ATTRACT) paint.attracts += under;
  if (stroke.brush() == Stroke::BRUSH_REPEL) paint.repels += under;
}

template <class Visit>
void SketchRenderer::visit_cells(const Wall& leg, double radius_m, const Visit& visit) const {
  const Spot lower = basis_.box().lower.head<2>();
  const auto cell_at = [&](int axis, double place) {
    if (cells_[axis] == 1) return 0;
    return static_cast<int>(
        std::clamp((place - lower[axis]) / cell_m_[axis], 0.0, cells_[axis] - 1.0));
  };
  const Spot least = leg.from.cwiseMin(leg.to).array() - radius_m;
  const Spot most = leg.from.cwiseMax(leg.to).array() + radius_m;
  for (int row = cell_at(1, least.y()); row <= cell_at(1, most.y()); ++row) {
    for (int column = cell_at(0, least.x()); column <= cell_at(0, most.x()); ++column) {
      const Spot centre = lower + Spot(column + 0.5, row + 0.5).cwiseProduct(cell_m_);
      if ((leg.nearest_to(centre) - centre).norm() <= radius_m) visit(row * cells_[0] + column);
    }
  }
}

SketchRenderer::Sheet SketchRenderer::footprint(const Ring& path, double radius_m) const {
  Sheet sheet = Sheet::Zero(Eigen::Index{cells_[0]} * cells_[1]);
  for (size_t i = 1; i < path.size(); ++i) {
    visit_cells({path[i - 1], path[i]}, radius_m, [&](int cell) { sheet[cell] = 1; });
  }
  return sheet;
}

// Each leg took as long as any other, so a finger that lingers counts for more.
SketchRenderer::Sheet SketchRenderer::time_spent(const Ring& path, double radius_m) const {
  Sheet sheet = Sheet::Zero(Eigen::Index{cells_[0]} * cells_[1]);
  std::vector<int> cells;
  for (size_t i = 1; i < path.size(); ++i) {
    cells.clear();
    visit_cells({path[i - 1], path[i]}, radius_m, [&](int cell) { cells.push_back(cell); });
    for (const int cell : cells) sheet[cell] += 1.0 / static_cast<double>(cells.size());
  }
  return sheet / static_cast<double>(path.size() - 1);
}

// Coefficients are linear in the density, so this is the weighted sum of the demonstrations'.
Eigen::ArrayXd SketchRenderer::density_of(const Paint& paint) const {
  const Eigen::ArrayXd attracts = raised(paint.attracts);
  const Eigen::ArrayXd allowed = raised(1 - paint.repels);
  const Eigen::ArrayXd praised = raised(paint.praised) / cells_[2];
  Eigen::ArrayXd wanted = praised;
  double whole = 1;
  if (free_mass(attracts) >= kFewestPaintedCells * cells_[2]) {
    wanted += with_unit_mass(attracts);
  } else if (free_mass(praised) == 0) {
    wanted = mission_target_ * allowed;
  } else {
    whole = free_mass(praised);
  }

  const Eigen::ArrayXd left = (wanted - raised(paint.blamed) / cells_[2]).max(0);
  if (free_mass(left) >= kLeastShareLeft * whole) {
    return with_unit_mass(left);
  }
  const Eigen::ArrayXd elsewhere = allowed * raised((paint.blamed == 0).cast<double>());
  if (free_mass(elsewhere) < kFewestPaintedCells * cells_[2]) {
    throw BadInput("that would leave nothing to cover; to hold the team, pause it");
  }
  return with_unit_mass(elsewhere);
}

Eigen::ArrayXd SketchRenderer::raised(const Sheet& sheet) const {
  return sheet.replicate(cells_[2], 1);
}

double SketchRenderer::free_mass(const Eigen::ArrayXd& density) const {
  return (density * free_).sum();
}

// In the free space. What lies mostly in keep-outs is cut to it, as its ringing would drown the
// rest.
Eigen::ArrayXd SketchRenderer::with_unit_mass(const Eigen::ArrayXd& density) const {
  constexpr double kLeastFreeShare = 0.25;
  const double mass = free_mass(density);
  if (!(mass > kLeastLayerMass * density.sum()))
    return Eigen::ArrayXd::Ones(free_.size()) / free_.sum();
  return (mass < kLeastFreeShare * density.sum() ? (density * free_).eval() : density) / mass;
}

}  // namespace ergoswarm
