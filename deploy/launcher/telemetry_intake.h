#pragma once

#include <cstdint>
#include <optional>

#include "ergoswarm/deploy/launcher/journal.h"
#include "ergoswarm/mission/model/lives.h"
#include "ergoswarm/mission/model/real/vehicle_news.h"

namespace ergoswarm {

/// Checks the telemetry of one life, and passes it on to be recorded.
class TelemetryIntake {
 public:
  /// Keeps references to the mission and the journal. An agent that keeps checkpoints may start
  /// late, as it leaves out the steps that are past.
  TelemetryIntake(const v1::Mission& mission, const Life& life, Journal& journal,
                  bool may_start_late = false);

  /// False if the row is malformed, not finite, out of order, or another agent's.
  [[nodiscard]] bool add(const v1::Telemetry& row);

  /// Goes on from a row that an earlier launcher recorded.
  void recall(const v1::Telemetry& row);

  [[nodiscard]] const std::optional<v1::Telemetry>& last_row() const { return last_row_; }

  /// The step after the last one reported.
  [[nodiscard]] std::int64_t next_step() const { return next_step_; }
  [[nodiscard]] bool is_complete() const { return next_step_ > life_.last_step; }

  /// Rows that never came although later ones did.
  [[nodiscard]] std::int64_t rows_lost() const { return rows_lost_; }

 private:
  [[nodiscard]] bool is_valid(const v1::Telemetry& row) const;
  void tell_of_vehicle(const v1::Telemetry& row);

  const v1::Mission& mission_;
  Life life_;
  Journal& journal_;
  bool may_start_late_;
  std::optional<v1::Telemetry> last_row_;
  VehicleNews vehicle_news_;
  std::int64_t next_step_;
  std::int64_t rows_lost_ = 0;
  std::uint64_t missed_ticks_ = 0;
};

}  // namespace ergoswarm
