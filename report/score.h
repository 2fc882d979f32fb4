#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

struct Score {
  double ergodic_metric = 0;
  double settled_metric = 0;
  std::uint64_t agents = 0;
  std::uint64_t rows = 0;
  /// Of the free space. Those beyond the area's box are scored as their mirror images inside it.
  std::uint64_t rows_outside = 0;
  /// These weigh nothing: their mode is not `cover`, or they are their agent's only row.
  std::uint64_t rows_left_out = 0;
  /// The times of the first and last rows.
  double start_s = 0;
  double end_s = 0;
};

/// Scores a table of trajectories, this program's or another's, against the mission's target.
/// Throws BadInput if it cannot be read or holds no time spent covering.
[[nodiscard]] Score score_tracks(const v1::Mission& mission, const std::filesystem::path& csv);

/// Both end with a newline.
[[nodiscard]] std::string score_text(const Score& score);
[[nodiscard]] std::string score_json(const Score& score);

}  // namespace ergoswarm
