#include "ergoswarm/mission/model/vehicles.h"

namespace ergoswarm {

double berth(const v1::Mission& mission, const v1::Member& /*member*/) {
  return mission.safety().clearance_m();
}

}  // namespace ergoswarm
