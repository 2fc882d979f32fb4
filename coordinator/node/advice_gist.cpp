#include "ergoswarm/coordinator/node/advice_gist.h"

#include <algorithm>
#include <vector>

#include <fmt/format.h>

#include "ergoswarm/mission/model/text/amounts.h"

namespace ergoswarm {
namespace {

constexpr std::size_t kMostNamed = 3;

std::string first_names(const v1::Mission& mission, const std::vector<std::uint32_t>& agents) {
  std::vector<std::string> names;
  for (std::size_t i = 0; i < std::min(agents.size(), kMostNamed); ++i) {
    names.push_back(mission.agents(static_cast<int>(agents[i])).name());
  }
  const std::size_t rest = agents.size() - names.size();
  return fmt::format("{}{}", fmt::join(names, ", "),
                     rest == 0 ? "" : fmt::format(" and {} more", rest));
}

std::vector<std::uint32_t> in_order_of_arrival(const v1::Advice& advice) {
  std::vector booked(advice.appointments().begin(), advice.appointments().end());
  std::ranges::stable_sort(booked, {}, &v1::Advice::Appointment::arrive_s);
  std::vector<std::uint32_t> agents(booked.size());
  std::ranges::transform(booked, agents.begin(), &v1::Advice::Appointment::agent);
  return agents;
}

}  // namespace

std::string advice_gist(const v1::Mission& mission, const v1::Advice& advice) {
  std::vector<std::string> parts;
  if (const int bands = advice.bands_size(); bands > 0) {
    int agents = 0;
    for (const v1::Band& band : advice.bands()) agents += band.agents_size();
    parts.push_back(fmt::format("{} for {} of {} agents", counted(bands, "band"), agents,
                                mission.agents_size()));
  }
  if (!advice.appointments().empty()) {
    parts.push_back("next to charge: " + first_names(mission, in_order_of_arrival(advice)));
  }
  if (const auto& agents = advice.called_back(); !agents.empty()) {
    parts.push_back("called back: " + first_names(mission, {agents.begin(), agents.end()}));
  }
  return parts.empty() ? "no bands and no appointments" : fmt::to_string(fmt::join(parts, "; "));
}

}  // namespace ergoswarm
