#include "ergoswarm/mission/model/bands/band_rules.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <random>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/bands/bands.h"
#include "ergoswarm/mission/model/vehicles.h"

namespace ergoswarm {
namespace {

using Tiers = std::vector<std::vector<std::uint32_t>>;

// For an agent with no sensor: the geometric mean of the others' radii, so that only its motion
// sets it apart. If nobody has one, a quarter of the shortest wave.
double usual_radius(const v1::Mission& mission) {
  double logs = 0;
  int sensors = 0;
  for (const v1::Member& member : mission.agents()) {
    if (!member.has_sensor()) continue;
    logs += std::log(member.sensor().radius_m());
    ++sensors;
  }
  return sensors > 0 ? std::exp(logs / sensors)
                     : wavelengths(planning_basis(mission)).minCoeff() / 4;
}

// Speed times the width of the brush. A vehicle that is slow to turn or stop has a wide one,
// whatever its sensor.
std::vector<double> sweep_rates(const v1::Mission& mission) {
  const double usual_m = usual_radius(mission);
  std::vector<double> rates;
  for (const v1::Member& member : mission.agents()) {
    const double speed = member.max_speed_mps();
    const double turning_m = speed * dynamics_of(mission, member)->braking_time() / 2;
    const double sensor_m = member.has_sensor() ? member.sensor().radius_m() : usual_m;
    rates.push_back(speed * std::hypot(sensor_m, turning_m));
  }
  return rates;
}

// The team from its broadest agents to its finest, with those that are much alike together.
Tiers tiers_of(const v1::Mission& mission) {
  constexpr double kLeastRatio = 2;
  const std::vector<double> rates = sweep_rates(mission);
  std::vector<std::uint32_t> agents(rates.size());
  std::iota(agents.begin(), agents.end(), 0);
  std::ranges::stable_sort(agents, std::greater(), [&](size_t agent) { return rates[agent]; });

  Tiers tiers;
  for (const std::uint32_t agent : agents) {
    if (tiers.empty() || rates[tiers.back().front()] >= kLeastRatio * rates[agent])
      tiers.emplace_back();
    tiers.back().push_back(agent);
  }
  return tiers;
}

Allocation from_long_waves_to_short(const v1::Mission& mission, Tiers tiers,
                                    std::string_view source) {
  if (tiers.size() < 2) return {.source = "none, as the agents are much alike"};
  const Basis basis = planning_basis(mission);
  Allocation allocation{.source = std::string(source)};
  for (size_t tier = 0; tier < tiers.size(); ++tier) {
    std::ranges::sort(tiers[tier]);
    const double share = static_cast<double>(tiers[tier].size()) / mission.agents_size();
    allocation.bands.push_back(
        make_band(tiers[tier], standard_band(basis, tier, tiers.size(), share)));
  }
  return allocation;
}

Allocation no_bands(const v1::Mission& /*mission*/) { return {}; }

Allocation bands_against_ability(const v1::Mission& mission) {
  Tiers tiers = tiers_of(mission);
  std::ranges::reverse(tiers);
  return from_long_waves_to_short(mission, tiers, "reversed: those of auto in the opposite order");
}

// Not std::shuffle, whose draws differ from one standard library to the next.
Allocation bands_by_lot(const v1::Mission& mission) {
  std::mt19937_64 random(~mission.seed());
  std::vector<std::uint32_t> undrawn(mission.agents_size());
  std::iota(undrawn.begin(), undrawn.end(), 0);
  Tiers tiers = tiers_of(mission);
  for (std::vector<std::uint32_t>& tier : tiers) {
    for (std::uint32_t& agent : tier) {
      std::swap(undrawn[random() % undrawn.size()], undrawn.back());
      agent = undrawn.back();
      undrawn.pop_back();
    }
  }
  return from_long_waves_to_short(mission, tiers, "random: those of auto, drawn by lot");
}

}  // namespace

void set_bands(v1::Mission& mission, const Allocation& allocation) {
  v1::Coordination& coordinator = *mission.mutable_coordinator();
  coordinator.mutable_bands()->Assign(allocation.bands.begin(), allocation.bands.end());
  coordinator.set_bands_source(allocation.source);
}

Allocation bands_by_ability(const v1::Mission& mission) {
  return from_long_waves_to_short(mission, tiers_of(mission),
                                  "auto, from sensor radius, speed and turning ability");
}

std::span<const BandRule> band_rules() {
  static constexpr std::array kRules = {
      BandRule{"none", no_bands},
      BandRule{"random", bands_by_lot},
      BandRule{"reversed", bands_against_ability},
      BandRule{"auto", bands_by_ability},
  };
  return kRules;
}

Coefficients standard_band(const Basis& basis, size_t index, size_t count, double share_of_team) {
  const Eigen::ArrayXd metres = wavelengths(basis).tail(basis.size() - 1);
  // The long waves are few, so their bands span more octaves.
  const auto edge = [&](size_t bands_above) {
    const double pitch = std::sqrt(static_cast<double>(bands_above) / static_cast<double>(count));
    return metres.maxCoeff() * std::pow(metres.minCoeff() / metres.maxCoeff(), pitch);
  };
  // A few cannot make up for all that the many neglect.
  const double majority = std::max(0.0, 2 * share_of_team - 1);
  return soft_band(basis, index + 1 < count ? edge(index + 1) : 0,
                   index > 0 ? edge(index) : HUGE_VAL,
                   std::lerp(kUsualWeightOutside, 1, majority * majority));
}

}  // namespace ergoswarm
