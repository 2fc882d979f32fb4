#include "ergoswarm/planner/space/roadmap.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <optional>
#include <queue>
#include <utility>

namespace ergoswarm {
namespace {

// In spacings: a little more than the lattice's diagonal.
constexpr double kLongestLink = 1.5;

constexpr int kNowhere = -1;

Point on_ground(const Spot& spot) { return {spot.x(), spot.y(), 0}; }

double lattice_spacing(const Box& box) {
  constexpr double kPlaces = 900;
  constexpr double kMostInARow = 256;
  const Point size = box.size();
  return std::max(std::sqrt(size.x() * size.y() / kPlaces), size.maxCoeff() / kMostInARow);
}

}  // namespace

Roadmap::Roadmap(const FreeSpace& space, double berth)
    : ground_({2, on_ground(space.box().lower.head<2>()), on_ground(space.box().upper.head<2>())},
              space.rings()),
      berth_(berth),
      spacing_(lattice_spacing(ground_.box())) {
  lay_lattice();
  for (const Ring& ring : ground_.rings()) follow(ring);
  link_places();

  // In each part, the place farthest from any one is nearly always an end of the longest route.
  std::vector<bool> seen(places_.size());
  for (size_t place = 0; place < places_.size(); ++place) {
    if (seen[place] || links_[place].empty()) continue;
    const Routes outward(*this, places_[place]);
    for (const int reached : outward.reached()) seen[reached] = true;
    const Routes back(*this, places_[outward.reached().back()]);
    diameter_ = std::max(diameter_, back.length(back.reached().back()));
  }
}

double Roadmap::clearance(const Spot& from, const Spot& to, double enough) const {
  return ground_.clearance(on_ground(from), on_ground(to), enough);
}

bool Roadmap::passable(const Spot& from, const Spot& to, double berth) const {
  constexpr double kKept = 0.9;
  const double wanted = berth + 1e-3 * spacing_;
  const double least = clearance(from, to, wanted);
  if (least >= wanted || least <= 0) return least > 0;
  const double at_start = clearance(from, from, wanted);
  return at_start < wanted && least >= kKept * at_start && clearance(to, to, wanted) >= at_start;
}

void Roadmap::lay_lattice() {
  const Spot lower = ground_.box().lower.head<2>();
  const Spot size = ground_.box().size().head<2>();
  const Spot counts = (size / spacing_).array().ceil();
  const double room = berth_ + 0.1 * spacing_;
  for (int row = 0; row < counts.y(); ++row) {
    for (int column = 0; column < counts.x(); ++column) {
      const Spot spot =
          lower + Spot(column + 0.5, row + 0.5).cwiseProduct(size).cwiseQuotient(counts);
      if (clearance(spot, spot, room) >= room) places_.push_back(spot);
    }
  }
}

void Roadmap::follow(const Ring& ring) {
  // As far from the wall as is comfortable, but no farther than the middle of a passage.
  std::vector<Spot> chain;
  const auto stand_off = [&](const Spot& on_wall, const Spot& outward) {
    for (double room = 0.3 * spacing_; room > 3e-3 * spacing_; room /= 2) {
      const Spot spot = on_wall + (berth_ + room) * outward;
      const double needed = berth_ + 0.6 * room;
      if (clearance(spot, spot, needed) >= needed) return chain.push_back(spot);
    }
  };
  for (size_t i = 0; i < ring.size(); ++i) {
    const Spot& corner = ring[i];
    const Spot side = ring[(i + 1) % ring.size()] - corner;
    const Spot outward = left_of(side).normalized();
    const Spot earlier = left_of(corner - ring[(i + ring.size() - 1) % ring.size()]).normalized();
    // Round a corner that juts out, in steps whose chords stay clear of it.
    constexpr double kArcStep = 0.4;
    const double jut = -std::atan2(cross(earlier, outward), earlier.dot(outward));
    for (double angle = jut; angle > 0; angle -= kArcStep) {
      stand_off(corner, std::cos(angle) * outward + std::sin(angle) * left_of(outward));
    }
    const int pieces = static_cast<int>(2 * side.norm() / spacing_) + 1;
    for (int piece = 0; piece < pieces; ++piece) stand_off(corner + side * piece / pieces, outward);
  }

  // Keep only those without which the chain would break.
  for (size_t i = 0; i < chain.size(); ++i) {
    const bool is_end = i == 0 || i + 1 == chain.size();
    if (is_end || (chain[i + 1] - places_.back()).norm() > spacing_ ||
        !passable(places_.back(), chain[i + 1])) {
      places_.push_back(chain[i]);
    }
  }
}

void Roadmap::link_places() {
  const double longest = kLongestLink * spacing_;
  std::ranges::stable_sort(places_, {}, [](const Spot& spot) { return spot.x(); });
  links_.resize(places_.size());
  for (int from = 0; from < std::ssize(places_); ++from) {
    for (int to = from + 1; to < std::ssize(places_); ++to) {
      if (places_[to].x() - places_[from].x() > longest) break;
      const auto length = static_cast<float>((places_[to] - places_[from]).norm());
      if (length > longest || !passable(places_[from], places_[to])) continue;
      links_[from].push_back({to, length});
      links_[to].push_back({from, length});
    }
  }
}

Routes::Routes(const Roadmap& roadmap, const Spot& from)
    : roadmap_(roadmap),
      from_(from),
      lengths_(roadmap.places().size(), std::numeric_limits<float>::infinity()),
      previous_(lengths_.size(), kNowhere) {
  using Visit = std::pair<float, int>;
  std::priority_queue<Visit, std::vector<Visit>, std::greater<>> open;
  const double farthest = kLongestLink * roadmap.spacing() + 2 * roadmap.berth();
  for (int place = 0; place < std::ssize(lengths_); ++place) {
    const Spot& spot = roadmap.places()[place];
    if ((spot - from).squaredNorm() > farthest * farthest || !roadmap.passable(from, spot))
      continue;
    lengths_[place] = static_cast<float>((spot - from).norm());
    open.emplace(lengths_[place], place);
  }
  while (!open.empty()) {
    const auto [length, place] = open.top();
    open.pop();
    if (length > lengths_[place]) continue;
    reached_.push_back(place);
    for (const Roadmap::Link& link : roadmap.links(place)) {
      if (length + link.length >= lengths_[link.to]) continue;
      lengths_[link.to] = length + link.length;
      previous_[link.to] = place;
      open.emplace(lengths_[link.to], link.to);
    }
  }
}

std::vector<Spot> Routes::to(int place) const {
  std::vector<Spot> backwards;
  for (; place != kNowhere; place = previous_[place]) backwards.push_back(roadmap_.places()[place]);
  std::vector<Spot> corners;
  for (auto spot = backwards.rbegin(); spot != backwards.rend(); ++spot) {
    const Spot& last = corners.empty() ? from_ : corners.back();
    if (spot + 1 == backwards.rend() || !roadmap_.passable(last, spot[1])) corners.push_back(*spot);
  }
  return corners;
}

}  // namespace ergoswarm
