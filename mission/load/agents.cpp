#include <cmath>
#include <random>
#include <set>

#include <fmt/format.h>

#include "ergoswarm/mission/load/sections.h"
#include "ergoswarm/planner/dynamics/dynamics.h"

namespace ergoswarm {
namespace {

using Coordinates = std::vector<double>;

// Each group draws from its own stream, so changing one group moves no other.
std::vector<Coordinates> random_starts(const v1::Mission& mission, size_t group, size_t count) {
  constexpr double kMargin = 0.05;
  std::seed_seq seeds{mission.seed(), mission.seed() >> 32, std::uint64_t{group}};
  std::mt19937_64 engine(seeds);
  std::vector<Coordinates> starts(count);
  for (Coordinates& start : starts) {
    for (int axis = 0; axis < mission.area().upper_size(); ++axis) {
      // The standard fixes the engine's output, but not that of its distributions.
      const double share = static_cast<double>(engine() >> 11) * 0x1p-53;
      start.push_back(std::lerp(mission.area().lower(axis), mission.area().upper(axis),
                                std::lerp(kMargin, 1 - kMargin, share)));
    }
  }
  return starts;
}

YamlNode to_node(const std::vector<Coordinates>& points) {
  YamlNode list{.kind = YamlNode::Kind::kList};
  for (const Coordinates& point : points) {
    YamlNode& item = list.children.emplace_back(YamlNode{.kind = YamlNode::Kind::kList});
    for (const double coordinate : point) {
      item.children.push_back(YamlNode::scalar(fmt::to_string(coordinate)));
    }
  }
  return list;
}

Coordinates read_start(const Setting& setting, const v1::Area& area) {
  Coordinates start = setting.point(area.upper_size());
  for (int axis = 0; axis < area.upper_size(); ++axis) {
    if (start[axis] < area.lower(axis) || start[axis] > area.upper(axis)) {
      setting.refuse(fmt::format("a point inside the area, from [{}] to [{}]",
                                 fmt::join(area.lower(), ", "), fmt::join(area.upper(), ", ")));
    }
  }
  return start;
}

std::vector<Coordinates> read_starts(const Setting& setting, const v1::Mission& mission,
                                     size_t group, size_t count) {
  if (!setting.given() || setting.is("random")) {
    std::vector<Coordinates> starts = random_starts(mission, group, count);
    setting.resolve_to(to_node(starts));
    return starts;
  }
  const std::string expected =
      fmt::format("random, a point, or one point for each member (count is {})", count);
  const bool on_a_line = mission.area().upper_size() == 1;
  if (!setting.is_list() && !(on_a_line && setting.is_number())) setting.refuse(expected);

  const std::vector<Setting> items =
      setting.is_list() ? setting.items("points", 1, kMaxAgents) : std::vector{setting};
  if (!items.front().is_list() && !(on_a_line && items.size() > 1)) {
    return std::vector<Coordinates>(count, read_start(setting, mission.area()));
  }
  if (items.size() != count) setting.refuse(expected);
  std::vector<Coordinates> starts;
  starts.reserve(count);
  for (const Setting& item : items) starts.push_back(read_start(item, mission.area()));
  return starts;
}

std::vector<double> read_max_accel(const Setting& setting, int dimensions) {
  if (!setting.is_list()) return {setting.number(kAcceleration)};
  std::vector<double> limits;
  for (const Setting& axis : setting.per_axis(dimensions)) {
    limits.push_back(axis.number(kAcceleration));
  }
  return limits;
}

// Events and links name agents and groups alike, so no two of either may share a name.
class TakenNames {
 public:
  void take(const std::string& name, const Setting& setting) {
    if (name == "coordinator") setting.fail("coordinator is reserved; expected another name");
    if (!names_.insert(name).second) {
      setting.fail(fmt::format(
          "{} already names a group or an agent; expected each group to have its own name", name));
    }
  }

 private:
  std::set<std::string> names_;
};

void read_group(const Setting& setting, size_t group, TakenNames& taken, v1::Mission& mission) {
  const auto [name, count, dynamics, max_speed, max_accel, start] =
      setting.keys("name", "count", "dynamics", "max_speed", "max_accel", "start");

  v1::Member member;
  member.set_group(name.or_default("agent").name());
  taken.take(member.group(), name);

  const size_t size = count.or_default(1).whole_number(1, kMaxAgents);
  if (size + mission.agents_size() > kMaxAgents) {
    count.refuse(fmt::format("at most {} agents in all, and earlier groups have {}", kMaxAgents,
                             mission.agents_size()));
  }

  const DynamicsModel& model = dynamics.choice(dynamics_models());
  member.set_dynamics(std::string(model.name));
  member.set_max_speed_mps(max_speed.number(kSpeed));
  if (model.needs_max_accel || max_accel.given()) {
    const std::vector<double> limits = read_max_accel(max_accel, mission.area().upper_size());
    if (model.needs_max_accel) member.mutable_max_accel_mps2()->Add(limits.begin(), limits.end());
  }

  int number = 0;
  for (const Coordinates& point : read_starts(start, mission, group, size)) {
    member.set_name(fmt::format("{}-{}", member.group(), ++number));
    taken.take(member.name(), name);
    member.mutable_start()->Assign(point.begin(), point.end());
    *mission.add_agents() = member;
  }
}

}  // namespace

void read_agents(const Setting& groups, v1::Mission& mission) {
  TakenNames taken;
  size_t group = 0;
  for (const Setting& setting : groups.items("groups of agents", 1, kMaxAgents)) {
    read_group(setting, group++, taken, mission);
  }
}

Roster::Roster(const v1::Mission& mission) : mission_(mission) {
  size_t group = 0;
  std::uint32_t agent = 0;
  for (const v1::Member& member : mission.agents()) {
    if (names_.empty() || names_[group] != member.group()) {
      group = names_.size();
      names_.emplace_back(member.group());
      agents_.emplace_back();
    }
    agents_[group].push_back(agent);
    names_.emplace_back(member.name());
    agents_.push_back({agent++});
  }
}

std::vector<std::uint32_t> Roster::agents(const Setting& names) const {
  const std::string expected =
      fmt::format("the name of an agent or a group, such as {} or {}", names_.back(), names_[0]);
  std::vector<std::uint32_t> found;
  std::vector<bool> named(mission_.agents_size());
  for (const Setting& name :
       names.is_list() ? names.items("names", 1, kMaxAgents) : std::vector{names}) {
    for (const std::uint32_t agent : agents_[name.index_in(names_, expected)]) {
      if (named[agent]) {
        name.fail(fmt::format("{} is named twice; expected each agent once",
                              mission_.agents(agent).name()));
      }
      named[agent] = true;
      found.push_back(agent);
    }
  }
  return found;
}

}  // namespace ergoswarm
