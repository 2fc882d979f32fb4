#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "ergoswarm/mission/model/orders/instruction.h"
#include "ergoswarm/planner/basis.h"
#include "ergoswarm/report/summary.h"

namespace ergoswarm {

/// The targets and keep-outs that replaced a mission's own, and how well each was covered. Orders
/// and rows may come in any order.
class TaskLog {
 public:
  /// Keeps a reference to the mission.
  explicit TaskLog(const v1::Mission& mission);

  /// It must be one that can_follow() passes.
  void add(const v1::Order& order);
  void add(const v1::Telemetry& row);

  /// The mission as those orders leave it. Absent if the recording lacks one of them.
  [[nodiscard]] std::optional<v1::Mission> mission_under(const TaskVersions& versions) const;

  /// Each task but the mission's own that has rows, by the time of its first.
  [[nodiscard]] std::vector<ReplacedTask> replaced_tasks() const;

 private:
  struct Tally {
    double from_s = 0;
    double to_s = 0;
    Coefficients sum;
  };

  [[nodiscard]] std::optional<double> metric_of(const TaskVersions& versions,
                                                const Tally& tally) const;

  const v1::Mission& mission_;
  Basis basis_;
  Basis::Waves waves_;
  std::map<std::uint64_t, v1::Instruction> instructions_;
  std::map<TaskVersions, Tally> tallies_;
};

}  // namespace ergoswarm
