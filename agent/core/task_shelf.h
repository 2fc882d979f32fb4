#pragma once

#include <cstdint>
#include <map>
#include <memory>

#include "ergoswarm/consensus/orders/order_book.h"
#include "ergoswarm/mission/model/orders/instruction.h"
#include "ergoswarm/mission/model/scenario.h"

namespace ergoswarm {

[[nodiscard]] TaskVersions task_versions(const OrderBook& orders);

/// Builds the tasks that one swarm's orders call for. Agents that share a shelf share each task,
/// which lasts as long as one of them works on it.
class TaskShelf {
 public:
  /// Keeps a reference to the scenario.
  explicit TaskShelf(const Scenario& scenario) : scenario_(scenario) {}

  /// The book must hold only what can_follow() passes.
  [[nodiscard]] TaskPtr task_for(const OrderBook& orders);

 private:
  [[nodiscard]] std::shared_ptr<const Terrain> shelved_terrain(std::uint64_t keep_outs) const;

  const Scenario& scenario_;
  std::map<TaskVersions, std::weak_ptr<const Task>> tasks_;
};

}  // namespace ergoswarm
