#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "ergoswarm/consensus/record.h"

namespace ergoswarm {

/// The newest record of every stream that an agent has heard of. Merging is the whole consensus: it
/// is idempotent and free of order, so all who are ever connected come to the same ledger through
/// loss, repeats and partitions, with no handshake.
class Ledger {
 public:
  /// Folding keeps an agent well under this. Past it, the least valuable stream is dropped.
  static constexpr std::size_t kMostStreamsPerAgent = 16;

  struct Entry {
    RecordPtr record;
    /// As in the record. A scan of a large team would otherwise spend its time fetching records.
    std::uint32_t incarnation = 0;
    std::uint32_t sequence = 0;
    /// On this ledger's clock.
    double written_at = 0;
    /// How old this stream's records have lately grown before a newer one came.
    float usual_gap = 0;
    /// The relay's bookmark. It is no part of what ledgers agree on.
    mutable float relayed_at = -1e9F;
    /// The agent's archive stands for it. It is kept aside in case that archive loses to another.
    bool folded = false;
  };

  explicit Ledger(std::uint32_t team_size);

  /// Returns whether the record was news.
  bool merge(const RecordPtr& record, double written_at, double now);

  [[nodiscard]] std::uint32_t team_size() const { return agents_.size(); }

  /// The streams that together are the agent's history, by incarnation.
  [[nodiscard]] std::span<const Entry> streams(std::uint32_t agent) const {
    std::span<const Entry> entries = agents_.at(agent);
    while (!entries.empty() && entries.back().folded) entries = entries.first(entries.size() - 1);
    return entries;
  }

  /// Null if the stream is unknown or folded.
  [[nodiscard]] const Entry* find(StreamId id) const;

  /// The stream that was written to last, and so may still be alive. Null if there is none.
  [[nodiscard]] const Entry* latest(std::uint32_t agent) const;

  /// The time that the agent is known to have covered, in all its streams and epochs.
  [[nodiscard]] double covered_s(std::uint32_t agent) const;

  /// Entry::usual_gap, over all streams.
  [[nodiscard]] double usual_gap() const { return usual_gap_; }

 private:
  static void tidy(std::vector<Entry>& entries);

  std::vector<std::vector<Entry>> agents_;
  double usual_gap_ = 0;
};

/// If the agent has more than a few finished streams, its archive with the oldest one added; else
/// null. Only the live stream `self` may call this, and streams newer than `quiet_since` are
/// spared.
[[nodiscard]] RecordPtr fold_oldest(const RecordRules& rules, const Ledger& ledger, StreamId self,
                                    double quiet_since);

}  // namespace ergoswarm
