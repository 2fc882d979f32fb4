#include "ergoswarm/coordinator/core/band_dealer.h"

#include <gtest/gtest.h>

#include "ergoswarm/mission/model/bands/bands.h"
#include "ergoswarm/tests/mission/missions.h"

namespace ergoswarm {
namespace {

// Three scouts have the long waves, the relay the middle, and two rovers the short.
Scenario three_bands() {
  return Scenario(small_mission(
      {"agents.2={name: rover, count: 2, max_speed: 1}",
       "coordinator.bands=[{agents: scout, longer_than: 100, sharp: true, outside: 0}, "
       "{agents: relay, longer_than: 40, shorter_than: 100, sharp: true, outside: 0}, "
       "{agents: rover, shorter_than: 40, sharp: true, outside: 0}]"}));
}

// The most that any covering agent weighs each mode, past the first.
Coefficients weight_held(const Scenario& scenario, const std::vector<bool>& is_covering) {
  const std::vector<v1::Band> bands = deal_bands(scenario, is_covering);
  const Eigen::Index modes = scenario.basis().size();
  Coefficients held = Coefficients::Zero(modes);
  for (std::uint32_t agent = 0; agent < is_covering.size(); ++agent) {
    Coefficients own = Coefficients::Ones(modes);
    for (const v1::Band& band : bands) {
      if (std::ranges::count(band.agents(), agent) > 0) own = band_weights(band);
    }
    if (is_covering[agent]) held = held.cwiseMax(own);
  }
  return held.tail(modes - 1);
}

TEST(BandDealer, OrphansNoModeWhoeverIsAway) {
  const Scenario scenario = three_bands();
  for (int present = 1; present < 1 << 6; ++present) {
    std::vector<bool> is_covering(6);
    for (int agent = 0; agent < 6; ++agent) is_covering[agent] = (present >> agent & 1) != 0;
    EXPECT_EQ(weight_held(scenario, is_covering).minCoeff(), 1) << present;
  }
}

TEST(BandDealer, ChangesNothingWhileEachBandHasSomebody) {
  const Scenario scenario = three_bands();
  const std::vector<v1::Band> dealt = deal_bands(scenario, {true, false, false, true, false, true});
  ASSERT_EQ(dealt.size(), 3);
  for (int band = 0; band < 3; ++band) {
    EXPECT_EQ(dealt[band].levels(), scenario.mission().coordinator().bands(band).levels());
  }
}

TEST(BandDealer, GivesAnAbsentBandToItsNeighbour) {
  const Scenario scenario = three_bands();
  const auto& planned = scenario.mission().coordinator().bands();
  const std::vector<v1::Band> dealt = deal_bands(scenario, {true, true, true, true, false, false});
  EXPECT_EQ(dealt.at(0).levels(), planned[0].levels());
  EXPECT_EQ(band_weights(dealt.at(1)), band_weights(planned[1]).cwiseMax(band_weights(planned[2])));
}

}  // namespace
}  // namespace ergoswarm
