#include "ergoswarm/deploy/local/local_swarm.h"

#include <algorithm>
#include <csignal>
#include <list>

#include <fmt/core.h>

#include "ergoswarm/deploy/launcher/launcher_orders.h"
#include "ergoswarm/deploy/launcher/support_processes.h"
#include "ergoswarm/deploy/local/local_agent.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/transport/zmq/launch/bundle.h"
#include "ergoswarm/transport/zmq/launch/gate.h"

namespace ergoswarm {
namespace {

using namespace std::chrono_literals;

constexpr auto kRound = 5ms;

// Agents connect to each other between their release and the first step.
constexpr auto kCountdown = 300ms;

// Looks over all the processes every few milliseconds, until none is left or planned.
class LocalLauncher {
 public:
  LocalLauncher(const v1::Mission& mission, const LiveOptions& options, Recorder& recorder)
      : mission_(mission),
        recorder_(recorder),
        host_(mission, options),
        network_(loop_, network_options(host_.operator_bundle())),
        journal_(mission, recorder),
        launch_{mission, options, host_, network_, journal_},
        support_(mission, options.work_folder, options.restart_crashed, options.gateway, journal_),
        timer_(loop_) {
    for (int agent = 0; agent < mission.agents_size(); ++agent) {
      agents_.emplace_back(launch_, agent);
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
    if (any_agent(&LocalAgent::has_failed) && !any_agent(&LocalAgent::has_ended_well)) {
      return LiveOutcome::kAllAgentsDied;
    }
    journal_.announce_events_until(any_agent(&LocalAgent::was_told_to_stop)
                                       ? step_at(mission_, journal_.time_s())
                                       : last_step(mission_));
    return LiveOutcome::kFinished;
  }

  // Each LocalAgent carries out its kills, restarts and joins, and each agent reads partitions from
  // the mission.
  void make_round() {
    launch_.awake += kRound;
    for (LocalAgent& agent : agents_) agent.tend();
    if (!interrupted_) {
      if (launch_.pace) {
        const double step = launch_.pace->step_due_at(SteadyClock::now(), 0);
        journal_.announce_events_until(step);
        support_.tend(step);
        tend_orders(launch_.pace->time_s(SteadyClock::now()));
      } else {
        support_.tend(0);
        start_if_ready();
      }
    }
    journal_.refresh(static_cast<int>(std::ranges::count_if(agents_, &LocalAgent::is_running)));
    if (std::ranges::all_of(agents_, &LocalAgent::is_done) && support_.dismiss()) {
      return loop_.stop();
    }
    timer_.after(kRound, [this] { make_round(); });
  }

  void start_if_ready() {
    if (launch_.is_overdue(0ms)) support_.give_up_on_unready();
    if (any_agent(&LocalAgent::holds_up_start) || !support_.are_ready()) return;
    const SteadyClock::duration countdown = kCountdown + time_to_connect(mission_.agents_size());
    launch_.pace.emplace(mission_, launch_.options.speedup, SteadyClock::now() + countdown);
  }

  void tend_orders(double time_s) {
    if (!orders_) orders_.emplace(loop_, host_.operator_bundle(), journal_);
    orders_->tend(time_s);
    for (std::uint32_t index = 0; LocalAgent & agent : agents_) {
      if (journal_.was_told_to_stop(index++)) agent.note_order_to_stop();
    }
  }

  void interrupt() {
    if (interrupted_ || std::ranges::all_of(agents_, &LocalAgent::is_done)) return;
    interrupted_ = true;
    journal_.event(journal_.time_s(), "interrupted");
    for (LocalAgent& agent : agents_) agent.stop();
  }

  [[nodiscard]] bool any_agent(bool (LocalAgent::*test)() const) const {
    return std::ranges::any_of(agents_, test);
  }

  const v1::Mission& mission_;
  Recorder& recorder_;
  EventLoop loop_;
  LocalHost host_;
  Network network_;
  Journal journal_;
  Launch launch_;
  SupportProcesses support_;
  Timer timer_;
  std::optional<LauncherOrders> orders_;
  std::list<LocalAgent> agents_;
  bool interrupted_ = false;
};

}  // namespace

LiveOutcome run_local_swarm(const v1::Mission& mission, const LiveOptions& options,
                            Recorder& recorder) {
  check_live(mission, options);
  std::signal(SIGPIPE, SIG_IGN);
  return LocalLauncher(mission, options, recorder).run();
}

}  // namespace ergoswarm
