#include "ergoswarm/deploy/remote/remote_swarm.h"

#include <algorithm>
#include <list>

#include <fcntl.h>
#include <fmt/core.h>

#include "ergoswarm/deploy/bundle_files.h"
#include "ergoswarm/deploy/launcher/launcher_orders.h"
#include "ergoswarm/deploy/launcher/support_processes.h"
#include "ergoswarm/deploy/remote/hosted_run.h"
#include "ergoswarm/deploy/remote/remote_host.h"
#include "ergoswarm/deploy/remote/ssh/placement.h"
#include "ergoswarm/mission/model/bad_input.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/process/caught_signal.h"
#include "ergoswarm/report/files/run_folder.h"
#include "ergoswarm/report/recording.h"
#include "ergoswarm/transport/zmq/launch/gate.h"
#include "ergoswarm/transport/zmq/launch/pace.h"

namespace ergoswarm {
namespace {

using namespace std::chrono_literals;

constexpr auto kRemoteRound = 5ms;

// The start must reach each host, and the agents connect to each other, before the first step.
constexpr auto kRemoteCountdown = 1s;

// Counted from the last agent to get ready. One that is later still joins when it can.
constexpr auto kPatienceForUnready = 5s;

// For a command to stop that is on its way to an agent, before the launcher ends that agent itself.
constexpr double kPatienceForStopS = 2;

// One request can arrive twice: timeout(1) signals both its child and the child's group.
constexpr auto kInterruptEcho = 1s;

// Looks over all the hosts every few milliseconds, until they hold nothing of the run.
class RemoteLauncher {
 public:
  RemoteLauncher(HostedRun run, const RemoteOptions& options, Recorder& recorder)
      : run_(std::move(run)),
        mission_(run_.operator_bundle.mission()),
        options_(options),
        ssh_config_(run_.state.ssh_config()),
        recorder_(recorder),
        journal_(mission_, recorder, run_.state.events_announced()),
        collection_{.mission = mission_,
                    .journal = journal_,
                    .log = OpenFile(run_.folder / kAgentLogFile, O_CREAT | O_APPEND),
                    .has_failure = run_.state.has_failure()},
        support_(mission_, run_.folder, run_.state.restart_crashed(), options.gateway, journal_),
        is_interrupted_(run_.state.is_interrupted()),
        timer_(loop_) {
    for (int agent = 0; agent < mission_.agents_size(); ++agent) {
      team_.emplace_back(collection_, agent);
    }
    for (const v1::Cursor& cursor : run_.state.cursors()) team_.at(cursor.agent()).follow(cursor);
  }

  // The folder knows of every agent before any host does.
  RemoteOutcome launch(const SwarmPlan& plan, std::vector<HostCheck> checks) {
    for (const HostCheck& check : checks) enrol(plan, check);
    run_.write_keys();
    write_support_bundles(run_.folder, plan);
    save();
    for (HostCheck& check : checks) {
      v1::HostRequest request;
      request.mutable_launch()->set_insecure(plan.insecure);
      request.mutable_launch()->set_restart_crashed(run_.state.restart_crashed());
      for (const std::uint32_t agent : check.host.agents()) {
        if (!team_[agent].cursor()) continue;
        *request.mutable_launch()->add_bundles() = plan.agent_bundle(agent);
      }
      if (request.launch().bundles().empty()) continue;
      add_host(check.host).launch(std::move(check.line), request);
    }
    checks.clear();
    is_launching_ = true;
    return follow();
  }

  RemoteOutcome attach(const Recording& recording) {
    const auto recall_row = [this](const v1::Telemetry& row) {
      if (row.agent() < team_.size()) team_[row.agent()].recall(row);
    };
    const Recording::Outcome found = recording.replay(
        {.row = recall_row, .order = [this](const v1::Order& order) { journal_.recall(order); }});
    recorder_.cut_to(found.whole_bytes);
    for (const v1::Host& host : mission_.hosts()) add_host(host);
    was_away_ = true;
    if (options_.stop) interrupt();
    return follow();
  }

