#include "ergoswarm/mission/load/sections.h"

namespace ergoswarm {

void read_safety(const Setting& section, v1::Mission& mission) {
  constexpr double kUsualTimeoutS = 10;
  const auto [separation, clearance, timeout] = section.keys("separation", "clearance", "timeout");
  v1::Safety& safety = *mission.mutable_safety();
  safety.set_separation_m(separation.or_default(0.0).number(kLength.at_least(0)));
  safety.set_clearance_m(clearance.or_default(0.0).number(kLength.at_least(0)));
  safety.set_timeout_s(timeout.or_default(kUsualTimeoutS).number(kInterval));
}

void read_wind(const Setting& section, v1::Mission& mission) {
  if (!section.given()) return;
  const auto [velocity, gust] = section.keys("velocity", "gust");
  if (mission.area().upper_size() == 1) section.fail("a line has no wind; expected 2 or 3 axes");
  v1::Wind& wind = *mission.mutable_wind();
  if (velocity.given()) {
    const std::vector<Setting> parts = velocity.items("speeds, to the east and the north", 2, 2);
    wind.set_east_mps(parts[0].number(kSpeed.at_least(-kSpeed.most)));
    wind.set_north_mps(parts[1].number(kSpeed.at_least(-kSpeed.most)));
  }
  wind.set_gust_mps(gust.or_default(0.0).number(kSpeed.at_least(0)));
}

}  // namespace ergoswarm
