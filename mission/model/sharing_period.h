#pragma once

#include <algorithm>

#include "ergoswarm/proto/mission.pb.h"

namespace ergoswarm {

/// The least period at which a bandwidth carries an agent's own record, and some relays.
[[nodiscard]] constexpr double shortest_period(int coefficients, double bandwidth) {
  constexpr int kBytesPerCoefficient = 9;
  constexpr int kHeaderBytes = 150;
  // What is left over pays for a relay in about every third bulletin.
  constexpr double kRecordsPerPeriod = 1.4;
  return kRecordsPerPeriod * (kBytesPerCoefficient * coefficients + kHeaderBytes) / bandwidth;
}

/// `comms.period`, or longer if the bandwidth cannot carry a record that often: turns must follow
/// the bulletins that really go out.
[[nodiscard]] inline double sharing_period(const v1::Mission& mission) {
  const v1::Comms& comms = mission.comms();
  if (!comms.has_bandwidth_bytes_per_s()) return comms.period_s();
  int coefficients = 1;
  for (const auto modes : mission.planner().modes()) coefficients *= static_cast<int>(modes);
  // Evidence makes a record about half as long again.
  if (mission.search().has_localise()) coefficients += coefficients / 2;
  return std::max(comms.period_s(), shortest_period(coefficients, comms.bandwidth_bytes_per_s()));
}

}  // namespace ergoswarm
