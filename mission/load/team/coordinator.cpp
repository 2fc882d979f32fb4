#include <algorithm>

#include "ergoswarm/mission/load/sections.h"
#include "ergoswarm/mission/model/energy/battery.h"
#include "ergoswarm/mission/model/search/search_terms.h"

namespace ergoswarm {

void read_coordinator(const Setting& section, v1::Mission& mission) {
  if (!section.written()) return;
  const auto [bands, recharge, min_active] = section.keys("bands", "recharge", "min_active");
  v1::Coordination& coordinator = *mission.mutable_coordinator();
  // With no bands, a coordinator can still schedule a search's recharges.
  if (has_map(mission) && !bands.or_default("none").is("none")) {
    bands.fail(
        "a search, and a method that steers by a map, already give each sensor its own scale; "
        "expected none");
  }
  read_bands(bands, mission);

  const bool can_charge = !mission.stations().empty() && has_batteries(mission);
  coordinator.set_recharge(recharge.or_default(can_charge ? "true" : "false").flag());
  if (coordinator.recharge() && !can_charge) {
    recharge.fail("there is nothing to schedule; expected stations, and agents with a battery");
  }
  if (!coordinator.recharge() && !min_active.given()) return;
  // It is checked and ignored without a schedule, so that a sweep can vary `recharge`.
  const auto least = min_active.or_default(0.0).whole_number(0, mission.agents_size());
  if (coordinator.recharge()) coordinator.set_min_active(least);
}

}  // namespace ergoswarm
