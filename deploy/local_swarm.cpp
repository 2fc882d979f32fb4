#include "ergoswarm/deploy/local_swarm.h"

#include <algorithm>
#include <cmath>
#include <csignal>
#include <list>

#include <fmt/core.h>
#include <sys/resource.h>

#include "ergoswarm/deploy/agent_keeper.h"
#include "ergoswarm/deploy/host/attendants.h"
#include "ergoswarm/deploy/operator/clerk.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/real/real_vehicles.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/transport/zmq/launch/bundle.h"
#include "ergoswarm/transport/zmq/launch/gate.h"

namespace ergoswarm {
namespace {

using namespace std::chrono_literals;

// Every agent connects to every other, so the load grows with the square of this.
constexpr int kMostLiveAgents = 128;

// For each agent the launcher holds two ports, a line to the child, and two sockets with their
// connections, of which one may be dialled thrice over. An agent runs up to three threads beside
// its own.
constexpr rlim_t kDescriptorsPerAgent = 12;
constexpr rlim_t kSpareDescriptors = 64;
constexpr rlim_t kThreadsPerAgent = 4;
constexpr rlim_t kSpareThreads = 16;

constexpr auto kRound = 5ms;

// Agents connect to each other between their release and the first step.
constexpr auto kCountdown = 300ms;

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

// Looks over all the processes every few milliseconds, until none is left or planned.
class Supervisor {
 public:
  Supervisor(const v1::Mission& mission, const LiveOptions& options, Recorder& recorder)
      : mission_(mission),
        recorder_(recorder),
        host_(mission, options),
        network_(loop_, network_options(host_.operator_bundle())),
        journal_(mission, recorder),
        launch_{mission, options, host_, network_, journal_},
        attendants_(mission, options.work_folder, options.restart_crashed, options.gateway,
                    journal_),
        timer_(loop_) {
    for (int agent = 0; agent < mission.agents_size(); ++agent) {
      keepers_.emplace_back(launch_, agent);
    }
  }

  LiveOutcome run() {
    loop_.on_stop_signal([this] { interrupt(); });
    timer_.after({}, [this] { make_round(); });
    loop_.run();

    if (network_.rejected() > 0) {
      journal_.fault(journal_.time_s(),
                     fmt::format("bad telemetry messages dropped: {}", network_.rejected()));
    }
    const LiveOutcome ending = how_it_ended();
    const LiveOutcome outcome = journal_.account_for_vehicles(ending);
    ending == LiveOutcome::kFinished ? recorder_.finish() : recorder_.flush();
    return outcome;
  }

 private:
  LiveOutcome how_it_ended() {
    if (interrupted_) return LiveOutcome::kInterrupted;
    if (any_keeper(&AgentKeeper::has_failed) && !any_keeper(&AgentKeeper::has_ended_well)) {
      return LiveOutcome::kAllAgentsDied;
    }
    journal_.announce_events_until(any_keeper(&AgentKeeper::was_told_to_stop)
                                       ? step_at(mission_, journal_.time_s())
                                       : last_step(mission_));
    return LiveOutcome::kFinished;
  }

  // Keepers carry out kills, restarts and joins, the clerk gives orders, and each agent reads
  // partitions from the mission.
  void make_round() {
    launch_.awake += kRound;
    for (AgentKeeper& keeper : keepers_) keeper.tend();
    if (!interrupted_) {
      if (launch_.pace) {
        const double step = launch_.pace->step_due_at(SteadyClock::now(), 0);
        journal_.announce_events_until(step);
        attendants_.tend(step);
        tend_orders(launch_.pace->time_s(SteadyClock::now()));
      } else {
        attendants_.tend(0);
        start_if_ready();
      }
    }
    journal_.refresh(static_cast<int>(std::ranges::count_if(keepers_, &AgentKeeper::is_running)));
    if (std::ranges::all_of(keepers_, &AgentKeeper::is_done) && attendants_.dismiss()) {
      return loop_.stop();
    }
    timer_.after(kRound, [this] { make_round(); });
  }

  void start_if_ready() {
    if (launch_.is_overdue(0ms)) attendants_.give_up_on_unready();
    if (any_keeper(&AgentKeeper::holds_up_start) || !attendants_.are_ready()) return;
    const SteadyClock::duration countdown = kCountdown + time_to_connect(mission_.agents_size());
    launch_.pace.emplace(mission_, launch_.options.speedup, SteadyClock::now() + countdown);
  }

  void tend_orders(double time_s) {
    if (!clerk_) clerk_.emplace(loop_, host_.operator_bundle(), journal_);
    clerk_->tend(time_s);
    for (std::uint32_t agent = 0; AgentKeeper & keeper : keepers_) {
      if (journal_.was_told_to_stop(agent++)) keeper.note_order_to_stop();
    }
  }

  void interrupt() {
    if (interrupted_ || std::ranges::all_of(keepers_, &AgentKeeper::is_done)) return;
    interrupted_ = true;
    journal_.event(journal_.time_s(), "interrupted");
    for (AgentKeeper& keeper : keepers_) keeper.stop();
  }

  [[nodiscard]] bool any_keeper(bool (AgentKeeper::*test)() const) const {
    return std::ranges::any_of(keepers_, test);
  }

  const v1::Mission& mission_;
  Recorder& recorder_;
  EventLoop loop_;
  LocalHost host_;
  Network network_;
  Journal journal_;
  Launch launch_;
  Attendants attendants_;
  Timer timer_;
  std::optional<Clerk> clerk_;
  std::list<AgentKeeper> keepers_;
  bool interrupted_ = false;
};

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

LiveOutcome run_local_swarm(const v1::Mission& mission, const LiveOptions& options,
                            Recorder& recorder) {
  check_live(mission, options);
  std::signal(SIGPIPE, SIG_IGN);
  return Supervisor(mission, options, recorder).run();
}

}  // namespace ergoswarm
