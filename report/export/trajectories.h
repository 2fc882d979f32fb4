#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "ergoswarm/proto/telemetry.pb.h"

namespace ergoswarm {

/// The lines of trajectories.csv, each with its newline.
class TrajectoryLines {
 public:
  /// Keeps a reference to the mission. A real vehicle may report a battery that the mission lacks.
  explicit TrajectoryLines(const v1::Mission& mission, bool has_battery = false);

  [[nodiscard]] std::string header() const;

  /// Valid until the next call.
  [[nodiscard]] std::string_view line(const v1::Telemetry& row);

 private:
  const v1::Mission& mission_;
  bool has_z_;
  bool has_battery_;
  int decimals_;
  int battery_decimals_;
  std::vector<std::string> names_;
  /// The last line, and its time.
  std::string line_;
  std::optional<double> time_s_;
};

}  // namespace ergoswarm
