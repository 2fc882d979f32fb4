#pragma once

#include <map>
#include <optional>
#include <random>
#include <string>
#include <vector>

#include "ergoswarm/planner/dynamics/dynamics.h"
#include "ergoswarm/planner/space/roadmap.h"
#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

struct Pose {
  Point position;
  /// Clockwise from north.
  double bearing_deg = 0;

  [[nodiscard]] State state() const;
  [[nodiscard]] Point ahead(double metres) const;
};

/// The free space as a team is set down in it, one member after another.
class LaunchField {
 public:
  /// Keeps a reference to the mission, and to each member that occupies a place.
  explicit LaunchField(const v1::Mission& mission);

  /// A random pose that is clear of walls and earlier members. Absent if none is found.
  [[nodiscard]] std::optional<Pose> draw(const v1::Member& member,
                                         std::optional<double> bearing_deg,
                                         std::mt19937_64& random);

  /// Whether a member that starts there has a straight way to a place that is wide enough for it.
  [[nodiscard]] bool has_way_out(const v1::Member& member, const Point& position) const;

  /// Makes a given start known to those who choose their headings before its member does.
  void reserve(const v1::Member& member, const Point& position);

  /// The given bearing, or else the safest there.
  [[nodiscard]] Pose face(const v1::Member& member, const Point& position,
                          std::optional<double> bearing_deg) const;

  void occupy(const v1::Member& member, const Pose& pose);

 private:
  // A connected piece of the free space.
  struct Lot {
    FreeSpace space;
    double area_m2;
    int members = 0;
    /// By berth, made when first needed.
    std::map<double, Roadmap> roadmaps;

    /// Whether gaps too narrow for that berth shut a spot off from nearly all the rest.
    [[nodiscard]] bool is_pocket(const Point& spot, double berth);
  };

  struct Occupant {
    const v1::Member* member;
    Refuge refuge;
    /// Where it will soon be, if it cannot stop.
    Point ahead;
  };

  [[nodiscard]] double room_from_walls(const v1::Member& member, const Refuge& refuge) const;
  [[nodiscard]] double room_from_others(const v1::Member& member, const Refuge& refuge) const;

  const v1::Mission& mission_;
  FreeSpace space_;
  std::vector<Lot> lots_;
  /// By member.
  std::map<std::string, Occupant> occupants_;
};

}  // namespace ergoswarm
