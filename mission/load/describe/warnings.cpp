#include "ergoswarm/mission/load/describe/warnings.h"

#include <algorithm>
#include <optional>

#include <fmt/format.h>

#include "ergoswarm/mission/load/describe/describe_energy.h"
#include "ergoswarm/mission/load/describe/describe_safety.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/real/real_vehicles.h"
#include "ergoswarm/mission/model/search/search_terms.h"
#include "ergoswarm/mission/model/sharing_period.h"
#include "ergoswarm/mission/model/target/coefficients.h"

namespace ergoswarm {
namespace {

using Warnings = std::vector<std::string>;

void warn(Warnings& warnings, std::string_view cause, std::string_view remedy) {
  warnings.push_back(fmt::format("{};\n  {}", cause, remedy));
}

// A long list would push everything else off the screen.
void warn_of_strays(Warnings& warnings, std::vector<std::string> strays, const v1::Area& area) {
  constexpr size_t kMostListed = 8;
  if (strays.empty()) return;
  const bool is_cut = strays.size() > kMostListed;
  strays.resize(std::min(strays.size(), kMostListed));
  warn(warnings,
       fmt::format("not in the area: {}{}", fmt::join(strays, ", "), is_cut ? " and more" : ""),
       area.has_earth() ? "see that lat and lon are not swapped, and that x and y are in metres"
                        : "see that x and y are in metres");
}

// Loading refuses any other kind of layer that has no mass in the area.
std::vector<std::string> strays_of(const v1::Mission& mission) {
  constexpr double kLeastShareInside = 1e-3;
  const Basis mass_only(area_box(mission), {1, 1, 1});
  const auto is_stray = [&](const v1::TargetLayer& layer) {
    return layer.has_gaussian() && layer_coefficients(layer, mass_only)[0] < kLeastShareInside;
  };
  std::vector<std::string> strays;
  for (const std::uint32_t index : mission.area().stray_keep_outs())
    strays.push_back(fmt::format("keep_out.{}", index));
  for (int index = 0; index < mission.target_size(); ++index) {
    if (is_stray(mission.target(index))) strays.push_back(fmt::format("target.{}", index));
  }
  for (const v1::Event& event : mission.events()) {
    if (std::ranges::any_of(event.send().instruction().target().layers(), is_stray))
      strays.push_back(fmt::format("a Gaussian of the target at {:.12g} s", event.at_s()));
  }
  return strays;
}

void warn_of_a_shared_layer(Warnings& warnings, const v1::Mission& mission) {
  for (const v1::Member& member : mission.agents()) {
    const v1::Member* rival = is_drone(member) ? layer_rival(mission, member) : nullptr;
    if (rival == nullptr) continue;
    return warn(warnings,
                fmt::format("{} and {} share a layer, so neither will take off", member.name(),
                            rival->name()),
                "give them an altitude_step, such as 5");
  }
}

void warn_of_the_link(Warnings& warnings, const v1::Mission& mission) {
  if (const auto causes = long_silences(mission); !causes.empty()) {
    warn(warnings,
         fmt::format("{} may outlast safety.timeout, and agents could then collide",
                     fmt::join(causes, ", ")),
         "raise that, or give each its own altitude");
  }
  const double period_s = sharing_period(mission);
  if (period_s > mission.comms().period_s() && period_s > mission.duration_s() / 2) {
    warn(warnings, fmt::format("comms.bandwidth lets an agent share only every {:.4g} s", period_s),
         "raise that, which is in bytes a second, or lower planner.modes");
  }
}

void warn_of_the_drift(Warnings& warnings, const v1::Mission& mission) {
  const std::optional<search::Current> current = current_of(mission);
  if (!current) return;
  const auto keeps_up = [&](const v1::Member& member) {
    return member.max_speed_mps() > current->fastest_mps();
  };
  if (std::ranges::none_of(mission.agents(), keeps_up)) {
    warn(warnings, "no agent is faster than the drift, so the target may outrun the team",
         "see that search.drift is in metres a second");
  }
}

}  // namespace

Warnings mission_warnings(const v1::Mission& mission) {
  Warnings warnings;
  warn_of_strays(warnings, strays_of(mission), mission.area());
  warn_of_a_shared_layer(warnings, mission);
  warn_of_the_link(warnings, mission);
  for (const auto& [cause, remedy] : shortfalls(mission, sustainability_of(mission)))
    warn(warnings, "not sustainable: " + cause, remedy);
  warn_of_the_drift(warnings, mission);
  return warnings;
}

}  // namespace ergoswarm
