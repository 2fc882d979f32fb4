#include "ergoswarm/agent/node/radio/reception.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ergoswarm/mission/model/sharing_period.h"
#include "ergoswarm/mission/model/timeline.h"

namespace ergoswarm {
namespace {

// Bounds the memory of an agent that has fallen far behind its team.
constexpr std::size_t kMostWaiting = 4096;

}  // namespace

// Each kind of message has its own luck.
Reception::Reception(const Scenario& scenario, StreamId self, VerdictListener listener)
    : scenario_(scenario),
      mission_(scenario.mission()),
      self_(self.agent),
      listener_(std::move(listener)),
      topology_(mission_, scenario.scheme().limits_orders()),
      bulletins_(mission_, self.agent, self.incarnation),
      beacons_(mission_, self.agent, ~self.incarnation),
      dispatches_(mission_, self.agent, self.incarnation + 1),
      heard_at_s_(scenario.team_size(), -HUGE_VAL) {}

bool Reception::hears(std::uint32_t teammate, double now) const {
  return now - heard_at_s_.at(teammate) < 3.5 * sharing_period(scenario_.mission());
}

// The sender's clock can only hold a bulletin back until this agent has caught up with its own, so
// nothing depends on the two agreeing.
void Reception::add(Transmission transmission, std::int64_t clock_step) {
  if (waiting_.size() == kMostWaiting) return;
  const std::int64_t sent =
      step_at(mission_, std::clamp(transmission.time_s, 0.0, mission_.duration_s()));
  const std::int64_t audible = acts_later(transmission.sender) ? sent + 1 : sent;
  waiting_.emplace(std::min(audible, clock_step), std::move(transmission));
}

void Reception::deliver(std::int64_t step, const Point& position, Agent& agent) {
  while (!waiting_.empty() && waiting_.begin()->first <= step) {
    const Transmission transmission = std::move(waiting_.extract(waiting_.begin()).mapped());
    if (!acts_later(transmission.sender)) {
      offer(transmission, step, position);
    } else {
      offer(transmission, previous_position_ ? step - 1 : step,
            previous_position_.value_or(position));
    }
  }
  previous_position_ = position;

  const double now = time_of(mission_, step);
  while (const auto bulletin = bulletins_.take(now)) agent.hear(step, **bulletin);
  while (const auto beacon = beacons_.take(now)) agent.hear(step, *beacon);
  while (const auto heard = dispatches_.take(now)) {
    const OrderBook::Verdict verdict = agent.hear(step, heard->sender, *heard->dispatch);
    if (listener_) listener_(heard->sender, *heard->dispatch, verdict);
  }
}

void Reception::offer(const Transmission& transmission, std::int64_t step, const Point& position) {
  using enum Topology::Traffic;
  const double now = time_of(mission_, step);
  const std::uint32_t sender = transmission.sender;
  if (sender == scenario_.team_size()) {
    // The ground has applied the topology already, and the coordinator is in no place.
    if (transmission.bulletin) bulletins_.offer(now, sender, transmission.bulletin);
    if (transmission.dispatch && !topology_.jammed(link_position(position))) {
      dispatches_.offer(now, sender, {sender, transmission.dispatch});
    }
    return;
  }
  const auto arrives = [&](Topology::Traffic traffic) {
    return topology_.carries(traffic, {sender, link_position(transmission.origin)},
                             {self_, link_position(position)}, now);
  };
  if (transmission.bulletin && arrives(kBulletin) &&
      bulletins_.offer(now, sender, transmission.bulletin)) {
    heard_at_s_.at(sender) = now;
  }
  if (transmission.beacon && arrives(kBeacon)) beacons_.offer(now, sender, *transmission.beacon);
  if (transmission.dispatch && arrives(kDispatch)) {
    dispatches_.offer(now, sender, {sender, transmission.dispatch});
  }
}

}  // namespace ergoswarm
