#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

#include "ergoswarm/mission/model/energy/trip.h"
#include "ergoswarm/proto/telemetry.pb.h"

namespace ergoswarm {

/// What an agent is about, as far as it matters to the coordinator.
enum class Duty : std::uint8_t {
  /// Dead, silent, ending, or landed for good.
  kGone,
  kCovering,
  /// Paused or recalled.
  kIdle,
  kInbound,
  kWaiting,
  kCharging,
  kOutbound,
};

/// The team as its telemetry shows it.
class TeamState {
 public:
  struct Entry {
    double heard_at_s = -HUGE_VAL;
    /// As last heard, and since when.
    Duty duty = Duty::kGone;
    double since_s = 0;
    double charge = 0;
    /// Only while it is bound for one, or at it.
    std::uint32_t station = 0;
    std::uint64_t advice_version = 0;
    /// To each station: the latest, when those were worked out, and about the longest of late.
    /// Empty until it has told of any.
    std::vector<Trip> trips;
    double trips_at_s = 0;
    std::vector<Trip> longest_trips;
  };

  /// Keeps a reference to the scenario.
  explicit TeamState(const Scenario& scenario);

  void hear(const v1::Telemetry& row);

  /// The latest of any row.
  [[nodiscard]] double time_s() const { return time_s_; }

  /// Whether it has listened for long enough to know who is there.
  [[nodiscard]] bool is_complete() const;

  [[nodiscard]] const Entry& entry(std::uint32_t agent) const { return entries_.at(agent); }
  [[nodiscard]] bool is_alive(std::uint32_t agent) const;
  [[nodiscard]] Duty duty(std::uint32_t agent) const {
    return is_alive(agent) ? entry(agent).duty : Duty::kGone;
  }
  [[nodiscard]] std::vector<Duty> duties() const;

 private:
  [[nodiscard]] bool is_sound(const v1::Telemetry& row) const;
  void note_trips(const v1::Telemetry& row, Entry& entry) const;

  const Scenario& scenario_;
  double notice_s_;
  std::vector<Entry> entries_;
  double first_s_ = HUGE_VAL;
  double time_s_ = 0;
};

}  // namespace ergoswarm
