#pragma once

#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "ergoswarm/planner/box.h"
#include "ergoswarm/proto/telemetry.pb.h"

namespace ergoswarm {

/// The path of each life of each agent, without the rows that a straight line can stand for.
class ThinnedPaths {
 public:
  struct Life {
    std::uint32_t agent = 0;
    /// Counting from 1 for each agent.
    int number = 0;
    double start_s = 0;
    double end_s = 0;
    /// Just one if the agent never moved.
    std::vector<Point> corners;
  };

  /// No row is farther than this from its life's path.
  explicit ThinnedPaths(double tolerance_m) : tolerance_m_(tolerance_m) {}

  /// Each agent's rows must come in order. `rise_m` is how far it was above its layer.
  void add(const v1::Telemetry& row, double rise_m = 0);

  /// In order of agent, and then of time. Call it once, after the last row.
  [[nodiscard]] std::vector<Life> finish();

 private:
  struct Draft {
    Life life;
    // The last corner, and the rows since.
    std::vector<Point> pending;
  };

  void settle(Draft& draft) const;

  double tolerance_m_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, Draft> by_incarnation_;
};

}  // namespace ergoswarm
