#include "ergoswarm/mission/load/describe/describe_search.h"

#include <algorithm>

#include <fmt/core.h>

#include "ergoswarm/mission/model/search/search_terms.h"

namespace ergoswarm {

std::vector<std::string> search_lines(const v1::Mission& mission) {
  if (!mission.has_search()) return {};
  const v1::Search& search = mission.search();
  std::vector<std::string> lines;
  if (search.has_localise()) {
    lines.push_back(fmt::format("localises one target from {} readings",
                                noise_of(search.localise()).bearing_rad ? "bearing" : "binary"));
  } else {
    double swept_m2 = 0;
    for (const v1::Member& member : mission.agents())
      swept_m2 += sensor_of(mission, member).sweep_rate() * mission.duration_s();
    lines.push_back(fmt::format("the sensors can sweep at most {:.3g} km²", swept_m2 / 1e6));
  }
  if (const std::optional<search::Current> current = current_of(mission)) {
    lines.push_back(fmt::format("the prior drifts at {}{:.3g} m/s",
                                current->east.size() > 1 ? "up to " : "", current->fastest_mps()));
  }
  if (search.spread_m2ps() > 0) {
    lines.push_back(fmt::format("by the end it has spread by {:.3g} m on each axis",
                                std::sqrt(2 * search.spread_m2ps() * mission.duration_s())));
  }
  if (search.stale_s() > 0)
    lines.push_back(fmt::format("what was seen goes stale in {:g} s", search.stale_s()));
  lines.push_back(fmt::format("simulated hidden targets: {}", search.hidden()));
  const auto is_deaf = [](const v1::Member& member) {
    return member.has_vehicle() && !member.sensor().has_detector();
  };
  if (const auto deaf = std::ranges::find_if(mission.agents(), is_deaf);
      deaf != mission.agents().end()) {
    lines.push_back(
        fmt::format("{} has no sensor.detector, so it reports no real finds", deaf->name()));
  }
  return lines;
}

}  // namespace ergoswarm
