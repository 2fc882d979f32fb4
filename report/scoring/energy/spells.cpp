#include "ergoswarm/report/scoring/energy/spells.h"

#include <utility>

#include "ergoswarm/report/scoring/legs.h"

namespace ergoswarm {

void Spells::add(std::int64_t step, const v1::Telemetry& row) {
  Spell::Doing doing{
      .mode = row.mode(),
      .is_advised = row.advice_version() != 0,
      .is_off_duty = is_resting(row.mode()) || row.conduct() != v1::Instruction::CONDUCT_COVER};
  if (row.mode() == v1::MODE_CHARGE && row.has_station()) doing.slot_at = row.station();

  if (std::exchange(incarnation_, row.incarnation()) != row.incarnation()) {
    spells_.push_back({doing, step, step, true});
    return;
  }
  if (step > spells_.back().last + 1) bridge_to(step, doing);
  extend_to(step, doing);
}

void Spells::bridge_to(std::int64_t step, const Spell::Doing& next) {
  const std::int64_t steps = step - spells_.back().last;
  const bool is_silence = steps > Legs::kMostSteps;
  if (is_silence) unheard_steps_ += steps - 1;

  Spell::Doing between = spells_.back().doing;
  if (next.mode == v1::MODE_COVER) between.mode = v1::MODE_COVER;
  if (is_silence || between.slot_at != next.slot_at) between.slot_at.reset();
  extend_to(step - 1, between);
}

void Spells::extend_to(std::int64_t step, const Spell::Doing& doing) {
  if (spells_.back().doing == doing) {
    spells_.back().last = step;
  } else {
    spells_.push_back({doing, spells_.back().last + 1, step});
  }
}

}  // namespace ergoswarm
