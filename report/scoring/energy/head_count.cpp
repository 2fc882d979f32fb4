#include "ergoswarm/report/scoring/energy/head_count.h"

#include <algorithm>

namespace ergoswarm {
namespace {

struct SpellEdge {
  std::int64_t step = 0;
  const Spell::Doing* doing = nullptr;
  int change = 0;
};

void cross_edge(const SpellEdge& edge, HeadCount& count) {
  const auto& [mode, slot_at, is_advised, is_off_duty] = *edge.doing;
  count.alive += edge.change;
  if (mode == v1::MODE_COVER) count.covering += edge.change;
  if (is_off_duty && mode != v1::MODE_COVER) count.resting += edge.change;
  if (is_advised) count.advised += edge.change;
  if (slot_at) count.charging.at(*slot_at) += edge.change;
}

}  // namespace

void count_heads(const std::vector<Spell>& spells, size_t stations, std::int64_t last_step,
                 const std::function<void(const HeadCount&)>& visit) {
  std::vector<SpellEdge> edges;
  for (const Spell& spell : spells) {
    edges.push_back({spell.first, &spell.doing, +1});
    edges.push_back({spell.last + 1, &spell.doing, -1});
  }
  std::ranges::sort(edges, {}, &SpellEdge::step);

  HeadCount count{.charging = std::vector<std::uint32_t>(stations)};
  for (auto edge = edges.begin(); count.first <= last_step; count.first = count.last + 1) {
    for (; edge != edges.end() && edge->step <= count.first; ++edge) cross_edge(*edge, count);
    count.last = edge == edges.end() ? last_step : std::min(edge->step - 1, last_step);
    visit(count);
  }
}

}  // namespace ergoswarm
