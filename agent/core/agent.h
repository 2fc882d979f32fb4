#pragma once

#include <cstdint>
#include <limits>
#include <memory>

#include "ergoswarm/agent/core/consensus_options.h"
#include "ergoswarm/agent/core/lookout.h"
#include "ergoswarm/proto/telemetry.pb.h"

namespace ergoswarm {

/// One robot's mind. It does no I/O: it is handed the step, its vehicle's state and bulletins, and
/// hands back a command and bulletins. The simulator and the live process drive this same object.
///
/// In each step call hear() for all that has arrived, then tick(), then telemetry().
class Agent {
 public:
  struct Output {
    /// The velocity to hold for one time step.
    Point command;
    /// Null in most steps.
    BulletinPtr bulletin;
    /// Only if the mission's separation needs one.
    std::optional<v1::Beacon> beacon;
    /// Where the vehicle should wait if no command follows.
    int refuge = 0;
  };

  /// Keeps a reference to the scenario. The incarnation must be new, and not StreamId::kArchive.
  Agent(const Scenario& scenario, StreamId self, std::int64_t first_step);

  void hear(std::int64_t step, const Bulletin& bulletin);
  void hear(std::int64_t step, const v1::Beacon& beacon);

  [[nodiscard]] Output tick(std::int64_t step, const State& state);

  /// In a status step, the caller adds what only it can count: lost and rejected messages, and
  /// missed ticks.
  [[nodiscard]] v1::Telemetry telemetry(std::int64_t step, const State& state) const;

  [[nodiscard]] const Ledger& ledger() const { return gossip_.ledger(); }

 private:
  [[nodiscard]] std::int64_t turns_before(std::int64_t step) const;
  [[nodiscard]] bool replans_in(std::int64_t turn) const;
  void replan(double now, const State& state);
  [[nodiscard]] bool news_comes_too_late() const;
  void damp(double now, std::span<const double> ahead, Eigen::MatrixXd& integrals) const;
  [[nodiscard]] v1::Status status(double now) const;

  const Scenario& scenario_;
  const v1::Mission& mission_;
  StreamId self_;
  double period_;
  /// A thin link has to save up for the first bulletin too.
  double sends_from_;
  std::unique_ptr<Controller> controller_;
  Lookout lookout_;
  SafetyFilter::Action last_action_ = SafetyFilter::Action::kPassed;
  Gossip gossip_;
  Forecast forecast_;
  Basis::Waves waves_;
  /// ∫ f dt over this incarnation's own path.
  Coefficients integral_;
  double replanned_at_ = -std::numeric_limits<double>::infinity();
  std::uint64_t bulletins_heard_ = 0;
};

}  // namespace ergoswarm
