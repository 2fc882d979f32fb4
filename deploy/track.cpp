#include "ergoswarm/deploy/track.h"

#include <algorithm>

#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/transport/zmq/wire.h"

namespace ergoswarm {

Track::Track(const v1::Mission& mission, const Life& life, Journal& journal, bool may_start_late)
    : mission_(mission),
      life_(life),
      journal_(journal),
      may_start_late_(may_start_late),
      next_step_(life.first_step) {}

bool Track::add(const v1::Telemetry& row) {
  if (!is_valid(row)) return false;
  const std::int64_t step = step_at(mission_, row.time_s());
  if (may_start_late_ && !last_row_) next_step_ = step;
  rows_lost_ += std::max<std::int64_t>(0, std::min(step, life_.last_step + 1) - next_step_);
  next_step_ = step + 1;

  // A signal takes a moment to arrive, but a dead agent has no rows.
  if (step > life_.last_step) return true;

  const std::uint64_t missed = std::max(missed_ticks_, row.status().missed_ticks());
  journal_.record(row, missed - missed_ticks_);
  missed_ticks_ = missed;
  last_row_ = row;
  return true;
}

void Track::recall(const v1::Telemetry& row) {
  journal_.recall(row);
  next_step_ = step_at(mission_, row.time_s()) + 1;
  missed_ticks_ = std::max(missed_ticks_, row.status().missed_ticks());
  last_row_ = row;
}

bool Track::is_valid(const v1::Telemetry& row) const {
  return row.agent() == life_.agent && row.time_s() >= time_of(mission_, next_step_) &&
         row.time_s() <= time_of(mission_, last_step(mission_)) && is_sound(row, mission_);
}

}  // namespace ergoswarm
