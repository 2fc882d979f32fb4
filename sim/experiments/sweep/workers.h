#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "ergoswarm/sim/experiments/sweep/folder.h"
#include "ergoswarm/sim/experiments/sweep/missions.h"

namespace ergoswarm {

/// Simulates the runs on several threads, stores each as it ends, and returns how many it stored.
/// A stop drops the runs under way. So does a failure, which is then thrown with its run's name.
size_t simulate_runs(const SweepMissions& missions, const std::vector<size_t>& runs,
                     const SweepFolder& folder, std::optional<size_t> jobs,
                     const std::function<bool()>& stop_requested);

}  // namespace ergoswarm
