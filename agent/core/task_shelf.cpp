#include "ergoswarm/agent/core/task_shelf.h"

#include <stdexcept>

#include "ergoswarm/mission/model/area/geometry.h"
#include "ergoswarm/mission/model/search/search_terms.h"
#include "ergoswarm/mission/model/target/coefficients.h"
#include "ergoswarm/planner/target.h"

namespace ergoswarm {
namespace {

static_assert(kMostInstructionBytes < OrderBook::kMostBytes);

// The free ground may be too small to show on the target's map, or lie beyond the planning frame.
Coefficients target_or_uniform(const v1::Mission& mission) {
  try {
    return planning_target(mission);
  } catch (const std::invalid_argument&) {
    return uniform_layer(planning_basis(mission));
  }
}

}  // namespace

TaskVersions task_versions(const OrderBook& orders) {
  return {orders.newest_version(v1::Instruction::kTarget),
          orders.newest_version(v1::Instruction::kKeepOuts)};
}

TaskPtr TaskShelf::task_for(const OrderBook& orders) {
  const TaskVersions versions = task_versions(orders);
  if (versions == TaskVersions{}) return scenario_.task();
  std::erase_if(tasks_, [](const auto& shelved) { return shelved.second.expired(); });
  if (const auto shelved = tasks_.find(versions); shelved != tasks_.end()) {
    return shelved->second.lock();
  }

  const OrderBook::Entry* target = orders.find(versions.target);
  const OrderBook::Entry* keep_outs = orders.find(versions.keep_outs);
  const v1::Mission mission =
      amended(scenario_.mission(), target ? &target->order.instruction().target() : nullptr,
              keep_outs ? &keep_outs->order.instruction().keep_outs() : nullptr);
  std::shared_ptr<const Terrain> terrain = shelved_terrain(versions.keep_outs);
  if (!terrain) terrain = std::make_shared<const Terrain>(mission);
  const bool is_sent = target != nullptr && !target->order.instruction().target().layers().empty();
  auto task = std::make_shared<const Task>(
      Task{terrain, target_or_uniform(mission), atlas_of(mission, terrain->space(), is_sent)});
  tasks_[versions] = task;
  return task;
}

std::shared_ptr<const Terrain> TaskShelf::shelved_terrain(std::uint64_t keep_outs) const {
  if (keep_outs == 0) return scenario_.task()->terrain;
  for (const auto& [versions, task] : tasks_) {
    if (versions.keep_outs == keep_outs) return task.lock()->terrain;
  }
  return nullptr;
}

}  // namespace ergoswarm
