#include "ergoswarm/mission/load/load.h"

#include <algorithm>
#include <cerrno>
#include <cmath>
#include <fstream>
#include <limits>
#include <system_error>

#include <fmt/format.h>

#include "ergoswarm/mission/load/geo/area/reach.h"
#include "ergoswarm/mission/load/raster/outline.h"
#include "ergoswarm/mission/load/real/real_vehicles.h"
#include "ergoswarm/mission/load/search/search.h"
#include "ergoswarm/mission/load/sections.h"
#include "ergoswarm/mission/load/team/plan.h"
#include "ergoswarm/mission/load/yaml/overrides.h"
#include "ergoswarm/mission/load/yaml/spelling.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/text/text_encoding.h"
#include "ergoswarm/mission/model/timeline.h"

namespace ergoswarm {
namespace {

constexpr std::uint64_t kAnyWholeNumber = std::numeric_limits<std::uint64_t>::max();

// A file's name is no setting of the user's, so it is made to fit instead of being refused.
std::string default_name(const std::string& source_name) {
  std::string stem(clipped(std::filesystem::path(source_name).stem().string(), kMaxNameBytes));
  const bool blank = stem.find_first_not_of(' ') == std::string::npos;
  return is_printable(stem) && !blank ? stem : "mission";
}

std::uint32_t read_version(const Setting& setting) {
  constexpr std::uint32_t kVersion = v1::FORMAT_VERSION;
  if (setting.or_default(kVersion).whole_number(1, kAnyWholeNumber) > kVersion) {
    setting.refuse(fmt::format("{}; this file needs a later version of ergoswarm", kVersion));
  }
  return kVersion;
}

// The longest round step in which no agent crosses more than a hundredth of the area.
double default_time_step(const v1::Mission& mission) {
  double fastest = 0;
  for (const v1::Member& member : mission.agents()) {
    fastest = std::max(fastest, member.max_speed_mps());
  }
  constexpr double kRoundingSlack = 1 + 1e-9;
  const double longest = kRoundingSlack * area_box(mission).size().maxCoeff() / 100 / fastest;
  for (int per_second = 10; 1.0 / per_second > kTimeStep.least; per_second *= 10) {
    for (const int factor : {1, 2, 5}) {
      const double step = 1.0 / (per_second * factor);
      if (step <= longest) return step;
    }
  }
  return kTimeStep.least;
}

double read_duration(const Setting& setting, const v1::Mission& mission) {
  const std::int64_t steps = step_at(mission, setting.number(kDuration));
  if (steps < 1 || steps > std::int64_t{kMaxSteps}) {
    setting.refuse(fmt::format("1 to {} time steps of {} s", kMaxSteps, mission.time_step_s()));
  }
  const double duration = time_of(mission, steps);
  setting.resolve_to(YamlNode::scalar(fmt::format("{:.12g}", duration)));
  return duration;
}

// Fails with a hint if a layer's file could be the area, and otherwise leaves the refusal to
// read_area().
void suggest_area_from(const Setting& layers, const Setting& area) {
  if (!layers.is_list()) return;
  for (const Setting& layer : layers.items("layers", 0, kMaxValues)) {
    if (!layer.is_map()) continue;
    std::string name;
    try {
      name = layer.key("file").text();
      if (const auto path = layer.key("file").file();
          !is_raster_area(path) || read_raster_area(path).polygons.empty()) {
        continue;
      }
    } catch (const BadInput&) {
      continue;
    }
    area.refuse(fmt::format("a size or a file; area: {{file: {}}} takes that raster's extent",
                            is_printable(name) ? name : shown(name)));
  }
}

v1::Mission read_mission(const Setting& root, const std::string& source_name,
                         Overrides::Purpose purpose) {
  v1::Mission mission;
  // Before the other keys, as a later version may have some that this one would call unknown.
  mission.set_format_version(read_version(root.key("version")));
  const auto [name, duration, seed, time_step, area, target, agents, planner, comms, safety, wind,
              events, hosts, stations, coordinator, plan, search] =
      root.keys("name", "duration", "seed", "time_step", "area", "target", "agents", "planner",
                "comms", "safety", "wind", "events", "hosts", "stations", "coordinator", "plan",
                "search");

  mission.set_name(name.or_default(default_name(source_name)).name());
  mission.set_seed(seed.or_default(1).whole_number(0, kAnyWholeNumber));
  if (!area.given()) suggest_area_from(target, area);
  *mission.mutable_area() = read_area(area);
  read_safety(safety, mission);
  read_wind(wind, mission);
  read_agents(agents, mission);
  area.blame([&] { leave_out_unreachable(mission); });
  mission.set_time_step_s(time_step.or_default(default_time_step(mission)).number(kTimeStep));
  read_goals(agents, plan, duration, purpose, mission);
  mission.set_duration_s(read_duration(duration, mission));
  read_plan(plan, purpose, mission);
  read_search(search, agents, mission);
  read_method(planner, mission);
  read_comms(comms, mission);
  read_planner(planner, purpose == Overrides::Purpose::kPlan, mission);
  read_hosts(hosts, mission);
  read_target(target, mission);
  read_stations(stations, mission);
  read_coordinator(coordinator, mission);
  read_events(events, mission);
  check_real_vehicles(agents, mission);
  check_detectors(agents, mission);
  return mission;
}

}  // namespace

std::string read_mission_file(const std::filesystem::path& file) {
  std::error_code ignored;
  if (std::filesystem::is_directory(file, ignored)) {
    throw BadInput(fmt::format("{}: got a folder; expected a mission file", file.string()));
  }
  // A pipe or a device has no size to ask for.
  std::ifstream stream(file, std::ios::binary);
  std::string bytes;
  std::array<char, 65536> block{};
  while (stream && bytes.size() <= kMaxFileBytes) {
    stream.read(block.data(), block.size());
    bytes.append(block.data(), stream.gcount());
  }
  if (!stream && !stream.eof()) {
    throw BadInput(fmt::format("{}: cannot read the mission: {}", file.string(),
                               std::generic_category().message(errno)));
  }
  return bytes;
}

LoadedMission load_mission(const std::filesystem::path& file, const Overrides& overrides) {
  return parse_mission(read_mission_file(file), file.string(), overrides);
}

LoadedMission parse_mission(std::string_view yaml, const std::string& source_name,
                            const Overrides& overrides) {
  if (yaml.size() > kMaxFileBytes) {
    throw BadInput(fmt::format("{}: the file is too large; expected at most {} MB", source_name,
                               kMaxFileBytes >> 20));
  }
  YamlNode tree = parse_yaml(to_utf8(std::string(yaml)), {source_name});
  constexpr std::string_view kMission = "a mission, with the keys duration, area and agents";
  if (!tree.has_value()) {
    throw BadInput(fmt::format("{}: the file is empty; expected {}", source_name, kMission));
  }
  const Setting root(tree, source_name);
  if (tree.kind != YamlNode::Kind::kMap) root.refuse(kMission);

  for (const std::string& assignment : overrides.settings) apply_override(tree, assignment);
  if (overrides.seed) apply_override(tree, fmt::format("seed={}", *overrides.seed));

  v1::Mission mission = read_mission(root, source_name, overrides.purpose);
  return {std::move(mission), to_yaml(tree)};
}

}  // namespace ergoswarm
