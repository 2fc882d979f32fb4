#include "ergoswarm/mission/load/describe/describe_safety.h"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "ergoswarm/mission/model/vehicles.h"

namespace ergoswarm {

std::vector<std::string_view> long_silences(const v1::Mission& mission) {
  constexpr double kRare = 1e-4;
  const v1::Comms& comms = mission.comms();
  const double timeout_s = mission.safety().timeout_s();
  std::vector<std::string_view> causes;
  if (!needs_beacons(mission) || timeout_s >= mission.duration_s()) return causes;
  if (std::pow(comms.loss(), timeout_s / mission.time_step_s()) > kRare)
    causes.emplace_back("loss");
  if (comms.has_burst() &&
      std::exp(-timeout_s / comms.burst().mean_bad_s()) *
              std::pow(comms.burst().loss(), timeout_s / mission.time_step_s()) >
          kRare)
    causes.emplace_back("bursts");
  if (!comms.jammed().empty()) causes.emplace_back("jamming");
  if (!comms.one_way().empty()) causes.emplace_back("one-way links");
  if (std::ranges::any_of(mission.events(), &v1::Event::has_partition))
    causes.emplace_back("a partition");
  return causes;
}

std::vector<std::string> safety_lines(const v1::Mission& mission) {
  const v1::Safety& safety = mission.safety();
  std::vector<std::string> lines;
  if (safety.separation_m() > 0) {
    lines.push_back(fmt::format("{:g} m between agents; a neighbour silent for {:g} s is forgotten",
                                safety.separation_m(), safety.timeout_s()));
  }
  if (safety.clearance_m() > 0) {
    lines.push_back(fmt::format("{:g} m from the boundary and keep-outs", safety.clearance_m()));
  }
  return lines;
}

}  // namespace ergoswarm
