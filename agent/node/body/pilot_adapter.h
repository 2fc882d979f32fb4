#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "ergoswarm/agent/core/agent.h"
#include "ergoswarm/agent/vehicle/real/pilot.h"

namespace ergoswarm {

/// Goes between a mind and a Pilot: reports one way, and wishes the other. It decides which orders
/// may arm a vehicle or take it back, and when a silence or the mission's end sends it home. It
/// does no I/O.
class PilotAdapter {
 public:
  struct Turn {
    Agent::Output output;
    Pilot::Wish wish;
  };

  /// Keeps a reference to the scenario.
  PilotAdapter(const Scenario& scenario, std::uint32_t self) : scenario_(scenario), self_(self) {}

  /// In place of the agent's tick().
  [[nodiscard]] Turn think(std::int64_t step, Agent& agent, const Pilot::Report& report);

  void hear_operator() { operator_heard_s_ = now_; }

  /// The mission's start, until there has been a fix.
  [[nodiscard]] State state(const Pilot::Report& report) const {
    return report.state.value_or(scenario_.start(self_));
  }

  static void describe(const Pilot::Report& report, v1::Telemetry& row);

 private:
  [[nodiscard]] Pilot::Permit permit_in(const v1::Order& order) const;
  [[nodiscard]] std::string long_silence(const Ledger& ledger) const;
  [[nodiscard]] v1::Beacon::Level level(const Pilot::Report& report) const;

  const Scenario& scenario_;
  std::uint32_t self_;
  double now_ = 0;
  /// Absent until the first step.
  std::optional<double> began_s_;
  /// Of the last order on this agent's conduct.
  std::uint64_t version_ = 0;
  /// Silences count from its takeoff, or from the last order.
  double counts_from_s_ = 0;
  double operator_heard_s_ = 0;
  /// Once it has set off for home, only an order turns it round.
  std::string silence_;
};

}  // namespace ergoswarm
