#include "ergoswarm/report/scoring/search/find_book.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ergoswarm/mission/model/search/search_terms.h"
#include "ergoswarm/proto/finds.h"
#include "ergoswarm/report/tidy_time.h"

namespace ergoswarm {

FindBook::FindBook(const v1::Mission& mission)
    : mission_(mission), near_m_(mission.has_search() ? least_sensor_radius(mission) : 0) {}

std::vector<ToldFind> FindBook::add(const v1::Telemetry& row) {
  std::vector<ToldFind> news;
  for (const auto* finds : {&row.status().finds(), &row.finds()}) {
    for (const v1::Find& find : *finds) {
      if (take(find)) news.push_back(told(find));
    }
  }
  if (!row.status().has_estimate()) return news;
  const v1::Estimate& place = row.status().estimate();
  if (!estimate_ || std::pair(row.time_s(), -place.error_m()) >
                        std::pair(estimate_->time_s, -estimate_->place.error_m())) {
    estimate_ = {row.agent(), row.time_s(), place};
  }
  return news;
}

Discoveries FindBook::discoveries() const {
  Discoveries discoveries;
  for (const v1::Find& find : finds_) discoveries.finds.push_back(told(find));
  if (estimate_) {
    const auto& [agent, time_s, place] = *estimate_;
    discoveries.estimate = {whereabouts(agent, time_s, {place.x(), place.y()}), place.error_m(),
                            mission_.search().hidden() > 0};
  }
  return discoveries;
}

Whereabouts FindBook::whereabouts(std::uint32_t agent, double time_s, const Spot& spot) const {
  Whereabouts where{mission_.agents(static_cast<int>(agent)).name(), tidy_s(time_s), spot};
  if (mission_.area().has_earth()) where.on_earth = to_earth(mission_.area().earth(), spot);
  return where;
}

ToldFind FindBook::told(const v1::Find& find) const {
  // It travelled as a float, so 0.9 has come as 0.89999998.
  const double confidence = std::round(1e6 * find.confidence()) / 1e6;
  return {whereabouts(find.agent(), find.time_s(), {find.x(), find.y()}), confidence,
          find.is_simulated()};
}

bool FindBook::take(const v1::Find& find) {
  const auto rank = [](const v1::Find& one) { return std::pair(one.time_s(), one.agent()); };
  const auto known = std::ranges::find_if(
      finds_, [&](const v1::Find& other) { return is_same_thing(find, other, near_m_); });
  const bool is_new = known == finds_.end();
  if (is_new && finds_.size() < kMostKept) {
    finds_.push_back(find);
  } else if (is_new && rank(find) > rank(finds_.front())) {
    finds_.front() = find;
  } else if (!is_new && rank(find) < rank(*known)) {
    *known = find;
  } else {
    return false;
  }
  std::ranges::stable_sort(finds_, {}, rank);
  return is_new;
}

}  // namespace ergoswarm
