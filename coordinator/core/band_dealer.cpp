#include "ergoswarm/coordinator/core/band_dealer.h"

namespace ergoswarm {

std::vector<v1::Band> deal_bands(const Scenario& scenario,
                                 const std::vector<bool>& /*is_covering*/) {
  const auto& bands = scenario.mission().coordinator().bands();
  return {bands.begin(), bands.end()};
}

}  // namespace ergoswarm
