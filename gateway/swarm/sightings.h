#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "ergoswarm/proto/gateway.pb.h"
#include "ergoswarm/report/scoring/search/find_book.h"
#include "ergoswarm/transport/zmq/event_loop.h"

namespace ergoswarm {

/// Where each agent was last seen, how it came there, and what the team has found. It has no
/// clock of its own.
class Sightings {
 public:
  struct Entry {
    /// Absent if it has never been heard.
    std::optional<v1::Telemetry> row;
    /// Absent if that was before this gateway started.
    std::optional<SteadyClock::time_point> heard_at;
    /// Anticlockwise from east. Absent if it holds still and has no front.
    std::optional<double> heading_rad;
    /// Mission time, x and y.
    std::deque<std::array<double, 3>> trail;
  };

  /// Keeps a reference to the mission. It remembers the state's rows.
  Sightings(const v1::Mission& mission, double speedup, const v1::GatewayState& state);

  /// Returns the mission seconds that the row stands for, which are 0 if it is no news.
  double hear(const v1::Telemetry& row, SteadyClock::time_point now);

  /// Takes only what the row says has been found, and not where its agent is.
  void hear_of_finds(const v1::Telemetry& row) { finds_.add(row); }

  [[nodiscard]] const FindBook& finds() const { return finds_; }

  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }

  /// The latest of any row.
  [[nodiscard]] double time_s() const { return time_s_; }

  /// The mission seconds that a trail spans.
  [[nodiscard]] double trail_s() const { return trail_s_; }

  /// In seconds on the clock. Absent if nothing is known of it.
  [[nodiscard]] std::optional<double> age_s(std::uint32_t agent, SteadyClock::time_point now) const;
  [[nodiscard]] bool is_stale(std::uint32_t agent, SteadyClock::time_point now) const;

  /// By their last rows.
  [[nodiscard]] bool is_any_vehicle_up() const;

  void store(v1::GatewayState& state) const;

 private:
  const v1::Mission& mission_;
  double speedup_;
  double trail_s_ = 0;
  double time_s_ = 0;
  std::vector<Entry> entries_;
  FindBook finds_;
};

}  // namespace ergoswarm
