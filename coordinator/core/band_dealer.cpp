#include "ergoswarm/coordinator/core/band_dealer.h"

#include <algorithm>
#include <cmath>

#include "ergoswarm/mission/model/bands/bands.h"

namespace ergoswarm {
namespace {

// A band that some covering agent has.
struct Hand {
  v1::Band* band;
  Coefficients weights;
  // Its mean pitch.
  double middle;
};

Hand hand_of(v1::Band& band, const Coefficients& pitch) {
  const Coefficients weights = band_weights(band);
  return {&band, weights, weights.dot(pitch) / weights.sum()};
}

}  // namespace

std::vector<v1::Band> deal_bands(const Scenario& scenario, const std::vector<bool>& is_covering) {
  const auto& planned = scenario.mission().coordinator().bands();
  std::vector<v1::Band> bands(planned.begin(), planned.end());
  if (bands.empty()) return bands;

  const Coefficients pitch = pitches(scenario.basis());
  std::vector<Hand> hands;
  Coefficients wanted = Coefficients::Zero(pitch.size());
  Coefficients held = wanted;
  std::int64_t unbanded = scenario.team_size();
  std::int64_t unbanded_covering = std::count(is_covering.begin(), is_covering.end(), true);
  for (v1::Band& band : bands) {
    const auto covering = std::ranges::count_if(
        band.agents(), [&](std::uint32_t agent) { return is_covering.at(agent); });
    unbanded -= band.agents_size();
    unbanded_covering -= covering;
    wanted = wanted.cwiseMax(band_weights(band));
    if (covering == 0) continue;
    hands.push_back(hand_of(band, pitch));
    held = held.cwiseMax(hands.back().weights);
  }
  // An agent with no band weighs all modes.
  const bool is_whole = hands.size() == bands.size() && unbanded == 0;
  if (is_whole || unbanded_covering > 0) return bands;
  if (hands.size() < 2) return {};
  if (unbanded > 0) wanted.setOnes();

  for (int mode = 1; mode < pitch.size(); ++mode) {
    if (held[mode] >= wanted[mode]) continue;
    const auto distance = [&](const Hand& hand) { return std::abs(hand.middle - pitch[mode]); };
    std::ranges::min_element(hands, {}, distance)->weights[mode] = wanted[mode];
  }
  for (const Hand& hand : hands) hand.band->set_levels(make_band({}, hand.weights).levels());
  return bands;
}

}  // namespace ergoswarm
