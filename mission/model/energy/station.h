#pragma once

#include <cstdint>
#include <vector>

#include "ergoswarm/planner/space/free_space.h"
#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// Where a station is at each moment, and where agents land at it.
class Station {
 public:
  /// `places` are offsets from the station, with the slots first. Throws BadInput if it is
  /// malformed.
  Station(const v1::Station& station, int dimensions, std::vector<Point> places);

  [[nodiscard]] std::uint32_t slots() const { return slots_; }
  [[nodiscard]] double rate() const { return rate_; }
  [[nodiscard]] double speed() const { return speed_; }
  [[nodiscard]] const std::vector<Point>& route() const { return route_; }
  [[nodiscard]] Point position(double time_s) const;

  /// There is one for every agent with a battery. On a moving station all are in one spot.
  [[nodiscard]] std::uint32_t places() const { return places_.size(); }
  [[nodiscard]] Point place(std::uint32_t index, double time_s) const {
    return position(time_s) + places_.at(index);
  }

  /// How far the farthest place is from the station.
  [[nodiscard]] double radius() const { return radius_; }

 private:
  std::vector<Point> route_;
  double speed_;
  double lap_m_ = 0;
  std::uint32_t slots_;
  double rate_;
  std::vector<Point> places_;
  double radius_ = 0;
};

/// The mission's stations. Their places leave room for any agent to pass between two that are
/// taken. Throws BadInput if there is no room for that.
[[nodiscard]] std::vector<Station> lay_out_stations(const v1::Mission& mission,
                                                    const FreeSpace& space);

}  // namespace ergoswarm
