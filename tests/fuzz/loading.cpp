#include "ergoswarm/tests/fuzz/loading.h"

#include <cmath>

#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/scenario.h"
#include "ergoswarm/tests/fuzz/target.h"

namespace ergoswarm::fuzz {

const ScratchFolder& scratch() {
  static const ScratchFolder folder;
  return folder;
}

std::optional<LoadedMission> try_loading(std::string_view yaml, const Overrides& overrides) try {
  return parse_mission(yaml, scratch() / "mission.yaml", overrides);
} catch (const BadInput&) {
  return std::nullopt;
}

bool loads_with_file(std::string_view yaml, std::string_view name, std::string_view bytes) {
  scratch().write(name, bytes);
  const std::optional<LoadedMission> loaded = try_loading(
      "duration: 10\nagents: [{max_speed: 5}]\nplanner: {modes: 2}\n" + std::string(yaml));
  if (!loaded) return false;
  const Scenario scenario(loaded->mission);
  require(scenario.target().allFinite() && std::abs(scenario.target()[0] - 1) < 1e-6,
          "the target has unit mass");
  return true;
}

}  // namespace ergoswarm::fuzz
