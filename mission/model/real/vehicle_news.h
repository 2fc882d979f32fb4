#pragma once

#include <cmath>
#include <optional>
#include <string>

#include "ergoswarm/proto/telemetry.pb.h"

namespace ergoswarm {

/// Picks from one real vehicle's rows what is worth a line in a log.
class VehicleNews {
 public:
  /// Absent if the row tells nothing new.
  [[nodiscard]] std::optional<std::string> from(const v1::Telemetry& row);

 private:
  std::optional<v1::VehicleStatus> told_;
  double told_at_s_ = -HUGE_VAL;
};

}  // namespace ergoswarm
