#include "ergoswarm/deploy/launcher/live_options.h"

#include <cmath>
#include <string_view>

#include <fmt/core.h>
#include <sys/resource.h>

#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/real/real_vehicles.h"

namespace ergoswarm {
namespace {

// Every agent connects to every other, so the load grows with the square of this.
constexpr int kMostLiveAgents = 128;

// For each agent the launcher holds two ports, a line to the child, and two sockets with their
// connections, of which one may be dialled thrice over. An agent runs up to three threads beside
// its own.
constexpr rlim_t kDescriptorsPerAgent = 12;
constexpr rlim_t kSpareDescriptors = 64;
constexpr rlim_t kThreadsPerAgent = 4;
constexpr rlim_t kSpareThreads = 16;

void require_limit(int resource, rlim_t needed, std::string_view what, char ulimit_option) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0) return;
  // Each process raises its own limit on open files as far as it may.
  const rlim_t allowed = resource == RLIMIT_NOFILE ? limit.rlim_max : limit.rlim_cur;
  if (allowed >= needed) return;
  throw BadInput(fmt::format(
      "agents: a live team of this size needs {0} {1} and the limit here is {2}; raise it with "
      "`ulimit -{3} {0}`, or use `sim`",
      needed, what, allowed, ulimit_option));
}

}  // namespace

void check_live(const v1::Mission& mission, const LiveOptions& options) {
  if (!(options.speedup > 0) || !std::isfinite(options.speedup)) {
    throw BadInput(
        fmt::format("--speedup: got {}; expected a positive, finite number", options.speedup));
  }
  if (options.speedup != 1 && has_real_vehicles(mission)) {
    throw BadInput("--speedup: a real vehicle flies in real time; leave this out, or use `sim`");
  }
  if (options.auto_takeoff && !has_real_vehicles(mission)) {
    throw BadInput(
        "--auto-takeoff: no agent has a `vehicle`, and simulated ones start by themselves; leave "
        "this out");
  }
  if (mission.agents_size() > kMostLiveAgents) {
    throw BadInput(
        fmt::format("agents: the team has {} agents; expected at most {} in a live run, so use "
                    "`sim` for this one",
                    mission.agents_size(), kMostLiveAgents));
  }
  if (options.keyring) {
    for (const Keyholder& holder : keyholders(mission)) options.keyring->require(holder);
  }
  const rlim_t team = mission.agents_size();
  require_limit(RLIMIT_NOFILE, kDescriptorsPerAgent * team + kSpareDescriptors, "open files", 'n');
  require_limit(RLIMIT_NPROC, kThreadsPerAgent * team + kSpareThreads, "threads", 'u');
}

}  // namespace ergoswarm
