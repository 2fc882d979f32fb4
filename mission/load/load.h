#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// What the command line changes in a mission before it is checked.
struct Overrides {
  std::optional<std::uint64_t> seed;
  /// Each is `dotted.key=value`, with the value in YAML. Later ones win.
  std::vector<std::string> settings;

  /// Only a plan can keep to a goal, or find its own duration. `check` and `score` take either.
  enum class Purpose { kFlight, kPlan, kEither } purpose = Purpose::kFlight;
};

struct LoadedMission {
  v1::Mission mission;
  /// The mission with every default and random start written out. Loading it gives the same
  /// mission again.
  std::string resolved_yaml;
};

/// Stops once the file is too large for parse_mission(), which then refuses it.
[[nodiscard]] std::string read_mission_file(const std::filesystem::path& file);

/// Throws BadInput with the file, the line, the key and what was expected.
[[nodiscard]] LoadedMission load_mission(const std::filesystem::path& file,
                                         const Overrides& overrides = {});

/// The same for a mission in memory. Messages call it `source_name`.
[[nodiscard]] LoadedMission parse_mission(std::string_view yaml, const std::string& source_name,
                                          const Overrides& overrides = {});

}  // namespace ergoswarm