 private:
  void enrol(const SwarmPlan& plan, const HostCheck& check) {
    for (const std::uint32_t agent : check.host.agents()) {
      const std::string obstacle = check.obstacle(plan.addresses.at(agent));
      if (obstacle.empty()) {
        v1::Cursor cursor;
        cursor.set_agent(agent);
        team_[agent].follow(cursor);
      } else {
        collection_.has_failure = true;
        journal_.fault(0, fmt::format("{} never started on {}: {}", team_[agent].name(),
                                      check.host.ssh(), obstacle));
      }
    }
  }

  RemoteHost& add_host(const v1::Host& host) {
    return hosts_.emplace_back(host, team_, journal_, ssh_config_, run_.operator_bundle.swarm_id());
  }

  RemoteOutcome follow() try {
    timer_.after({}, [this] { make_round(); });
    loop_.run();

    RemoteOutcome outcome;
    if (is_at_an_end()) {
      for (const RemoteHost& host : hosts_) {
        if (!host.is_done() && !options_.abandon) outcome.out_of_reach.push_back(host.host().ssh());
      }
      if (outcome.out_of_reach.empty()) return {conclude()};
    }
    save();
    recorder_.sync();
    return outcome;
  } catch (const std::system_error& error) {
    throw std::runtime_error(fmt::format(
        "{}; the run is still on its hosts, and `ergoswarm attach` takes it over", error.what()));
  }

  // What has been taken is saved before any host is told to forget it.
  void make_round() {
    for (RemoteHost& host : hosts_) {
      if (const std::optional<SteadyClock::time_point> start = host.receive()) keep_up_with(*start);
    }
    const bool must_leave = heed_signals();
    if (!is_interrupted_) {
      if (pace_) {
        tend_mission();
      } else if (is_launching_) {
        start_if_ready();
      }
    }
    save();
    journal_.refresh(static_cast<int>(std::ranges::count_if(team_, &RemoteAgent::is_flying)));
    if (must_leave || is_at_an_end() || has_handed_over()) return loop_.stop();

    for (RemoteHost& host : hosts_) host.poll(pace_ ? std::optional(pace_->start()) : std::nullopt);
    timer_.after(kRemoteRound, [this] { make_round(); });
  }

  // The clock that is furthest ahead wins, as among agents. A laptop's stands still in its sleep.
  void keep_up_with(SteadyClock::time_point start) {
    if (!pace_ || start < pace_->start()) {
      pace_.emplace(mission_, run_.operator_bundle.speedup(), start);
    }
  }

  // True if the launcher is to leave the swarm as it is.
  bool heed_signals() {
    if (interrupt_signal_.take()) {
      if (interrupted_at_ && SteadyClock::now() - *interrupted_at_ > kInterruptEcho) return true;
      interrupt();
    }
    return terminate_signal_.has_come() || hang_up_signal_.has_come();
  }

  void interrupt() {
    if (!interrupted_at_) interrupted_at_ = SteadyClock::now();
    if (std::exchange(is_interrupted_, true)) return;
    journal_.log("stopping the agents");
    for (RemoteAgent& agent : team_) agent.wish(v1::Cursor::WISH_STOP);
  }

  void start_if_ready() {
    std::vector<const RemoteAgent*> awaited;
    for (const RemoteHost& host : hosts_) {
      for (const std::uint32_t agent : host.host().agents()) {
        if (host.is_in_contact() && team_[agent].is_starting()) awaited.push_back(&team_[agent]);
      }
    }
    const auto ready = std::ranges::count_if(
        team_, [](const RemoteAgent& agent) { return agent.cursor() && !agent.is_starting(); });
    if (ready > std::exchange(agents_ready_, ready)) since_ready_.emplace();
    if (!awaited.empty() && (!since_ready_ || since_ready_->read() < kPatienceForUnready)) return;

    for (const RemoteAgent* agent : awaited) {
      journal_.fault(0, agent->name() + " is not ready, and the rest start without it");
    }
    keep_up_with(SteadyClock::now() + kRemoteCountdown + time_to_connect(mission_.agents_size()));
  }

