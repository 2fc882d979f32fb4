#include "ergoswarm/mission/load/team/starts.h"

#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include "ergoswarm/mission/load/sections.h"
#include "ergoswarm/mission/load/team/launch_field.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/vehicles.h"

namespace ergoswarm {
namespace {

template <typename Numbers>
YamlNode number_list(const Numbers& numbers) {
  YamlNode list{.kind = YamlNode::Kind::kList};
  for (const double number : numbers)
    list.children.push_back(YamlNode::scalar(fmt::to_string(number)));
  return list;
}

bool is_random(const GroupStart& group) { return !group.start.given() || group.start.is("random"); }

Point read_start(const Setting& setting, const v1::Mission& mission) {
  const v1::Area& area = mission.area();
  const std::vector<double> coordinates = read_position(setting, area);
  const Point start = to_point({coordinates.begin(), coordinates.end()});
  // A corner of the outline, given again in degrees, may have been rounded to just beyond it.
  const double tolerance_m = setting.is_map() ? 0.2 : 0;
  Point inside = area_box(mission).clamp(start);
  const double beyond_m = (start - inside).norm();
  if (beyond_m <= tolerance_m) return inside;
  if (setting.is_map()) {
    setting.refuse(fmt::format("a place within the area's bounds, and this is {:.1f} m beyond them",
                               beyond_m));
  }
  setting.refuse(fmt::format("a point inside the area, from [{:.12g}] to [{:.12g}]",
                             fmt::join(area.lower(), ", "), fmt::join(area.upper(), ", ")));
}

std::vector<Point> read_points(const GroupStart& group, const v1::Mission& mission) {
  const Setting& setting = group.start;
  const std::string expected =
      fmt::format("random, a point, or one point for each member (count is {})", group.count);
  const bool on_a_line = mission.area().upper_size() == 1;
  if (!setting.is_list() && !setting.is_map() && !(on_a_line && setting.is_number())) {
    setting.refuse(expected);
  }
  const std::vector<Setting> items =
      setting.is_list() ? setting.items("points", 1, kMaxAgents) : std::vector{setting};
  const bool one_each = setting.is_list() && (items.front().is_list() || items.front().is_map() ||
                                              (on_a_line && items.size() > 1));
  if (!one_each) return std::vector<Point>(group.count, read_start(setting, mission));
  if (std::ssize(items) != group.count) setting.refuse(expected);
  std::vector<Point> starts;
  starts.reserve(items.size());
  for (const Setting& item : items) starts.push_back(read_start(item, mission));
  return starts;
}

std::vector<std::optional<double>> read_headings(const GroupStart& group) {
  std::vector<std::optional<double>> headings(group.count);
  if (!group.heading.given()) return headings;
  const std::vector<Setting> items = group.heading.is_list()
                                         ? group.heading.items("headings", group.count, group.count)
                                         : std::vector(group.count, group.heading);
  for (int i = 0; i < group.count; ++i) {
    headings[i] = items[i].number({"number of degrees clockwise from north", -360, 360});
  }
  return headings;
}

std::vector<Point> reserve_points(const GroupStart& group, LaunchField& field,
                                  const v1::Mission& mission) {
  if (is_random(group)) return {};
  std::vector<Point> points = read_points(group, mission);
  for (int i = 0; i < group.count; ++i) {
    const v1::Member& member = mission.agents(group.first + i);
    if (!field.has_way_out(member, points[i])) {
      group.start.fail(
          fmt::format("{} needs {:.3g} m on every side, and has no straight way from here to such "
                      "a place; expected "
                      "another start, a lower safety.clearance, or a tighter turn",
                      member.name(), berth(mission, member)));
    }
    field.reserve(member, points[i]);
  }
  return points;
}

// With no points, they are drawn.
void place_group(const GroupStart& group, const std::vector<Point>& points, std::uint64_t index,
                 LaunchField& field, v1::Mission& mission) {
  // Each group draws from its own stream, so that changing one seldom moves another.
  std::seed_seq seeds{mission.seed(), mission.seed() >> 32, index};
  std::mt19937_64 random(seeds);
  const auto headings = read_headings(group);

  YamlNode drawn{.kind = YamlNode::Kind::kList};
  std::vector<double> chosen;
  for (int i = 0; i < group.count; ++i) {
    v1::Member& member = *mission.mutable_agents(group.first + i);
    const std::optional<Pose> pose = points.empty() ? field.draw(member, headings[i], random)
                                                    : field.face(member, points[i], headings[i]);
    if (!pose) {
      group.start.fail(fmt::format(
          "found no room to start {} safely; expected fewer agents, a lower safety.separation or "
          "safety.clearance, a tighter turn, or a start that is given",
          member.name()));
    }
    field.occupy(member, *pose);
    const double* position = pose->position.data();
    member.mutable_start()->Add(position, position + mission.area().upper_size());
    drawn.children.push_back(number_list(member.start()));
    if (member.max_turn_rate_radps() == 0) continue;
    member.set_heading_rad(pose->state().heading);
    chosen.push_back(pose->bearing_deg);
  }
  if (points.empty()) group.start.resolve_to(std::move(drawn));
  if (!chosen.empty()) group.heading.resolve_to(number_list(chosen));
}

}  // namespace

void read_starts(std::span<const GroupStart> groups, v1::Mission& mission) {
  LaunchField field(mission);
  std::vector<std::vector<Point>> given;
  given.reserve(groups.size());
  for (const GroupStart& group : groups) given.push_back(reserve_points(group, field, mission));
  std::vector<size_t> order(groups.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_partition(order.begin(), order.end(),
                        [&](size_t index) { return !is_random(groups[index]); });
  for (const size_t index : order) place_group(groups[index], given[index], index, field, mission);
}

}  // namespace ergoswarm
