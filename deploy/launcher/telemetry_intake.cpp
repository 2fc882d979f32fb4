#include "ergoswarm/deploy/launcher/telemetry_intake.h"

#include <algorithm>

#include "ergoswarm/mission/model/real/real_vehicles.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/transport/zmq/wire.h"

namespace ergoswarm {

TelemetryIntake::TelemetryIntake(const v1::Mission& mission, const Life& life, Journal& journal,
                                 bool may_start_late)
    : mission_(mission),
      life_(life),
      journal_(journal),
      may_start_late_(may_start_late),
      next_step_(life.first_step) {}

bool TelemetryIntake::add(const v1::Telemetry& row) {
  if (!is_valid(row)) return false;
  const std::int64_t step = step_at(mission_, row.time_s());
  if (may_start_late_ && !last_row_) next_step_ = step;
  rows_lost_ += std::max<std::int64_t>(0, std::min(step, life_.last_step + 1) - next_step_);
  next_step_ = step + 1;

  tell_of_vehicle(row);

  // A signal takes a moment to arrive, but a dead agent has no rows. Nor has the way home after the
  // mission, or a vehicle that does not know where it is.
  if (step <= life_.last_step || row.has_vehicle()) last_row_ = row;
  if (step > life_.last_step || !has_position(row)) return true;

  const std::uint64_t missed = std::max(missed_ticks_, row.status().missed_ticks());
  journal_.record(row, missed - missed_ticks_);
  missed_ticks_ = missed;
  return true;
}

void TelemetryIntake::tell_of_vehicle(const v1::Telemetry& row) {
  const std::optional<std::string> news = vehicle_news_.from(row);
  if (!news) return;
  journal_.note_stage(row.agent(), row.vehicle().stage());
  const std::string text = mission_.agents(static_cast<int>(row.agent())).name() + ' ' + *news;
  row.vehicle().is_alarm() ? journal_.fault(row.time_s(), text)
                           : journal_.event(row.time_s(), text);
}

void TelemetryIntake::recall(const v1::Telemetry& row) {
  journal_.recall(row);
  next_step_ = step_at(mission_, row.time_s()) + 1;
  missed_ticks_ = std::max(missed_ticks_, row.status().missed_ticks());
  last_row_ = row;
}

bool TelemetryIntake::is_valid(const v1::Telemetry& row) const {
  return row.agent() == life_.agent && row.time_s() >= time_of(mission_, next_step_) &&
         can_be_flying(mission_, life_.agent, row.time_s()) && is_sound(row, mission_);
}

}  // namespace ergoswarm
