#pragma once

#include <cstdint>
#include <list>
#include <vector>

#include "ergoswarm/deploy/launcher/journal.h"
#include "ergoswarm/transport/client/swarm_link.h"

namespace ergoswarm {

/// A launcher's part in orders: it gives those of the mission's events, and records all that the
/// swarm holds, whoever sent them. One that takes over a run gives only what is still missing.
class LauncherOrders {
 public:
  /// Keeps references to the operator's bundle and the journal.
  LauncherOrders(EventLoop& loop, const v1::Bundle& bundle, Journal& journal);

  /// Call it every few milliseconds.
  void tend(double mission_time_s);

 private:
  /// An event's order, which is handed over until those whom it is for hold it.
  struct Errand {
    std::uint64_t version;
    v1::SignedOrder order;
    std::vector<std::uint32_t> agents;
    SteadyClock::time_point next_try;
  };

  [[nodiscard]] v1::Inquiry inquiry_to(std::uint32_t agent) const;
  void start_errand(int event);
  /// False once there is no more to do.
  bool pursue(Errand& errand);
  void record_orders();

  const v1::Mission& mission_;
  Journal& journal_;
  SwarmLink link_;
  std::uint32_t last_asked_ = 0;
  SteadyClock::time_point next_inquiry_;
  int next_event_ = 0;
  std::list<Errand> errands_;
};

}  // namespace ergoswarm
