#include "ergoswarm/agent/core/counsel.h"

#include <algorithm>
#include <utility>

#include "ergoswarm/agent/core/consensus_options.h"
#include "ergoswarm/mission/model/orders/advice.h"

namespace ergoswarm {

Counsel::Counsel(const Scenario& scenario, std::uint32_t self, const Authority& authority)
    : self_(self),
      courier_(OrderBook({.swarm_id = authority.swarm_id, .order_key = authority.advice_key},
                         scenario.team_size(),
                         [&scenario](const v1::Instruction& said) {
                           return said.has_advice() && can_heed(scenario, said.advice());
                         }),
               courier_options(scenario, self)) {}

const v1::Order* Counsel::in_force(double now) const {
  const OrderBook::Entry* newest = courier_.book().newest(v1::Instruction::kAdvice);
  const bool holds = newest != nullptr && now < newest->order.instruction().advice().expires_s();
  return holds ? &newest->order : nullptr;
}

std::optional<v1::Dispatch> Counsel::dispatch(double now) {
  std::optional<v1::Dispatch> dispatch = courier_.dispatch(now);
  if (dispatch && in_force(now) == nullptr && !dispatch->has_asks()) return std::nullopt;
  return dispatch;
}

bool Counsel::review(double now) {
  const v1::Order* newest = in_force(now);
  const v1::Order& order = newest != nullptr ? *newest : v1::Order::default_instance();
  if (std::exchange(version_, order.version()) == order.version()) return false;

  const v1::Advice& advice = order.instruction().advice();
  is_called_back_ = std::ranges::count(advice.called_back(), self_) > 0;
  appointment_.reset();
  for (const v1::Advice::Appointment& appointment : advice.appointments()) {
    if (appointment.agent() == self_) appointment_ = appointment;
  }
  const std::optional<v1::Band> former = std::exchange(band_, std::nullopt);
  for (const v1::Band& band : advice.bands()) {
    if (std::ranges::count(band.agents(), self_) > 0) band_ = band;
  }
  if (!former || !band_) return former || band_;
  return former->levels() != band_->levels();
}

}  // namespace ergoswarm
