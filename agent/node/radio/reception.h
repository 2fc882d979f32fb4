#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "ergoswarm/agent/core/agent.h"
#include "ergoswarm/transport/link/inbox.h"
#include "ergoswarm/transport/link/topology.h"

namespace ergoswarm {

/// A broadcast, the ground's answer or the coordinator's advice, as it came off a socket: checked,
/// but not yet put through the link model. Any of its three parts may be missing.
struct Transmission {
  /// The ground and the coordinator have the index after the last agent's.
  std::uint32_t sender = 0;
  /// The mission time of the step in which it was sent.
  double time_s = 0;
  /// Where its sender was. Only given where the link model needs it.
  Point origin = Point::Zero();
  BulletinPtr bulletin;
  std::optional<v1::Beacon> beacon;
  std::shared_ptr<const v1::Dispatch> dispatch;
};

/// Applies the mission's link model at the receiver, with the outcome that a simulation has. It
/// does no I/O.
class Reception {
 public:
  using VerdictListener =
      std::function<void(std::uint32_t sender, const v1::Dispatch&, OrderBook::Verdict)>;

  /// Keeps a reference to the scenario. The listener is told what became of each dispatch.
  Reception(const Scenario& scenario, StreamId self, VerdictListener listener = {});

  /// `clock_step` is the agent's first step that is not yet due. An agent that is catching up is at
  /// an earlier one, and must not hear what it would take for news from the future.
  void add(Transmission transmission, std::int64_t clock_step);

  /// Lets the agent hear all that reaches it by this step. Call it for every step, in order.
  void deliver(std::int64_t step, const Point& position, Agent& agent);

  [[nodiscard]] std::uint64_t lost() const { return bulletins_.lost(); }

  /// Whether a bulletin of that teammate has got through in the last three periods.
  [[nodiscard]] bool hears(std::uint32_t teammate, double now) const;

 private:
  struct Dispatched {
    std::uint32_t sender;
    std::shared_ptr<const v1::Dispatch> dispatch;
  };

  void offer(const Transmission& transmission, std::int64_t step, const Point& position);
  [[nodiscard]] bool acts_later(std::uint32_t sender) const { return sender > self_; }

  const Scenario& scenario_;
  const v1::Mission& mission_;
  std::uint32_t self_;
  VerdictListener listener_;
  Topology topology_;
  Inbox<BulletinPtr> bulletins_;
  Inbox<v1::Beacon> beacons_;
  Inbox<Dispatched> dispatches_;
  /// By the first step in which each could be heard.
  std::multimap<std::int64_t, Transmission> waiting_;
  std::optional<Point> previous_position_;
  /// By teammate.
  std::vector<double> heard_at_s_;
};

}  // namespace ergoswarm
