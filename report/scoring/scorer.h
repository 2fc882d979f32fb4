#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "ergoswarm/planner/basis.h"
#include "ergoswarm/proto/mission.pb.h"
#include "ergoswarm/report/scoring/history.h"

// The reported metric, as docs/output.md defines it. A row's weight depends on its agent's median
// gap, so it takes two passes over the rows: one into a Cadence for each agent, one into the
// Scorer.
namespace ergoswarm {

inline constexpr Modes kReportedModes = {10, 10, 10};

struct TrackRow {
  double time_s = 0;
  Point position = Point::Zero();
  bool covering = true;
};

/// How one agent's rows are spaced in time.
class Cadence {
 public:
  /// Times must not decrease.
  void add(double time_s);

  [[nodiscard]] std::optional<double> last_s() const { return last_s_; }

  /// These are 0 with fewer than two rows.
  [[nodiscard]] double first_gap_s() const { return first_gap_s_; }
  [[nodiscard]] double median_gap_s() const;

 private:
  // Gaps that agree to about five digits are counted together, which bounds the memory.
  struct Bin {
    double gap_s = 0;
    std::uint64_t count = 0;
  };

  [[nodiscard]] double gap_at(std::uint64_t rank) const;

  std::optional<double> last_s_;
  double first_gap_s_ = 0;
  std::uint64_t gaps_ = 0;
  std::map<std::uint32_t, Bin> bins_;
};

struct Metrics {
  double ergodic = 0;
  double settled = 0;
  /// At each hundredth of the run, from the first in which anything was covered.
  History history;
};

class Scorer {
 public:
  Scorer(const v1::Mission& mission, const std::vector<Cadence>& agents);

  /// The time of the last row of any agent.
  [[nodiscard]] double end_s() const { return slot_ends_s_.back(); }

  /// Takes the rows that the cadences saw. Agents may interleave, but each one's are in order.
  void add(size_t agent, const TrackRow& row);

  /// Absent if no time was spent covering.
  [[nodiscard]] std::optional<Metrics> metrics() const;

 private:
  struct Agent {
    double first_gap_s = 0;
    double median_gap_s = 0;
    std::optional<double> last_s;
  };

  Basis basis_;
  Basis::Waves waves_;
  Coefficients target_;
  std::vector<Agent> agents_;
  std::vector<double> slot_ends_s_;
  // For each hundredth of the run, a column with the time integral of each basis function.
  Eigen::MatrixXd integrals_;
};

}  // namespace ergoswarm
