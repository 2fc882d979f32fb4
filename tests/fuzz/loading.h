#pragma once

#include <optional>
#include <string_view>

#include "ergoswarm/mission/load/load.h"
#include "ergoswarm/tests/scratch_folder.h"

namespace ergoswarm::fuzz {

/// One for the whole process.
[[nodiscard]] const ScratchFolder& scratch();

/// As a mission in that folder. Absent if it is refused.
[[nodiscard]] std::optional<LoadedMission> try_loading(std::string_view yaml,
                                                       const Overrides& overrides = {});

/// Whether the mission is taken, and becomes a Scenario, with these bytes in the file that it
/// names.
[[nodiscard]] bool loads_with_file(std::string_view yaml, std::string_view name,
                                   std::string_view bytes);

}  // namespace ergoswarm::fuzz
