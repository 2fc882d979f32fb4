#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "ergoswarm/proto/order.pb.h"

namespace ergoswarm {

/// Whose orders count. With no key, nobody's do.
struct Authority {
  std::uint64_t swarm_id = 0;
  std::string order_key;
  /// The coordinator's, which is good for advice alone.
  std::string advice_key;
};

/// The newest order on each subject, and who is known to hold it. Like the ledger, it comes out the
/// same in whatever order and however often things are added.
class OrderBook {
 public:
  /// Of one signed order.
  static constexpr std::size_t kMostBytes = 1 << 20;

  /// From the best to the worst.
  enum class Verdict {
    kNew,
    kHeld,
    /// A later order has replaced it: a replay, or news that came late.
    kOutdated,
    /// Truly signed, but of a later format, too large, or not possible in this mission.
    kUnusable,
    /// Truly signed, but for another swarm.
    kForeign,
    kForged,
  };

  struct Entry {
    v1::SignedOrder signed_order;
    v1::Order order;
    /// By agent.
    std::vector<bool> holders;
    /// The same as on the wire, where it is quicker to compare.
    std::string holder_bits;
  };

  /// Whether an instruction is possible in the mission.
  using Judge = std::function<bool(const v1::Instruction&)>;

  OrderBook(Authority authority, std::uint32_t team_size, Judge is_possible = {});

  [[nodiscard]] std::uint32_t team_size() const { return team_size_; }

  /// Changes nothing unless the verdict is kNew.
  Verdict add(const v1::SignedOrder& signed_order);

  /// These two ignore a version that is not held. They return whether they brought news.
  bool note_holder(std::uint64_t version, std::uint32_t agent);
  bool merge(const v1::Receipt& receipt);

  /// By rising version.
  [[nodiscard]] std::span<const Entry> entries() const { return entries_; }

  /// Null if there is none.
  [[nodiscard]] const Entry* find(std::uint64_t version) const;
  [[nodiscard]] const Entry* find(const v1::SignedOrder& signed_order) const;
  [[nodiscard]] const Entry* newest(v1::Instruction::SubjectCase subject) const;

  /// 0 if there is none.
  [[nodiscard]] std::uint64_t newest_version(v1::Instruction::SubjectCase subject) const {
    const Entry* entry = newest(subject);
    return entry == nullptr ? 0 : entry->order.version();
  }

  /// The one on that agent's conduct that is in force. With none, an empty order, which means to
  /// cover.
  [[nodiscard]] const v1::Order& order_for(std::uint32_t agent) const;
  [[nodiscard]] v1::Instruction::Conduct conduct_of(std::uint32_t agent) const {
    return order_for(agent).instruction().conduct();
  }

  /// 0 if it is empty.
  [[nodiscard]] std::uint64_t highest_version() const {
    return entries_.empty() ? 0 : entries_.back().order.version();
  }

  [[nodiscard]] static v1::Receipt receipt(const Entry& entry);

 private:
  [[nodiscard]] bool is_usable(const v1::Order& order) const;

  Authority authority_;
  std::uint32_t team_size_;
  Judge is_possible_;
  std::vector<Entry> entries_;
};

}  // namespace ergoswarm
