#pragma once

#include <cstdint>
#include <optional>

#include "ergoswarm/consensus/bulletin.h"
#include "ergoswarm/consensus/ledger.h"
#include "ergoswarm/consensus/neighbours.h"
#include "ergoswarm/consensus/relay.h"

namespace ergoswarm {

/// One agent's side of the consensus: bulletins in, a ledger kept, bulletins out within a budget.
/// Times are seconds on any steady clock of the agent's own.
class Gossip {
 public:
  struct Options {
    RecordRules rules;
    StreamId self;
    /// Seconds between calls of publish().
    double period = 1;
    /// Bytes a second, counted once however many hear. By default, 12 records a period.
    std::optional<double> bandwidth;
    /// Bulletins are left on the ground, for readers who are not there yet.
    bool leaves_marks = false;
  };

  Gossip(const Options& options, double now);

  // The relay refers to the ledger.
  Gossip(const Gossip&) = delete;
  Gossip& operator=(const Gossip&) = delete;

  void hear(double now, const Bulletin& bulletin);

  /// This period's bulletin. Null while the budget has not yet saved up for the agent's own record.
  [[nodiscard]] BulletinPtr publish(double now, const Coefficients& integral, const Plan& plan,
                                    const Standing& standing = {});

  /// In place of publish(), for an agent that tells nobody: it still keeps its own history.
  void write_down(double now, const Coefficients& integral, const Standing& standing);

  /// Takes back a record that an earlier incarnation held.
  void remember(double now, const RecordPtr& record, double written_at);

  [[nodiscard]] const Ledger& ledger() const { return ledger_; }
  [[nodiscard]] const Neighbours& neighbours() const { return neighbours_; }
  [[nodiscard]] std::uint64_t bytes_sent() const { return bytes_sent_; }

  /// The seconds from a teammate's writing a record to this agent's being able to use it.
  [[nodiscard]] double latency() const;

  /// Whether another stream under this agent's name was written to well after this one began.
  [[nodiscard]] bool has_twin() const;

 private:
  void enter_own(double now, const RecordPtr& own);
  void add_relays(double now, std::size_t budget, Bulletin& bulletin);
  [[nodiscard]] double settling_time() const;

  Options options_;
  double started_at_;
  Ledger ledger_;
  Neighbours neighbours_;
  Relay relay_;
  std::uint32_t sequence_ = 0;
  double saved_bytes_ = 0;
  std::uint64_t bytes_sent_ = 0;
};

}  // namespace ergoswarm
