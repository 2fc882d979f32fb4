#include "ergoswarm/mission/model/hosts.h"

#include <algorithm>
#include <stdexcept>

namespace ergoswarm {

bool ports_overlap(const v1::Host& one, const v1::Host& other) {
  return !one.agents().empty() && !other.agents().empty() && one.port() <= last_port(other) &&
         other.port() <= last_port(one);
}

const v1::Host& host_of(const v1::Mission& mission, std::uint32_t agent) {
  for (const v1::Host& host : mission.hosts()) {
    if (std::ranges::find(host.agents(), agent) != host.agents().end()) return host;
  }
  throw std::out_of_range("the mission places agent " + std::to_string(agent) + " on no host");
}

std::string agent_names(const v1::Mission& mission, const v1::Host& host) {
  const auto member = [&](int place) -> const v1::Member& {
    return mission.agents(static_cast<int>(host.agents(place)));
  };
  const auto follows_on = [&](int place) {
    return place < host.agents_size() && host.agents(place) == host.agents(place - 1) + 1 &&
           member(place).group() == member(place - 1).group();
  };
  std::string names;
  for (int first = 0; first < host.agents_size();) {
    int last = first;
    while (follows_on(last + 1)) ++last;
    names += (first > 0 ? ", " : "") + member(first).name();
    if (last > first) names += (last > first + 1 ? " to " : ", ") + member(last).name();
    first = last + 1;
  }
  return names;
}

}  // namespace ergoswarm
