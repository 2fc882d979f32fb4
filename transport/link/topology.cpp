#include "ergoswarm/transport/link/topology.h"

#include <algorithm>
#include <cmath>

namespace ergoswarm {
namespace {

bool contains(const v1::Region& region, double x, double y) {
  if (region.has_circle()) {
    const v1::Region::Circle& circle = region.circle();
    return std::hypot(x - circle.x(), y - circle.y()) <= circle.radius_m();
  }
  // A ray to the east crosses the outline an odd number of times from inside.
  const auto& xs = region.polygon().x();
  const auto& ys = region.polygon().y();
  bool inside = false;
  for (int i = 0, previous = xs.size() - 1; i < xs.size(); previous = i++) {
    if ((ys[i] > y) == (ys[previous] > y)) continue;
    const double along = (y - ys[i]) / (ys[previous] - ys[i]);
    if (x < std::lerp(xs[i], xs[previous], along)) inside = !inside;
  }
  return inside;
}

}  // namespace

Topology::Topology(const v1::Mission& mission, bool range_limits_dispatches)
    : comms_(mission.comms()),
      range_limits_dispatches_(range_limits_dispatches),
      team_size_(mission.agents_size()),
      half_step_(mission.time_step_s() / 2) {
  for (const v1::Event& event : mission.events()) {
    if (event.has_partition() || event.has_heal()) splits_and_heals_.push_back(&event);
  }
  if (!comms_.one_way().empty()) blocked_.resize(team_size_ * team_size_);
  for (const v1::Comms::OneWay& link : comms_.one_way()) {
    for (const std::uint32_t from : link.from()) {
      for (const std::uint32_t to : link.to()) {
        if (from != to) blocked_.at(to * team_size_ + from) = true;
      }
    }
  }
  has_faults_ = !comms_.jammed().empty() || !blocked_.empty() || !splits_and_heals_.empty();
}

bool Topology::depends_on_position() const {
  return comms_.has_range_m() || !comms_.jammed().empty();
}

bool Topology::in_reach(const Position& from, const Position& to) const {
  return in_range(from, to) && !jammed(from) && !jammed(to);
}

bool Topology::in_range(const Position& from, const Position& to) const {
  if (!comms_.has_range_m()) return true;
  double squared = 0;
  for (std::size_t axis = 0; axis < from.size(); ++axis) {
    squared += (from[axis] - to[axis]) * (from[axis] - to[axis]);
  }
  return squared <= comms_.range_m() * comms_.range_m();
}

bool Topology::connected(std::uint32_t from, std::uint32_t to, double now) const {
  if (!blocked_.empty() && blocked_.at(from * team_size_ + to)) return false;
  const auto next = std::ranges::upper_bound(splits_and_heals_, now + half_step_, {},
                                             [](const v1::Event* event) { return event->at_s(); });
  if (next == splits_and_heals_.begin() || next[-1]->has_heal()) return true;
  const auto& side = next[-1]->partition().side();
  return side.at(static_cast<int>(from)) == side.at(static_cast<int>(to));
}

bool Topology::jammed(const Position& position) const {
  return std::ranges::any_of(comms_.jammed(), [&](const v1::Region& region) {
    return contains(region, position[0], position[1]);
  });
}

}  // namespace ergoswarm
