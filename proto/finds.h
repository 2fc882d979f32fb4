#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "ergoswarm/proto/telemetry.pb.h"

// The rules of a Find, for all who pass one on.
namespace ergoswarm {

/// The most in a record, and the most hidden targets in a mission.
inline constexpr int kMostFinds = 32;

[[nodiscard]] inline bool is_sound(const v1::Find& find, std::uint32_t team_size) {
  constexpr double kLargest = 1e13;
  return find.agent() < team_size && find.time_s() >= 0 && find.confidence() >= 0 &&
         find.confidence() <= 1 &&
         find.time_s() + std::abs(find.x()) + std::abs(find.y()) < kLargest;
}

/// Of a row's finds, and its status's finds and estimate.
[[nodiscard]] inline bool has_sound_findings(const v1::Telemetry& row, std::uint32_t team_size) {
  constexpr double kLargest = 1e13;
  const auto is_valid = [&](const v1::Find& find) { return is_sound(find, team_size); };
  const v1::Estimate& estimate = row.status().estimate();
  return std::ranges::all_of(row.finds(), is_valid) &&
         std::ranges::all_of(row.status().finds(), is_valid) && estimate.error_m() >= 0 &&
         std::abs(estimate.x()) + std::abs(estimate.y()) + estimate.error_m() < kLargest;
}

/// Whether two finds are of one thing. A detector's names mean nothing to another detector, so
/// between those, or with no names, it goes by whether they lie within `near_m`. A doubtful find
/// never stands for a sure one.
[[nodiscard]] inline bool is_same_thing(const v1::Find& one, const v1::Find& other, double near_m) {
  constexpr float kAlikeConfidence = 0.25F;
  if (one.is_simulated() != other.is_simulated() ||
      std::abs(one.confidence() - other.confidence()) > kAlikeConfidence)
    return false;
  const bool share_names = one.is_simulated() || one.agent() == other.agent();
  if (share_names && one.object() != 0 && other.object() != 0)
    return one.object() == other.object();
  return std::hypot(one.x() - other.x(), one.y() - other.y()) <= near_m;
}

}  // namespace ergoswarm
