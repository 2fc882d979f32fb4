#pragma once

#include <functional>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <Eigen/Core>

#include "ergoswarm/consensus/ledger.h"

namespace ergoswarm {

/// Adds to each column of `integrals` what a record's plan will have added to its integral, `ahead`
/// of the moment when the record is `age` seconds old. Past its end a plan goes on at its mean
/// rate, until its agent leaves to charge. Plans are short and travel as bytes, so single precision
/// is enough for them.
void add_plan(const Record& record, double age, std::span<const double> ahead, double weight,
              Eigen::MatrixXf& integrals);

/// What one agent expects of its teammates, going by its ledger.
///
/// Each teammate's latest stream is carried forward by its plan. Dead and far away look alike, so
/// the plan fades out once its record is several times older than usual, and is back with the next
/// record. What a stream has reported as covered fades only where a search goes stale.
class Forecast {
 public:
  struct Options {
    StreamId self;
    /// Seconds between a teammate's records.
    double period = 1;
    /// About how long an agent roams before it comes within range of a teammate.
    double time_to_meet = 0;
    /// Seconds of silence after which a teammate is taken for dead. By default it follows the link.
    std::optional<double> patience;
    /// As in RecordRules.
    Eigen::ArrayXd fading;
  };

  /// Picks agents by their index.
  using Choice = std::function<bool(std::uint32_t)>;

  /// Keeps a reference to the ledger.
  Forecast(const Ledger& ledger, Options options) : ledger_(ledger), options_(std::move(options)) {}

  /// From now on, only records of this epoch count.
  void begin_epoch(std::uint64_t epoch) { epoch_ = epoch; }

  /// Adds to each column of `integrals` what all other streams will have covered, `ahead` of now.
  void add_teammates(double now, std::span<const double> ahead, Eigen::MatrixXd& integrals,
                     const Choice& only = {}) const;

  /// The share of the team's error that this agent should mend, from 0 to 1. Every teammate that
  /// replans before this agent's news reaches it sees the same error, and would mend it again.
  [[nodiscard]] double share_to_mend(double now, double latency) const;

 private:
  struct BelievedPlan {
    const Ledger::Entry* entry;
    /// Above 0, and at most 1.
    double belief;
  };

  [[nodiscard]] std::vector<BelievedPlan> believed_plans(double now, const Choice& only) const;
  /// Null for the agent itself, and for a teammate that is not known to be at the same task.
  [[nodiscard]] const Ledger::Entry* teammate(std::uint32_t agent) const;
  [[nodiscard]] double belief_in_plan(const Ledger::Entry& entry, double now) const;

  const Ledger& ledger_;
  Options options_;
  std::uint64_t epoch_ = 0;
};

}  // namespace ergoswarm
