#pragma once

#include <cstdint>
#include <vector>

#include "ergoswarm/mission/model/energy/trip.h"

namespace ergoswarm {

/// Whether a team can go on charging and covering for as long as its mission lasts. As the
/// coordinator does, it takes agents to fly at full speed, and to leave from the target's far side.
struct Sustainability {
  /// One for each group with a battery.
  struct Round {
    std::uint32_t first_agent = 0;
    int agents = 0;
    /// To the nearest station from the far side, or with no station in reach to its start.
    Trip trip;
    /// With the way back, which a wind makes another. It is of the place for which that is longest.
    double there_and_back_s = 0;
    bool has_station = false;
    /// The farthest from a station that it may land. A fixed wing needs room for its circle.
    double lands_within_m = 0;
    /// In the air between two charges, and in a slot with a changeover.
    double flying_s = 0;
    double charging_s = 0;
    /// Until the first member has to land.
    double first_flight_s = 0;

    [[nodiscard]] double covering_s() const { return flying_s - there_and_back_s; }
    [[nodiscard]] double length_s() const { return flying_s + charging_s; }
  };

  std::vector<Round> rounds;
  /// Agents that start too far from every station to get there with their reserve.
  std::vector<std::uint32_t> out_of_reach;
  /// False if the mission is over before anybody has to land.
  bool needs_charging = false;
  /// How many slots the team would keep busy if none had to wait, and how many it can use.
  double slots_wanted = 0;
  int slots = 0;
  int team_size = 0;
  /// How many can be kept covering: with slots enough, which need be no whole number, and as it is.
  double covering_wanted = 0;
  int most_active = 0;

  [[nodiscard]] bool has_enough_slots() const;

  /// The fewest that would serve a team so many times as large.
  [[nodiscard]] int slots_for(double times) const;

  /// The smallest team of this mix that would keep so many covering, with slots enough.
  [[nodiscard]] int team_for(int active) const;
};

[[nodiscard]] Sustainability assess_sustainability(const Scenario& scenario);

}  // namespace ergoswarm
