#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "ergoswarm/consensus/record.h"
#include "ergoswarm/proto/consensus.pb.h"

namespace ergoswarm {

/// One broadcast, with its records checked and unpacked.
struct Bulletin {
  /// However generous the bandwidth, no bulletin is larger.
  static constexpr std::size_t kMostBytes = 4'000'000;

  v1::Bulletin message;
  /// One for each of the message's items.
  std::vector<RecordPtr> records;

  void add(const RecordPtr& record, double age_s);

  /// Its size in an envelope on the wire.
  [[nodiscard]] std::size_t bytes() const;

  /// At least what add() would add to bytes().
  [[nodiscard]] static std::size_t bytes_for(const Record& record);
};

using BulletinPtr = std::shared_ptr<const Bulletin>;

/// Null if any part is malformed, not finite, or breaks the rules. The ground may be the sender,
/// under the index after the last agent's.
[[nodiscard]] BulletinPtr read_bulletin(const RecordRules& rules, v1::Bulletin message);

}  // namespace ergoswarm
