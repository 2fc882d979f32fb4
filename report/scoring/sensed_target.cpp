#include "ergoswarm/report/scoring/sensed_target.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

namespace ergoswarm {
namespace {

constexpr int kWordBits = 64;
constexpr double kSpotsInRadius = 8;

bool has_sensor(const v1::Member& member) { return member.sensor().radius_m() > 0; }

// Those of one word that lie from `first` up to but not including `end`.
std::uint64_t bits_between(int word, int first, int end) {
  const auto below = [word](int bit) {
    const int count = std::clamp(bit - word * kWordBits, 0, kWordBits);
    return count == kWordBits ? ~std::uint64_t{0} : (std::uint64_t{1} << count) - 1;
  };
  return below(end) & ~below(first);
}

// The least and most x within `radius` of the way, on the line along x at this y and z. The line
// enters and leaves by the ball at either end of the way, or by the tube between them.
std::pair<double, double> chord(const Stretch<Point>& way, double radius, double y, double z) {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  const auto reach = [&](double x) {
    low = std::min(low, x);
    high = std::max(high, x);
  };
  for (const Point& end : {way.from, way.to}) {
    const double room = radius * radius - Spot(y - end.y(), z - end.z()).squaredNorm();
    if (room < 0) continue;
    for (const double side : {-1, 1}) reach(end.x() + side * std::sqrt(room));
  }

  const Point heading = (way.to - way.from).normalized();
  const Point offset(0, y - way.from.y(), z - way.from.z());
  const double ahead = offset.dot(heading);
  const double slant = heading.tail<2>().squaredNorm();
  const double shift = heading.x() * ahead;
  const double room =
      shift * shift - slant * (offset.squaredNorm() - ahead * ahead - radius * radius);
  if (slant > 0 && room >= 0) {
    for (const double side : {-1, 1}) {
      const double x = (shift + side * std::sqrt(room)) / slant;
      const double along = ahead + heading.x() * x;
      if (along >= 0 && along <= way.length()) reach(way.from.x() + x);
    }
  }
  return {low, high};
}

}  // namespace

bool SensedTarget::applies_to(const v1::Mission& mission) {
  return std::ranges::any_of(mission.agents(), has_sensor);
}

SensedTarget::SensedTarget(const v1::Mission& mission, double end_s)
    : mission_(mission), legs_(mission), map_(map_target(mission)), slots_(end_s) {
  double radius_m = HUGE_VAL;
  for (const v1::Member& member : mission.agents()) {
    if (has_sensor(member)) radius_m = std::min(radius_m, member.sensor().radius_m());
  }
  // A narrow sensor could pass between the centres of the map's cells.
  const double most_per_cell = map_.box.dimensions == 3 ? 2 : 8;
  for (int axis = 0; axis < map_.box.dimensions; ++axis) {
    const double cell_m = map_.cell_size()[axis];
    const double wanted = std::ceil(kSpotsInRadius * cell_m / radius_m);
    per_cell_[axis] = static_cast<int>(std::clamp(wanted, 1.0, most_per_cell));
    spots_[axis] = map_.cells[axis] * per_cell_[axis];
    spacing_[axis] = cell_m / per_cell_[axis];
  }

  unseen_.resize(first_word(0, spots_[2]));
  for (int z = 0; z < spots_[2]; ++z) {
    for (int y = 0; y < spots_[1]; ++y) {
      std::uint64_t* words = &unseen_[first_word(y, z)];
      const double* masses = &map_.mass[first_cell(y, z)];
      for (int x = 0; x < spots_[0]; ++x) {
        const double mass = masses[x / per_cell_[0]];
        if (mass > 0) words[x / kWordBits] |= std::uint64_t{1} << (x % kWordBits);
        whole_mass_ += mass;
      }
    }
  }
}

void SensedTarget::add(const v1::Telemetry& row) {
  const v1::Member& member = mission_.agents(static_cast<int>(row.agent()));
  if (!has_sensor(member)) return;
  const auto [from, to] = legs_.add(row);
  if (to.mode != v1::MODE_COVER) return;
  const Point& start = from.mode == v1::MODE_COVER ? from.position : to.position;
  mass_in_slot_[slots_.at(row.time_s())] += sense({start, to.position}, member.sensor().radius_m());
}

History SensedTarget::history() const {
  // Sums taken in different orders would leave the whole a hair short of 1.
  constexpr double kWhole = 1 - 1e-9;
  History history;
  double mass = 0;
  for (size_t slot = 0; slot < TimeSlots::kCount; ++slot) {
    mass += mass_in_slot_[slot];
    const double share = whole_mass_ > 0 ? mass / whole_mass_ : 0;
    history.add(slots_.end_s(slot), share < kWhole ? share : 1);
  }
  return history;
}

SensedTarget::Span SensedTarget::spots_between(int axis, double low, double high) const {
  if (axis >= map_.box.dimensions) return {0, 1};
  const auto place = [&](double at) { return (at - map_.box.lower[axis]) / spacing_[axis] - 0.5; };
  const auto within = [&](double spot) {
    return static_cast<int>(std::clamp<double>(spot, 0, spots_[axis]));
  };
  return {within(std::ceil(place(low))), within(std::floor(place(high)) + 1)};
}

size_t SensedTarget::first_word(int y, int z) const {
  return (static_cast<size_t>(z) * spots_[1] + y) * ((spots_[0] + kWordBits - 1) / kWordBits);
}

size_t SensedTarget::first_cell(int y, int z) const {
  return (static_cast<size_t>(z / per_cell_[2]) * map_.cells[1] + y / per_cell_[1]) * map_.cells[0];
}

bool SensedTarget::any_unseen(int y, int z, Span along) const {
  const std::uint64_t* words = &unseen_[first_word(y, z)];
  for (int word = along.first / kWordBits; word * kWordBits < along.end; ++word) {
    if (words[word] != 0 && (words[word] & bits_between(word, along.first, along.end)) != 0) {
      return true;
    }
  }
  return false;
}

double SensedTarget::take_unseen(int y, int z, Span along) {
  std::uint64_t* words = &unseen_[first_word(y, z)];
  const double* masses = &map_.mass[first_cell(y, z)];
  double mass = 0;
  for (int word = along.first / kWordBits; word * kWordBits < along.end; ++word) {
    std::uint64_t taken = words[word] & bits_between(word, along.first, along.end);
    words[word] &= ~taken;
    for (; taken != 0; taken &= taken - 1) {
      mass += masses[(word * kWordBits + std::countr_zero(taken)) / per_cell_[0]];
    }
  }
  return mass;
}

double SensedTarget::sense(const Stretch<Point>& way, double radius_m) {
  const auto around = [&](int axis) {
    const auto [low, high] = std::minmax(way.from[axis], way.to[axis]);
    return spots_between(axis, low - radius_m, high + radius_m);
  };
  const auto coordinate = [&](int axis, int spot) {
    return axis < map_.box.dimensions ? map_.box.lower[axis] + (spot + 0.5) * spacing_[axis] : 0;
  };
  const Span xs = around(0);
  const Span ys = around(1);
  const Span zs = around(2);
  double mass = 0;
  for (int z = zs.first; z < zs.end; ++z) {
    for (int y = ys.first; y < ys.end; ++y) {
      if (!any_unseen(y, z, xs)) continue;
      const auto [low, high] = chord(way, radius_m, coordinate(1, y), coordinate(2, z));
      mass += take_unseen(y, z, spots_between(0, low, high));
    }
  }
  return mass;
}

}  // namespace ergoswarm
