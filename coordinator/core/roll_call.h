#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

#include "ergoswarm/mission/model/scenario.h"
#include "ergoswarm/proto/telemetry.pb.h"

namespace ergoswarm {

/// What an agent is about, as far as it matters to the coordinator.
enum class Duty : std::uint8_t {
  /// Dead, silent, ending, or landed for good.
  kGone,
  kCovering,
  /// In the air, but paused or recalled.
  kIdle,
  kInbound,
  kWaiting,
  kCharging,
  kOutbound,
};

/// The team as its telemetry shows it.
class RollCall {
 public:
  struct Entry {
    v1::Telemetry row;
    /// When it took up its present duty.
    double since_s = 0;
    /// Its latest, and when they were worked out.
    v1::Trips trips;
    double trips_at_s = 0;
    /// For each station, about the longest trip of late.
    std::vector<double> longest_trips_s;
    bool is_heard = false;
  };

  /// Keeps a reference to the scenario.
  explicit RollCall(const Scenario& scenario);

  void hear(const v1::Telemetry& row);

  /// The latest of any row.
  [[nodiscard]] double time_s() const { return time_s_; }

  /// Whether it has listened for long enough to know who is there.
  [[nodiscard]] bool is_complete() const;

  [[nodiscard]] const Entry& entry(std::uint32_t agent) const { return entries_.at(agent); }
  [[nodiscard]] bool is_alive(std::uint32_t agent) const;
  [[nodiscard]] std::vector<Duty> duties() const;

 private:
  void note_trips(const v1::Telemetry& row, Entry& entry) const;

  const Scenario& scenario_;
  std::vector<Entry> entries_;
  double first_s_ = HUGE_VAL;
  double time_s_ = 0;
};

/// The seconds in which news usually gets from the coordinator to an agent, with repeats for loss.
/// All its other times are multiples of this.
[[nodiscard]] double notice_s(const v1::Mission& mission);

}  // namespace ergoswarm
