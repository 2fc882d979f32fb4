#include "ergoswarm/gateway/painting/sketch.h"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "ergoswarm/mission/model/bad_input.h"

namespace ergoswarm {
namespace {

// These bound the time to work out a target, and the size of what pages are sent.
constexpr size_t kMostStrokes = 500;
constexpr int kMostPointsInAll = 30'000;
constexpr size_t kMostKeepOuts = 64;

template <class Test>
void drop_marks(v1::Sketch& sketch, const Test& test) {
  auto& marks = *sketch.mutable_marks();
  marks.erase(std::remove_if(marks.begin(), marks.end(), test), marks.end());
}

template <class Test>
v1::Mark last_mark(const v1::Sketch& sketch, const Test& test) {
  const auto found = std::find_if(sketch.marks().rbegin(), sketch.marks().rend(), test);
  return found == sketch.marks().rend() ? v1::Mark() : *found;
}

std::uint64_t last_clear(const v1::Sketch& sketch) {
  return last_mark(sketch, [](const v1::Mark& mark) { return mark.has_clear(); }).id();
}

void require_room_for_stroke(const v1::Sketch& sketch, const v1::Mark::Stroke& stroke) {
  const std::vector<const v1::Mark*> strokes = strokes_in(sketch);
  int points = stroke.points().x_size();
  for (const v1::Mark* mark : strokes) points += mark->stroke().points().x_size();
  if (strokes.size() >= kMostStrokes || points > kMostPointsInAll) {
    throw BadInput(
        fmt::format("the painting is full, at {} strokes; clear it to go on", strokes.size()));
  }
}

}  // namespace

std::vector<const v1::Mark*> strokes_in(const v1::Sketch& sketch) {
  std::vector<const v1::Mark*> strokes;
  for (const v1::Mark& mark : sketch.marks()) {
    if (mark.has_clear()) strokes.clear();
    if (mark.has_stroke()) strokes.push_back(&mark);
  }
  return strokes;
}

std::vector<const v1::Mark*> keep_outs_in(const v1::Sketch& sketch) {
  std::vector<const v1::Mark*> zones;
  for (const v1::Mark& mark : sketch.marks()) {
    if (mark.has_keep_out()) zones.push_back(&mark);
    std::erase_if(zones, [&](const v1::Mark* zone) { return zone->id() == mark.lift(); });
  }
  return zones;
}

void add_mark(v1::Sketch& sketch, v1::Mark mark) {
  if (mark.has_stroke()) require_room_for_stroke(sketch, mark.stroke());
  if (mark.has_keep_out() && keep_outs_in(sketch).size() >= kMostKeepOuts) {
    throw BadInput(fmt::format("there are {} keep-outs; lift one first", kMostKeepOuts));
  }
  if (mark.has_clear()) {
    drop_marks(sketch, [before = last_clear(sketch)](const v1::Mark& old) {
      return old.id() <= before && !concerns_keep_outs(old);
    });
  }
  if (mark.has_lift()) {
    if (std::ranges::count(keep_outs_in(sketch), mark.lift(), &v1::Mark::id) == 0) {
      throw BadInput(fmt::format("id: got {}; no drawn keep-out has it", mark.lift()));
    }
    const v1::Mark lift = last_mark(sketch, [](const v1::Mark& old) { return old.has_lift(); });
    drop_marks(sketch, [&](const v1::Mark& old) {
      return old.id() == lift.id() || old.id() == lift.lift();
    });
  }
  sketch.set_last_id(sketch.last_id() + 1);
  mark.set_id(sketch.last_id());
  *sketch.add_marks() = std::move(mark);
}

void drop_keep_outs(v1::Sketch& sketch) { drop_marks(sketch, concerns_keep_outs); }

}  // namespace ergoswarm