  // Supervisors carry out kills, restarts and joins, which leaves orders and the support processes.
  void tend_mission() {
    const SteadyClock::time_point now = SteadyClock::now();
    announce_events_until(pace_->step_due_at(now, 0));
    if (options_.detach) return;
    support_.tend(pace_->step_due_at(now, 0));
    if (!orders_) orders_.emplace(loop_, run_.operator_bundle, journal_);
    orders_->tend(pace_->time_s(now));
    see_to_stops(pace_->time_s(now));
  }

  // Agents that have stopped pass the command on for a while, and are left to do so.
  void see_to_stops(double now_s) {
    const bool is_spreading = std::ranges::any_of(hosts_, [this](const RemoteHost& host) {
      return host.is_in_contact() &&
             std::ranges::any_of(host.host().agents(), [this](std::uint32_t agent) {
               return team_[agent].is_flying() && team_[agent].has_obeyed_stop();
             });
    });
    for (const RemoteHost& host : hosts_) {
      for (const std::uint32_t agent : host.host().agents()) {
        const bool was_told = journal_.was_told_to_stop(agent);
        if (was_told) team_[agent].wish(v1::Cursor::WISH_RETIRE);
        const bool is_overdue = was_told && !is_spreading && host.is_in_contact();
        team_[agent].enforce_stop(is_overdue ? std::optional(now_s) : std::nullopt,
                                  kPatienceForStopS * run_.operator_bundle.speedup());
      }
    }
  }

  [[nodiscard]] bool was_any_told_to_stop() const {
    for (std::uint32_t agent = 0; agent < team_.size(); ++agent) {
      if (team_[agent].has_obeyed_stop() || journal_.was_told_to_stop(agent)) return true;
    }
    return false;
  }

  void announce_events_until(double step) {
    const int first = journal_.events_announced();
    journal_.announce_events_until(step);
    if (!std::exchange(was_away_, false)) return;
    for (int index = first; index < journal_.events_announced(); ++index) {
      const v1::Event& event = mission_.events(index);
      if (!event.has_send()) continue;
      journal_.fault(event.at_s(), "no launcher was attached, so this command came late or never");
    }
  }

  // While the mission lasts, a host that is out of reach may yet come back.
  [[nodiscard]] bool is_at_an_end() const {
    const bool is_under_way = !is_interrupted_ && pace_ &&
                              SteadyClock::now() < pace_->due(last_step(mission_)) &&
                              std::ranges::any_of(team_, &RemoteAgent::is_meant_to_fly);
    return std::ranges::all_of(hosts_, [&](const RemoteHost& host) {
      return host.is_done() || (host.is_out_of_reach() && !is_under_way);
    });
  }

  [[nodiscard]] bool has_handed_over() const {
    return options_.detach && !is_interrupted_ && pace_ &&
           std::ranges::all_of(hosts_, [](const RemoteHost& host) {
             return host.has_taken_start() || host.is_done() || !host.is_in_contact();
           });
  }

  LiveOutcome conclude() {
    for (RemoteAgent& agent : team_) agent.abandon();
    LiveOutcome outcome = LiveOutcome::kFinished;
    if (is_interrupted_) {
      // Only now is it known how far a swarm that had no launcher had come.
      announce_events_until(static_cast<double>(step_at(mission_, journal_.time_s())));
      journal_.event(journal_.time_s(), "interrupted");
      outcome = LiveOutcome::kInterrupted;
    } else if (collection_.has_failure &&
               std::ranges::none_of(team_, &RemoteAgent::has_ended_well)) {
      outcome = LiveOutcome::kAllAgentsDied;
    } else {
      const bool was_stopped = was_any_told_to_stop();
      announce_events_until(static_cast<double>(was_stopped ? step_at(mission_, journal_.time_s())
                                                            : last_step(mission_)));
    }
    const bool is_whole = outcome == LiveOutcome::kFinished;
    outcome = journal_.account_for_vehicles(outcome);
    if (is_whole) recorder_.finish();
    recorder_.sync();
    run_.remove();
    return outcome;
  }

