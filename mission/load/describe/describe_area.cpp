#include "ergoswarm/mission/load/describe/describe_area.h"

#include <algorithm>

#include <fmt/format.h>

#include "ergoswarm/mission/model/area/earth.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/text/amounts.h"

namespace ergoswarm {
namespace {

// Sums over the triangles that each edge makes with a point nearby, which keeps the digits.
class GroundSum {
 public:
  explicit GroundSum(const Box& box) : about_(box.lower.head<2>()) {}

  GroundSum& add(const std::vector<Ring>& rings) {
    for (const Ring& ring : rings) {
      for (size_t i = 0; i < ring.size(); ++i) {
        const Spot from = ring[i] - about_;
        const Spot to = ring[(i + 1) % ring.size()] - about_;
        area_ += cross(from, to) / 2;
        moment_ += cross(from, to) / 2 * (from + to) / 3;
      }
    }
    return *this;
  }

  [[nodiscard]] double area() const { return area_; }
  [[nodiscard]] Spot centroid() const { return about_ + moment_ / area_; }

 private:
  Spot about_;
  double area_ = 0;
  Spot moment_ = Spot::Zero();
};

std::string box_line(const v1::Mission& mission) {
  const Box box = area_box(mission);
  const Point size = box.size();
  const bool measured = !mission.area().outline().empty() || !box.lower.isZero(0);
  std::string line = fmt::format(
      "{:.{}g} m", fmt::join(size.data(), size.data() + box.dimensions, " x "), measured ? 6 : 12);
  if (!box.lower.isZero(1e-6)) {
    line += fmt::format(", from ({:.9g}, {:.9g})", box.lower.x(), box.lower.y());
  }
  return line;
}

std::string free_line(const v1::Mission& mission, const AreaFigures& figures) {
  const v1::Area& area = mission.area();
  size_t holes = 0;
  for (const v1::Patch& patch : area.free()) holes += patch.rings_size() - 1;
  std::string line = fmt::format("{} to cover, in {} with {}", square_metres(figures.reachable_m2),
                                 counted(area.free_size(), "part"), counted(holes, "hole"));
  const Box box = area_box(mission);
  const double whole = area.outline().empty() ? box.size().head<2>().prod()
                                              : GroundSum(box).add(rings_of(area.outline())).area();
  if (const double kept_out = whole - figures.area_m2; kept_out > 1e-9 * whole) {
    line += fmt::format("; {} ({}) kept out", square_metres(kept_out), percent(kept_out / whole));
  }
  return line;
}

void add_unreachable_lines(const v1::Mission& mission, const AreaFigures& figures,
                           std::vector<std::string>& lines) {
  std::vector<GroundSum> parts;
  for (const v1::Patch& patch : mission.area().unreachable()) {
    parts.emplace_back(area_box(mission)).add(rings_of(patch));
  }
  if (parts.empty()) return;
  const double lost = figures.area_m2 - figures.reachable_m2;
  lines.push_back(fmt::format("no agent can reach {}, {} ({} of the free ground)",
                              counted(parts.size(), "more part"), square_metres(lost),
                              percent(lost / figures.area_m2)));
  constexpr size_t kMostListed = 3;
  std::ranges::stable_sort(parts, std::greater(), &GroundSum::area);
  for (size_t i = 0; i < std::min(parts.size(), kMostListed); ++i) {
    lines.push_back(fmt::format("  {} around ({:.2f}, {:.2f})",
                                percent(parts[i].area() / figures.area_m2), parts[i].centroid().x(),
                                parts[i].centroid().y()));
  }
}

}  // namespace

AreaFigures area_figures(const v1::Mission& mission) {
  const Box box = area_box(mission);
  const double whole = box.size().head<2>().prod();
  AreaFigures figures{whole, (box.lower + box.upper) / 2, whole};
  if (mission.area().free().empty()) return figures;
  GroundSum sum(box);
  figures.reachable_m2 = sum.add(rings_of(mission.area().free())).area();
  figures.area_m2 = sum.add(rings_of(mission.area().unreachable())).area();
  figures.centroid.head<2>() = sum.centroid();
  return figures;
}

std::vector<std::string> area_lines(const v1::Mission& mission) {
  const v1::Area& area = mission.area();
  std::vector<std::string> lines = {box_line(mission)};
  lines.insert(lines.end(), area.notes().begin(), area.notes().end());
  if (area.has_earth()) {
    lines.push_back("x runs east and y north from " + place_words(mission, Point::Zero()));
  }
  if (area.free().empty()) return lines;
  const AreaFigures figures = area_figures(mission);
  lines.push_back(free_line(mission, figures));
  add_unreachable_lines(mission, figures, lines);
  return lines;
}

std::vector<std::string> stray_start_lines(const v1::Mission& mission) {
  const FreeSpace free = free_space(mission);
  const FreeSpace outline(free.box(), rings_of(mission.area().outline()));
  std::vector<std::string> lines;
  for (const v1::Member& member : mission.agents()) {
    constexpr double kOnTheEdgeM = 1e-6;
    const Point start = to_point(member.start());
    const double depth = -free.clearance(start);
    if (depth <= kOnTheEdgeM) continue;
    lines.push_back(fmt::format("{} starts {}, {:.4g} m from free ground", member.name(),
                                outline.contains(start) ? "in a keep-out" : "outside the outline",
                                depth));
  }
  return lines;
}

std::string place_words(const v1::Mission& mission, const Point& point) {
  const LatLon place = to_earth(mission.area().earth(), point.head<2>());
  return fmt::format("lat {:.6f}, lon {:.6f}", place.latitude_deg, place.longitude_deg);
}

}  // namespace ergoswarm
