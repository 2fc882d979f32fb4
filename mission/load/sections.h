#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "ergoswarm/mission/load/yaml/setting.h"
#include "ergoswarm/mission/model/area/earth.h"
#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/proto/mission.pb.h"

// The readers of a mission's larger sections. Each adds its part to the mission.
namespace ergoswarm {

[[nodiscard]] v1::Area read_area(const Setting& section);

/// What Area.free would be with these keep-outs in place of the area's own.
[[nodiscard]] Patches read_free_ground(const Setting& keep_outs, v1::Area area);

/// The keys `lat` and `lon` of a map, which may have others.
[[nodiscard]] LatLon read_lat_lon(const Setting& setting);

/// A point in the mission's metres, or `{lat, lon}` on the Earth, with `z` in a volume.
[[nodiscard]] std::vector<double> read_position(const Setting& setting, const v1::Area& area);

/// From whichever of the two is written. Its points are in x and y, or `{lat, lon}`.
[[nodiscard]] v1::Region read_region(const Setting& circle, const Setting& polygon,
                                     const v1::Area& area);

void read_safety(const Setting& section, v1::Mission& mission);

/// Needs the area.
void read_wind(const Setting& section, v1::Mission& mission);

/// The part of the planner that the comms' defaults depend on. It needs the area and the search.
void read_method(const Setting& section, v1::Mission& mission);

/// The rest. It needs the agents, the time step and the comms. An offline plan shares no records.
void read_planner(const Setting& section, bool is_offline, v1::Mission& mission);

/// Needs the area.
void read_target(const Setting& layers, v1::Mission& mission);

/// Needs the area, the seed, the safety and the wind.
void read_agents(const Setting& groups, v1::Mission& mission);

/// Needs the area, the agents, the time step and the method.
void read_comms(const Setting& section, v1::Mission& mission);

/// Needs the area, the agents, the time step and the comms.
void read_stations(const Setting& entries, v1::Mission& mission);

/// Needs the agents, the planner, the target and the stations.
void read_coordinator(const Setting& section, v1::Mission& mission);

/// Adds to Mission.coordinator. It needs the same.
void read_bands(const Setting& setting, v1::Mission& mission);

/// Each takes a list, or a word as in instructions.h. They need all of the mission but its events.
[[nodiscard]] v1::Instruction read_target_instruction(const Setting& layers,
                                                      const v1::Mission& mission);
[[nodiscard]] v1::Instruction read_keep_outs_instruction(const Setting& list,
                                                         const v1::Mission& mission,
                                                         std::span<const Point> positions = {});

/// Needs all the rest.
void read_events(const Setting& entries, v1::Mission& mission);

/// Needs the agents and the comms.
void read_hosts(const Setting& entries, v1::Mission& mission);

/// Finds a mission's agents by their own names or their groups'. It refers into the mission.
class Roster {
 public:
  explicit Roster(const v1::Mission& mission);

  /// The agents that one name or a list of names stands for, in the order named. `or_else` is
  /// another word that the caller would have taken.
  [[nodiscard]] std::vector<std::uint32_t> agents(const Setting& names,
                                                  std::string_view or_else = {}) const;

 private:
  const v1::Mission& mission_;
  std::vector<std::string_view> names_;
  // For each name, the agents that answer to it.
  std::vector<std::vector<std::uint32_t>> agents_;
};

}  // namespace ergoswarm
