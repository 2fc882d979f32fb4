#pragma once

#include <cstdint>
#include <map>
#include <optional>

#include "ergoswarm/agent/core/agent.h"
#include "ergoswarm/transport/link/inbox.h"
#include "ergoswarm/transport/link/topology.h"

namespace ergoswarm {

/// A bulletin or a beacon as it came off a socket, checked but not yet put through the link model.
struct Transmission {
  /// Null for a beacon.
  BulletinPtr bulletin;
  /// Where its sender was. Only given where the link model needs it.
  Point origin = Point::Zero();
  v1::Beacon beacon;

  [[nodiscard]] std::uint32_t sender() const {
    return bulletin ? bulletin->message.sender() : beacon.agent();
  }
  [[nodiscard]] double clock_s() const {
    return bulletin ? bulletin->message.clock_s() : beacon.time_s();
  }
};

/// Applies the mission's link model at the receiver, with the outcome that a simulation has. It
/// does no I/O.
class Reception {
 public:
  /// Keeps a reference to the mission.
  Reception(const v1::Mission& mission, StreamId self);

  /// `clock_step` is the agent's first step that is not yet due. An agent that is catching up is at
  /// an earlier one, and must not hear what it would take for news from the future.
  void add(Transmission transmission, std::int64_t clock_step);

  /// Lets the agent hear all that reaches it by this step. Call it for every step, in order.
  void deliver(std::int64_t step, const Point& position, Agent& agent);

  [[nodiscard]] std::uint64_t lost() const { return inbox_.lost(); }

 private:
  void offer(const Transmission& transmission, std::int64_t step, const Point& position);
  [[nodiscard]] bool acts_later(std::uint32_t sender) const { return sender > self_; }

  const v1::Mission& mission_;
  std::uint32_t self_;
  Topology topology_;
  Inbox<BulletinPtr> inbox_;
  Inbox<v1::Beacon> beacons_;
  /// By the first step in which each could be heard.
  std::multimap<std::int64_t, Transmission> waiting_;
  std::optional<Point> previous_position_;
};

}  // namespace ergoswarm
