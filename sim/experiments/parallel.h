#pragma once

#include <functional>
#include <optional>

namespace ergoswarm {

/// Whether work that is under way is still wanted.
using CarryOn = std::function<bool()>;

/// Throws BadInput, naming --jobs, unless that many threads could be started.
void check_jobs(std::optional<size_t> jobs);

/// Calls `work` for each index below `count`, on `jobs` threads or one for each usable core. It
/// starts no more once a stop is requested or one has thrown, and then throws the same.
void in_parallel(size_t count, std::optional<size_t> jobs,
                 const std::function<bool()>& stop_requested,
                 const std::function<void(size_t index, const CarryOn&)>& work);

}  // namespace ergoswarm
