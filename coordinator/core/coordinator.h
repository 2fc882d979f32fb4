#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "ergoswarm/coordinator/core/team_state.h"
#include "ergoswarm/mission/model/scenario.h"
#include "ergoswarm/proto/order.pb.h"

namespace ergoswarm {

/// Advises a team on bands and on when to charge. It does no I/O and has no clock: it is handed
/// telemetry, takes the time from that, and hands back signed advice. It needs no memory, so it may
/// start at any time.
class Coordinator {
 public:
  struct Identity {
    std::uint64_t swarm_id = 0;
    /// The seed of Authority::advice_key.
    std::string signing_key;
    /// Tells apart the versions of two coordinators that run at once.
    std::uint32_t process = 0;
  };

  /// An agent hears the dispatch through the link model, from the index after the last agent's.
  struct Handover {
    v1::Dispatch dispatch;
    /// Those that are alive, and do not yet follow this advice.
    std::vector<std::uint32_t> agents;
    /// False if the same advice has been handed over before.
    bool is_new = false;
  };

  /// Keeps a reference to the scenario.
  Coordinator(const Scenario& scenario, Identity identity);

  /// Give it every row of every agent. It ignores one that is malformed or out of date.
  void hear(const v1::Telemetry& row) { team_.hear(row); }

  /// Call it about once a time step, or more often.
  [[nodiscard]] std::optional<Handover> tick();

  /// The latest, and the mission time as it knows it.
  [[nodiscard]] const v1::Advice& advice() const { return advice_; }
  [[nodiscard]] double time_s() const { return team_.time_s(); }

 private:
  [[nodiscard]] bool is_due() const;
  void advise();

  const Scenario& scenario_;
  Identity identity_;
  double notice_s_;
  TeamState team_;
  v1::Advice advice_;
  std::uint64_t version_ = 0;
  v1::Dispatch dispatch_;
  /// What each agent was doing when the advice was made.
  std::vector<Duty> duties_;
  double advised_at_ = -HUGE_VAL;
  double handed_at_ = -HUGE_VAL;
};

}  // namespace ergoswarm
