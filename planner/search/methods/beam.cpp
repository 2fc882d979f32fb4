#include "ergoswarm/planner/search/methods/beam.h"

#include <algorithm>
#include <numbers>

#include "ergoswarm/planner/space/roadmap.h"

namespace ergoswarm::search {
namespace {

// Each stride counts for this much of the one before it.
constexpr float kPatience = 0.96F;
// A stride towards the best ground in reach is worth this share of a stride over it.
constexpr double kPull = 0.14;
// A track with unseen ground on both sides cuts that into scraps, which are slow to collect. So it
// pays this share of what lies that many radii to each side.
constexpr float kCostOfAnEdge = 0.25F;
constexpr double kRadiiToEdge = 1.3;
// Of a stride's gain, for a right angle. The points on the front miss what a bend overlaps.
constexpr float kCostOfATurn = 0.15F;

inline Spot turned(const Spot& heading, const Spot& by) {
  return by.x() * heading + by.y() * left_of(heading);
}

Spot at_angle(double radians) { return {std::cos(radians), std::sin(radians)}; }

}  // namespace

Beam::Beam(const Problem& problem, const Options& options)
    : problem_(problem),
      options_(options),
      radius_m_(problem.sensor().radius_m),
      reach_m_(std::max(35 * options.stride_m, problem.atlas.grid.box().size().norm() / 2)),
      missed_(static_cast<float>(1 - problem.sensor().mean_detection())) {
  constexpr int kDirections = 16;
  constexpr int kFrontPoints = 6;
  const double sharpest = std::min(std::numbers::pi / 2, options.stride_m / options.turn_radius_m);
  for (const double share : {0.0, 0.12, -0.12, 0.32, -0.32, 0.62, -0.62, 1.0, -1.0})
    turns_.push_back(at_angle(share * sharpest));
  for (int turn = 0; turn < kDirections; ++turn)
    any_turn_.push_back(at_angle(2 * std::numbers::pi * turn / kDirections));
  for (int point = 0; point < kFrontPoints; ++point) {
    const double aside = (2 * point + 1.0) / kFrontPoints - 1;
    front_.emplace_back(radius_m_ * std::sqrt(1 - aside * aside) + options.stride_m / 2,
                        radius_m_ * aside);
  }
  nodes_.reserve(1 + static_cast<size_t>(options.strides) * options.width);
  children_.reserve(options.width * turns_.size() + any_turn_.size());
  near_.reserve(options.strides + 1);
  path_.reserve(options.strides);
}

void Beam::survey() {
  const Atlas& atlas = problem_.atlas;
  Field pooled = atlas.mesh.pooled(problem_.outlook.worth);
  atlas.mesh.grid().blur(pooled, 2 * radius_m_ * radius_m_);
  in_reach_ = atlas.mesh.best_in_reach(std::move(pooled), reach_m_);
}

const std::vector<Spot>& Beam::best_path(const Spot& from, const Spot& heading, bool is_at_rest) {
  nodes_.assign(1, {from, heading});
  int first = 0;
  float weight = 1;
  for (int stride = 0; stride < options_.strides; ++stride, weight *= kPatience) {
    const int end = static_cast<int>(nodes_.size());
    children_.clear();
    for (int node = first; node < end; ++node)
      branch(node, stride == 0 && is_at_rest ? any_turn_ : turns_, weight);
    if (children_.empty() && stride == 0) branch(0, any_turn_, weight);
    if (children_.empty()) break;
    keep_the_best();
    first = end;
  }
  path_.clear();
  for (int node = first; node > 0; node = nodes_[node].parent) path_.push_back(nodes_[node].end);
  std::ranges::reverse(path_);
  return path_;
}

void Beam::branch(int parent, std::span<const Spot> turns, float weight) {
  const Node& from = nodes_[parent];
  const double stride_m = options_.stride_m;
  const double touch_m = radius_m_ + std::hypot(kRadiiToEdge * radius_m_, stride_m);
  near_.clear();
  for (int node = from.parent; node >= 0; node = nodes_[node].parent) {
    const Spot apart = nodes_[node].end - from.end;
    if (apart.squaredNorm() < touch_m * touch_m && apart.dot(from.heading) > -2.5 * radius_m_)
      near_.push_back(nodes_[node].end);
  }
  const Roadmap* roadmap = problem_.coverage.roadmap;
  const double enough_m = stride_m + (roadmap != nullptr ? roadmap->berth() : 0);
  const bool is_open = problem_.space.clearance(to_space(from.end), enough_m) >= enough_m;
  const auto strides_beyond = static_cast<float>(kPull * reach_m_ / stride_m);
  for (const Spot& turn : turns) {
    const Spot heading = turned(from.heading, turn);
    const Spot end = from.end + stride_m * heading;
    if (!is_open && !(roadmap != nullptr ? roadmap->passable(from.end, end)
                                         : problem_.space.contains(to_space(end))))
      continue;
    const float later = beyond(end);
    const float gained =
        from.gained + weight * (gain(from.end, heading) -
                                kCostOfATurn * later * static_cast<float>(1 - turn.x()));
    children_.push_back({end, heading, parent, gained, gained + weight * strides_beyond * later});
  }
}

float Beam::gain(const Spot& from, const Spot& heading) const {
  float sum = 0;
  for (const Spot& point : front_) sum += worth_at(from + turned(heading, point));
  const float mean = sum / static_cast<float>(front_.size());
  float edges = 0;
  for (const double side : {-kRadiiToEdge, kRadiiToEdge})
    edges +=
        std::min(mean, worth_at(from + turned(heading, {options_.stride_m, side * radius_m_})));
  return mean - kCostOfAnEdge * edges;
}

float Beam::worth_at(const Spot& spot) const {
  float worth = problem_.atlas.grid.value(problem_.outlook.worth, spot);
  double nearest_m2 = HUGE_VAL;
  for (const Spot& end : near_) nearest_m2 = std::min(nearest_m2, (end - spot).squaredNorm());
  return nearest_m2 < radius_m_ * radius_m_ ? missed_ * worth : worth;
}

float Beam::beyond(const Spot& spot) const {
  const Mesh& mesh = problem_.atlas.mesh;
  if (problem_.coverage.roadmap == nullptr) return mesh.grid().interpolate(in_reach_, spot);
  const std::optional<Cell> cell = mesh.free_cell_near(spot);
  return cell ? at(in_reach_, *cell) : 0;
}

// Of paths that end alike only the best is kept, or the beam would hold one path many times.
void Beam::keep_the_best() {
  std::ranges::sort(children_, std::greater(), &Node::promise);
  const std::ptrdiff_t first = std::ssize(nodes_);
  const double alike_m2 = std::pow(0.6 * options_.stride_m, 2);
  const double alike_cosine = turns_[3].x();
  for (const Node& child : children_) {
    const auto is_alike = [&](const Node& kept) {
      return (kept.end - child.end).squaredNorm() < alike_m2 &&
             kept.heading.dot(child.heading) > alike_cosine;
    };
    if (std::none_of(nodes_.begin() + first, nodes_.end(), is_alike)) nodes_.push_back(child);
    if (std::ssize(nodes_) - first == options_.width) return;
  }
}

}  // namespace ergoswarm::search
