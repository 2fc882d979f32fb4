#pragma once

#include <optional>

#include "ergoswarm/planner/search/map/atlas.h"
#include "ergoswarm/planner/search/sensor.h"

namespace ergoswarm::search {

/// How readings err. With the target in range a reading is a hit with the sensor's `detection`.
struct ReadingNoise {
  /// The chance of a hit with the target out of range. Its bearing is then anything.
  double false_alarm = 0.05;
  /// The standard deviation of a hit's bearing. Absent if hits have none.
  std::optional<double> bearing_rad;
};

struct Reading {
  Spot from;
  bool is_hit = false;
  std::optional<double> bearing_rad;
};

/// The belief in where one still target is. Log-likelihoods add, so teammates share theirs as they
/// do their coverage.
class Localiser {
 public:
  struct Estimate {
    Spot mean;
    /// The root mean square of the belief's distance from the mean.
    double error_m = 0;
  };

  Localiser(const Grid& grid, const Sensor& sensor, const ReadingNoise& noise);

  void add(const Reading& reading);

  /// The log-likelihood of this agent's readings, for a target in each cell.
  [[nodiscard]] const Field& evidence() const { return evidence_; }

  /// With a sum of 1. `others` is the evidence of all the others.
  [[nodiscard]] Field posterior(const Field& prior, const Field& others) const;

  [[nodiscard]] Estimate estimate(const Field& posterior) const;

  /// For each cell, the information that a reading from there is expected to give, in nats.
  [[nodiscard]] Field information(const Field& posterior) const;

 private:
  Grid grid_;
  Sensor sensor_;
  ReadingNoise noise_;
  Field evidence_;
};

}  // namespace ergoswarm::search
