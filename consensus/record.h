#pragma once

#include <cmath>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include <Eigen/Core>

#include "ergoswarm/planner/control/controller.h"
#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// One start of one agent. A restart begins a new stream, and the old one stays as history, so
/// nothing is erased or counted twice.
struct StreamId {
  /// The incarnation that stands for all that an agent has folded together.
  static constexpr std::uint32_t kArchive = 0;

  std::uint32_t agent = 0;
  std::uint32_t incarnation = 0;

  bool operator==(const StreamId&) const = default;
};

/// What a swarm's records look like. Anything else is refused before it reaches a ledger.
struct RecordRules {
  std::uint32_t team_size = 0;
  int coefficients = 0;
  /// Basis::peak().
  double peak = 0;
  /// No stream covers more time than this, or has a higher sequence number.
  double longest_s = 1e9;
  std::uint32_t last_sequence = 1'000'000'000;
  /// The rate at which each coefficient of an integral fades with age. Empty: none does.
  Eigen::ArrayXd fading;
};

/// What a stream's sensor has told it, in a search.
struct Findings {
  std::vector<v1::Find> finds;
  /// The coefficients of its readings' log-likelihood. Empty but in a localisation.
  Eigen::VectorXf evidence;
};

/// What orders, its battery and its sensor have made of a stream.
struct Standing {
  /// Names the task that the integral is of. Coverage of one task does not count towards another.
  std::uint64_t epoch = 0;
  /// The time covered that the integral lacks: that of earlier epochs, and what has faded.
  double earlier_s = 0;
  /// The agent is not covering.
  bool is_resting = false;
  /// The seconds after which it expects to leave for a station, and its plan to add no more.
  double leaves_in_s = HUGE_VAL;
  Findings findings;
};

/// What one stream has covered and means to cover next. A record never changes, and is held at the
/// precision of the wire, so its author and all its readers compute with the same numbers.
struct Record {
  static constexpr int kMostLegs = 8;
  static constexpr int kMostFolded = 64;

  StreamId id;
  std::uint32_t sequence = 0;
  /// ∫ f dt in this epoch. As f₀ = 1, the first entry is the time covered.
  Eigen::VectorXf integral;
  Standing standing;
  std::vector<double> leg_ends;
  /// A column for each leg: what the plan will have added to the integral by its end.
  Eigen::MatrixXf planned;
  std::vector<std::uint32_t> folded;
  std::string encoded;

  [[nodiscard]] double covered_s() const { return standing.earlier_s + integral[0]; }

  /// Of two records of one stream exactly one is the newer, unless they are the same.
  [[nodiscard]] bool newer_than(const Record& other) const;
};

/// An integral that many seconds later, under RecordRules::fading.
[[nodiscard]] Coefficients faded(const Coefficients& integral, const Eigen::ArrayXd& fading,
                                 double seconds);

using RecordPtr = std::shared_ptr<const Record>;

[[nodiscard]] RecordPtr write_record(const RecordRules& rules, StreamId id, std::uint32_t sequence,
                                     const Coefficients& integral, const Plan& plan,
                                     std::span<const std::uint32_t> folded = {},
                                     const Standing& standing = {});

/// Null if the bytes are malformed, not finite, or break the rules.
[[nodiscard]] RecordPtr read_record(const RecordRules& rules, const std::string& bytes);

}  // namespace ergoswarm
