#include "ergoswarm/report/scoring/task_log.h"

#include <algorithm>
#include <stdexcept>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/target/coefficients.h"
#include "ergoswarm/planner/metric.h"
#include "ergoswarm/report/scoring/scorer.h"

namespace ergoswarm {

TaskLog::TaskLog(const v1::Mission& mission)
    : mission_(mission), basis_(area_box(mission), kReportedModes), waves_(basis_) {}

void TaskLog::add(const v1::Order& order) {
  const v1::Instruction& instruction = order.instruction();
  if (order.version() > 0 && (instruction.has_target() || instruction.has_keep_outs())) {
    instructions_.try_emplace(order.version(), instruction);
  }
}

void TaskLog::add(const v1::Telemetry& row) {
  const TaskVersions versions{row.target_version(), row.keep_outs_version()};
  if (versions == TaskVersions{}) return;
  auto [entry, is_first] = tallies_.try_emplace(versions);
  Tally& tally = entry->second;
  if (is_first) tally = {row.time_s(), row.time_s(), Coefficients::Zero(basis_.size())};
  tally.from_s = std::min(tally.from_s, row.time_s());
  tally.to_s = std::max(tally.to_s, row.time_s());
  if (row.mode() != v1::MODE_COVER) return;
  basis_.sample(to_point(row.position()), waves_);
  basis_.deposit(waves_, 1, tally.sum);
}

std::optional<v1::Mission> TaskLog::mission_under(const TaskVersions& versions) const {
  const auto find = [&](std::uint64_t version) -> const v1::Instruction& {
    const auto found = instructions_.find(version);
    return found == instructions_.end() ? v1::Instruction::default_instance() : found->second;
  };
  const v1::Instruction& target = find(versions.target);
  const v1::Instruction& keep_outs = find(versions.keep_outs);
  if (target.has_target() != (versions.target > 0) ||
      keep_outs.has_keep_outs() != (versions.keep_outs > 0)) {
    return std::nullopt;
  }
  return amended(mission_, &target.target(),
                 keep_outs.has_keep_outs() ? &keep_outs.keep_outs() : nullptr);
}

std::vector<ReplacedTask> TaskLog::replaced_tasks() const {
  std::vector<ReplacedTask> tasks;
  tasks.reserve(tallies_.size());
  for (const auto& [versions, tally] : tallies_) {
    tasks.push_back({versions, tally.from_s, tally.to_s, metric_of(versions, tally)});
  }
  std::ranges::stable_sort(tasks, {}, &ReplacedTask::from_s);
  return tasks;
}

std::optional<double> TaskLog::metric_of(const TaskVersions& versions, const Tally& tally) const {
  const std::optional<v1::Mission> mission = mission_under(versions);
  if (!mission || tally.sum[0] <= 0) return std::nullopt;
  try {
    return fourier_metric(basis_, tally.sum / tally.sum[0], target_coefficients(*mission, basis_));
  } catch (const std::invalid_argument&) {
    // Its ground is too small to show on the target's map.
    return std::nullopt;
  }
}

}  // namespace ergoswarm
