#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "ergoswarm/proto/telemetry.pb.h"

namespace ergoswarm {

/// Ten seconds in steps of 0.1, with a uniform target and two planning modes on each axis.
inline v1::Mission mission_in(const std::vector<double>& size,
                              const std::vector<std::string>& names = {"a", "b"}) {
  v1::Mission mission;
  mission.set_name("test");
  mission.set_duration_s(10);
  mission.set_time_step_s(0.1);
  for (const double length : size) {
    mission.mutable_area()->add_lower(0);
    mission.mutable_area()->add_upper(length);
    mission.mutable_planner()->add_modes(2);
  }
  mission.add_target()->mutable_uniform();
  mission.mutable_target(0)->set_weight(1);
  for (const std::string& name : names) {
    v1::Member& member = *mission.add_agents();
    member.set_name(name);
    member.set_max_speed_mps(1);
  }
  return mission;
}

inline v1::Telemetry row_of(std::uint32_t agent, double time_s, const std::vector<double>& position,
                            std::uint32_t incarnation = 1) {
  v1::Telemetry row;
  row.set_agent(agent);
  row.set_incarnation(incarnation);
  row.set_time_s(time_s);
  row.mutable_position()->Add(position.begin(), position.end());
  return row;
}

inline v1::Telemetry recovering(v1::Telemetry row) {
  row.set_mode(v1::MODE_RECOVER);
  return row;
}

/// An outer edge if west < east, and otherwise a hole.
inline void add_rectangle(v1::Patch& patch, double west, double south, double east, double north) {
  v1::Patch::Ring& ring = *patch.add_rings();
  for (const double x : {west, east, east, west}) ring.add_x(x);
  for (const double y : {south, south, north, north}) ring.add_y(y);
}

/// Takes a rectangle out of the middle of a plain area.
inline void keep_out(v1::Mission& mission, double west, double south, double east, double north) {
  v1::Area& area = *mission.mutable_area();
  v1::Patch& free = *area.add_free();
  add_rectangle(free, area.lower(0), area.lower(1), area.upper(0), area.upper(1));
  add_rectangle(free, east, south, west, north);
}

/// The message of the exception that `action` throws, or empty if it throws none.
template <typename Exception>
std::string message_of(const auto& action) {
  try {
    action();
  } catch (const Exception& error) {
    return error.what();
  }
  return "";
}

}  // namespace ergoswarm
