#pragma once

#include <functional>
#include <string>
#include <vector>

#include "ergoswarm/planner/offline/plan.h"
#include "ergoswarm/report/files/recorder.h"

namespace ergoswarm {

/// A mission that has plan settings, as a problem for the planner.
class OfflinePlan {
 public:
  /// Keeps a reference to the mission. Throws BadInput, with the reason, if it cannot be planned
  /// for.
  explicit OfflinePlan(const v1::Mission& mission);

  [[nodiscard]] const std::string& optimiser() const { return optimiser_; }

  /// `carry_on` is as in PlanOptions. Throws std::runtime_error, with the reason, unless it finds a
  /// plan that can be flown.
  void solve(std::function<bool(int iterations)> carry_on);

  /// After solve(). It replaces the file's contents.
  void record(const std::filesystem::path& file) const;

 private:
  void take_rows();
  [[nodiscard]] v1::Solve solve_record() const;

  const v1::Mission& mission_;
  PlanProblem problem_;
  PlanOptions options_;
  std::string optimiser_;
  PlanSummary summary_;
  std::vector<v1::Telemetry> rows_;
};

}  // namespace ergoswarm