  // Rows are left out of the state, so it changes only a few times in a run.
  void save() {
    v1::HostedRun& state = run_.state;
    state.clear_cursors();
    for (const RemoteAgent& agent : team_) {
      if (agent.cursor()) *state.add_cursors() = *agent.cursor();
    }
    state.set_events_announced(journal_.events_announced());
    state.set_has_failure(collection_.has_failure);
    state.set_is_interrupted(is_interrupted_);
    std::string bytes = state.SerializeAsString();
    if (bytes == saved_) return;
    recorder_.sync();
    collection_.log.sync();
    run_.write_state();
    saved_ = std::move(bytes);
  }

  CaughtSignal interrupt_signal_{SIGINT};
  CaughtSignal terminate_signal_{SIGTERM};
  CaughtSignal hang_up_signal_{SIGHUP};
  HostedRun run_;
  std::string saved_;
  const v1::Mission& mission_;
  const RemoteOptions& options_;
  std::filesystem::path ssh_config_;
  Recorder& recorder_;
  Journal journal_;
  Collection collection_;
  std::vector<RemoteAgent> team_;
  std::list<RemoteHost> hosts_;
  SupportProcesses support_;

  bool is_launching_ = false;
  std::ptrdiff_t agents_ready_ = 0;
  std::optional<WakingClock> since_ready_;
  /// Until the events that passed with no launcher have been announced.
  bool was_away_ = false;
  bool is_interrupted_;
  std::optional<SteadyClock::time_point> interrupted_at_;
  std::optional<Pace> pace_;

  EventLoop loop_;
  Timer timer_;
  std::optional<LauncherOrders> orders_;
};

// So that `attach` finds it from any working folder.
void remember_ssh_config(const RemoteOptions& options, HostedRun& run) {
  if (options.ssh_config.empty()) return;
  run.state.set_ssh_config(std::filesystem::absolute(options.ssh_config));
}

void check_ssh_config(const RemoteOptions& options) {
  if (options.ssh_config.empty() || access(options.ssh_config.c_str(), R_OK) == 0) return;
  throw BadInput(fmt::format("--ssh-config: {}: {}; expected a file like ~/.ssh/config",
                             options.ssh_config.string(), std::generic_category().message(errno)));
}

}  // namespace

SwarmPlan plan_on_hosts(const v1::Mission& mission, const LiveOptions& live,
                        const RemoteOptions& options) {
  check_ssh_config(options);
  if (options.detach && std::ranges::any_of(mission.events(), &v1::Event::has_send)) {
    throw BadInput(
        "--detach: the mission has `send` events, which only a launcher can sign and give; stay "
        "attached, or leave them out and use `ergoswarm send`");
  }
  return {.mission = mission,
          .keyring = live.keyring ? *live.keyring : Keyring::make(mission),
          .addresses = host_addresses(mission, options.ssh_config),
          .speedup = live.speedup,
          .insecure = live.insecure,
          .auto_takeoff = live.auto_takeoff};
}

RemoteOutcome launch_on_hosts(const SwarmPlan& plan, std::vector<HostCheck> checks,
                              const LiveOptions& live, const RemoteOptions& options,
                              Recorder& recorder) {
  std::signal(SIGPIPE, SIG_IGN);
  HostedRun run{live.work_folder, plan.bundle_for(kOperatorName)};
  run.state.set_format_version(v1::FORMAT_VERSION);
  run.state.set_restart_crashed(live.restart_crashed);
  remember_ssh_config(options, run);
  return RemoteLauncher(std::move(run), options, recorder).launch(plan, std::move(checks));
}

RemoteOutcome attach_to_hosts(const std::filesystem::path& folder, const RemoteOptions& options) {
  check_ssh_config(options);
  std::ignore = HostedRun::read(folder);
  // Until its lock is held, another launcher may still change the folder.
  Recorder recorder(folder / kRecordingFile);
  HostedRun run = HostedRun::read(folder);
  const Recording recording(folder / kRecordingFile);

  std::signal(SIGPIPE, SIG_IGN);
  remember_ssh_config(options, run);
  return RemoteLauncher(std::move(run), options, recorder).attach(recording);
}

}  // namespace ergoswarm
