#pragma once

#include <memory>
#include <optional>

#include "ergoswarm/planner/dynamics/dynamics.h"
#include "ergoswarm/proto/mission.pb.h"

// What follows for a mission's members from their limits, the wind and the safety settings.
namespace ergoswarm {

/// Simulated position errors are cut off at this many standard deviations.
inline constexpr double kWorstNoise = 3;

/// How long an autopilot takes to undo a gust.
inline constexpr double kGustSeconds = 1;

[[nodiscard]] Dynamics::Limits limits_of(const v1::Mission& mission, const v1::Member& member);

/// `axes` takes the mission's to those that the vehicle is to move on. Throws std::invalid_argument
/// if the member cannot move.
[[nodiscard]] std::unique_ptr<Dynamics> dynamics_of(
    const v1::Mission& mission, const v1::Member& member,
    const Eigen::Matrix3d& axes = Eigen::Matrix3d::Identity());

/// Over the ground, straight into the wind.
[[nodiscard]] double least_speed(const v1::Mission& mission, const v1::Member& member);

/// The longest that a message is usually on its way.
[[nodiscard]] double link_delay(const v1::Mission& mission);

/// How often a message must be sent for one to escape comms.loss, nearly always.
[[nodiscard]] double tries_to_get_through(const v1::Mission& mission);

/// The heading at the start as users give it: clockwise from north, from 0 to 360.
[[nodiscard]] double bearing_deg(const v1::Member& member);

/// The most that gusts and noise can put between a member's track and its sensed position.
[[nodiscard]] double position_error(const v1::Mission& mission, const v1::Member& member);

/// Half the width of the narrowest gap that a member can pass, in metres.
[[nodiscard]] double berth(const v1::Mission& mission, const v1::Member& member);

/// What two members must keep between them on the area's axes. Absent if their layers part them, or
/// the mission asks for no separation.
[[nodiscard]] std::optional<double> separation_between(const v1::Mission& mission,
                                                       const v1::Member& one,
                                                       const v1::Member& other);

/// The same while `other` is between its layer and the ground. Only drones ever are.
[[nodiscard]] std::optional<double> separation_from_column(const v1::Mission& mission,
                                                           const v1::Member& one,
                                                           const v1::Member& other);

/// Whether any two members have to avoid each other.
[[nodiscard]] bool needs_beacons(const v1::Mission& mission);

/// Throws BadInput, naming the keys, if settings that are each valid cannot be safe together.
void require_safe_pairings(const v1::Mission& mission);

}  // namespace ergoswarm
