#include "ergoswarm/agent/node/reception.h"

#include <algorithm>
#include <utility>

#include "ergoswarm/mission/model/timeline.h"

namespace ergoswarm {
namespace {

// Bounds the memory of an agent that has fallen far behind its team.
constexpr std::size_t kMostWaiting = 4096;

}  // namespace

Reception::Reception(const v1::Mission& mission, StreamId self)
    : mission_(mission),
      self_(self.agent),
      topology_(mission),
      inbox_(mission, self.agent, self.incarnation),
      beacons_(mission, self.agent, ~self.incarnation) {}

// The sender's clock can only hold a bulletin back until this agent has caught up with its own, so
// nothing depends on the two agreeing.
void Reception::add(Transmission transmission, std::int64_t clock_step) {
  if (waiting_.size() == kMostWaiting) return;
  const std::int64_t sent =
      step_at(mission_, std::clamp(transmission.clock_s(), 0.0, mission_.duration_s()));
  const std::int64_t audible = acts_later(transmission.sender()) ? sent + 1 : sent;
  waiting_.emplace(std::min(audible, clock_step), std::move(transmission));
}

void Reception::deliver(std::int64_t step, const Point& position, Agent& agent) {
  while (!waiting_.empty() && waiting_.begin()->first <= step) {
    const Transmission transmission = std::move(waiting_.extract(waiting_.begin()).mapped());
    if (!acts_later(transmission.sender())) {
      offer(transmission, step, position);
    } else if (previous_position_) {
      offer(transmission, step - 1, *previous_position_);
    }
  }
  previous_position_ = position;
  while (const auto bulletin = inbox_.take(time_of(mission_, step))) agent.hear(step, **bulletin);
  while (const auto beacon = beacons_.take(time_of(mission_, step))) agent.hear(step, *beacon);
}

void Reception::offer(const Transmission& transmission, std::int64_t step, const Point& position) {
  const double now = time_of(mission_, step);
  const std::uint32_t sender = transmission.sender();
  const Topology::Position from{transmission.origin.x(), transmission.origin.y(),
                                transmission.origin.z()};
  const Topology::Position to{position.x(), position.y(), position.z()};
  if (!transmission.bulletin) {
    if (!topology_.jammed(from) && !topology_.jammed(to) &&
        topology_.connected(sender, self_, now)) {
      beacons_.offer(now, sender, transmission.beacon);
    }
    return;
  }
  // The ground has applied the topology already.
  const bool from_ground = sender == static_cast<std::uint32_t>(mission_.agents_size());
  if (from_ground || (topology_.in_reach(from, to) && topology_.connected(sender, self_, now))) {
    inbox_.offer(now, sender, transmission.bulletin);
  }
}

}  // namespace ergoswarm
