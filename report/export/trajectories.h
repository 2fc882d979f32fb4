#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ergoswarm/proto/telemetry.pb.h"

namespace ergoswarm {

/// The lines of trajectories.csv, each with its newline.
class TrajectoryLines {
 public:
  explicit TrajectoryLines(const v1::Mission& mission);

  [[nodiscard]] std::string_view header() const;

  /// Valid until the next call.
  [[nodiscard]] std::string_view line(const v1::Telemetry& row);

 private:
  int axes_;
  int decimals_;
  std::vector<std::string> names_;
  std::string line_;
};

}  // namespace ergoswarm
