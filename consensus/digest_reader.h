#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>

#include "ergoswarm/consensus/record.h"
#include "ergoswarm/proto/consensus.pb.h"

namespace ergoswarm {

/// Looks streams up in a digest, fastest when asked in its own order. Every listener reads every
/// line, so on an all-to-all link this is a team's busiest loop.
class DigestReader {
 public:
  /// The digest must outlast the reader, unchanged.
  explicit DigestReader(const v1::Bulletin::Digest& digest)
      : agents_(digest.agent().data(), digest.agent_size()),
        incarnations_(digest.incarnation().data(), digest.incarnation_size()),
        sequences_(digest.sequence().data(), digest.sequence_size()) {}

  /// Empty if the digest does not list the stream.
  [[nodiscard]] std::optional<std::uint32_t> sequence(StreamId id) {
    if (line_ < agents_.size() && lists(line_, id)) return sequences_[line_++];
    line_ = first_line_from(id.agent);
    for (; line_ < agents_.size() && agents_[line_] == id.agent; ++line_) {
      if (lists(line_, id)) return sequences_[line_++];
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] bool lists(std::size_t line, StreamId id) const {
    return agents_[line] == id.agent && incarnations_[line] == id.incarnation;
  }

  // Of that agent, or else of a later one.
  [[nodiscard]] std::size_t first_line_from(std::uint32_t agent) const {
    std::size_t line = line_;
    if (line > 0 && agents_[line - 1] >= agent) {
      return std::ranges::lower_bound(agents_, agent) - agents_.begin();
    }
    while (line < agents_.size() && agents_[line] < agent) ++line;
    return line;
  }

  std::span<const std::uint32_t> agents_;
  std::span<const std::uint32_t> incarnations_;
  std::span<const std::uint32_t> sequences_;
  /// After the last one read.
  std::size_t line_ = 0;
};

}  // namespace ergoswarm
