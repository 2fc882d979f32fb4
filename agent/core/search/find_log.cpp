#include "ergoswarm/agent/core/search/find_log.h"

#include <algorithm>
#include <tuple>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/proto/finds.h"

namespace ergoswarm {
namespace {

bool has_thing(const std::vector<v1::Find>& finds, const v1::Find& find, double near_m) {
  return std::ranges::any_of(
      finds, [&](const v1::Find& other) { return is_same_thing(find, other, near_m); });
}

// Of equals, the oldest.
void drop_least_sure(std::vector<v1::Find>& finds) {
  finds.erase(std::ranges::min_element(finds, {}, &v1::Find::confidence));
}

}  // namespace

v1::Find find_from(const v1::Detection& detection, std::uint32_t agent, double time_s,
                   const Point& from, bool is_simulated) {
  const Point place = detection.position().empty() ? from : to_point(detection.position());
  v1::Find find;
  find.set_agent(agent);
  find.set_object(detection.object());
  find.set_time_s(time_s);
  find.set_x(place.x());
  find.set_y(place.y());
  find.set_confidence(detection.has_confidence() ? detection.confidence() : 1);
  find.set_is_simulated(is_simulated);
  return find;
}

std::vector<v1::Find> known_finds(const Ledger& ledger, const std::vector<v1::Find>& own,
                                  double near_m) {
  std::vector<v1::Find> all = own;
  for (std::uint32_t agent = 0; agent < ledger.team_size(); ++agent) {
    for (const Ledger::Entry& entry : ledger.streams(agent)) {
      const std::vector<v1::Find>& finds = entry.record->standing.findings.finds;
      all.insert(all.end(), finds.begin(), finds.end());
    }
  }
  std::ranges::stable_sort(
      all, {}, [](const v1::Find& find) { return std::tuple(find.time_s(), find.agent()); });
  std::vector<v1::Find> known;
  for (const v1::Find& find : all) {
    if (has_thing(known, find, near_m)) continue;
    if (std::ssize(known) == 2 * kMostFinds) drop_least_sure(known);
    known.push_back(find);
  }
  return known;
}

void log_find(const v1::Find& find, const Ledger& ledger, double near_m,
              std::vector<v1::Find>& own) {
  if (has_thing(known_finds(ledger, own, near_m), find, near_m)) return;
  if (std::ssize(own) == kMostFinds) drop_least_sure(own);
  own.push_back(find);
}

}  // namespace ergoswarm
