#pragma once

#include <cstddef>

// What a mission may ask for. docs/mission.md and docs/areas.md list the same limits.
namespace ergoswarm {

inline constexpr size_t kMaxFileBytes = size_t{8} << 20;
inline constexpr size_t kMaxNesting = 32;
inline constexpr size_t kMaxValues = 1'000'000;
/// How many values all of a file's aliases may stand for.
inline constexpr size_t kMaxAliasedValues = 100'000;
inline constexpr size_t kMaxNameBytes = 64;

inline constexpr size_t kMaxAgents = 2'000;
inline constexpr size_t kMaxModesPerAxis = 128;
inline constexpr size_t kMaxCoefficients = 16'384;
inline constexpr size_t kMaxIterations = 200;
inline constexpr size_t kMaxSteps = 100'000'000;
/// Agents times steps in an offline plan: with the Fourier metric, and with one that sums over
/// pairs.
inline constexpr size_t kMaxPlanPoints = 200'000;
inline constexpr size_t kMaxPairedPoints = 20'000;
inline constexpr size_t kMaxLayers = 256;
inline constexpr size_t kMaxCellsPerAxis = 4'096;
/// Counting one for each agent that an event names.
inline constexpr size_t kMaxEvents = 10'000;
inline constexpr size_t kMaxOneWayLinks = 256;
inline constexpr size_t kMaxJammedRegions = 256;
inline constexpr size_t kMaxStations = 64;
inline constexpr size_t kMaxCorners = 1'024;

inline constexpr size_t kMaxVectorFileBytes = size_t{64} << 20;
inline constexpr size_t kMaxKeepOuts = 4'096;
/// In one file of an area or a keep-out.
inline constexpr size_t kMaxAreaCorners = 500'000;
/// How far an area on the Earth may reach from its middle. Lengths there are 0.4% too long.
inline constexpr double kMaxEarthRadiusM = 1e6;

/// The numbers that a setting takes, both ends included.
struct Quantity {
  /// Follows "a" or "a positive" in messages.
  const char* noun;
  double least;
  double most;

  [[nodiscard]] constexpr Quantity at_least(double floor) const { return {noun, floor, most}; }
};

inline constexpr Quantity kLength{"number of metres", 1e-3, 1e7};
inline constexpr Quantity kCoordinate{"number of metres", -1e7, 1e7};
inline constexpr Quantity kDeviation{"number of metres", 1e-6, 1e7};
inline constexpr Quantity kCovariance{"number of square metres", -1e14, 1e14};
inline constexpr Quantity kSpeed{"number of metres a second", 1e-3, 1e7};
inline constexpr Quantity kAcceleration{"number of metres a second squared", 1e-3, 1e7};
inline constexpr Quantity kTimeStep{"number of seconds", 1e-6, 3600};
inline constexpr Quantity kInterval{"number of seconds", 1e-6, 1e6};
inline constexpr Quantity kDuration{"number of seconds", 1e-6, 1e12};
inline constexpr Quantity kDelay{"number of seconds", 0, 3600};
inline constexpr Quantity kBandwidth{"number of bytes a second", 1e-3, 1e12};
inline constexpr Quantity kChance{"chance", 0, 1};
inline constexpr Quantity kWeight{"number", 0, 1e30};

}  // namespace ergoswarm
