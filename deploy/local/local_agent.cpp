#include "ergoswarm/deploy/local/local_agent.h"

#include <algorithm>
#include <csignal>
#include <utility>

#include <fmt/core.h>

#include "ergoswarm/deploy/launcher/telemetry_intake.h"
#include "ergoswarm/mission/model/timeline.h"

namespace ergoswarm {
namespace {

using namespace std::chrono_literals;

// On a busy machine all are slow to start, so the wait counts from the last one to get ready.
constexpr auto kPatienceForRest = 5s;

// The last rows of a process can arrive after the news of its end.
constexpr auto kPatienceForLastRows = 300ms;

}  // namespace

bool Launch::is_overdue(std::chrono::milliseconds started_at) const {
  if (!last_ready_at) return awake - started_at > kPatienceForReady;
  return awake - std::max(started_at, *last_ready_at) > kPatienceForRest;
}

// The telemetry line has no watchdog: making it anew while the agent is stalled would lose the rows
// with which the agent catches up.
struct LocalAgent::Process {
  enum class Stage { kStarting, kReady, kReleased };

  Process(Launch& launch, const Life& planned, const std::optional<v1::Telemetry>& last_seen)
      : life(planned),
        program(launch.host.start_agent(life, last_seen)),
        intake(launch.mission, life, launch.journal,
               /*may_start_late=*/launch.options.restart_crashed),
        telemetry(launch.network,
                  {.endpoint = telemetry_endpoint(launch.host.address(life.agent)),
                   .holder = launch.mission.agents(static_cast<int>(life.agent)).name(),
                   .queue = kTelemetryQueue,
                   .is_recorder = true},
                  [this, &launch](const v1::Envelope& envelope) {
                    last_sign_at = launch.awake;
                    return envelope.has_telemetry() && intake.add(envelope.telemetry());
                  }),
        last_sign_at(launch.awake) {}

  Life life;
  std::unique_ptr<GatedProcess> program;
  TelemetryIntake intake;
  Connection telemetry;
  /// When it was started, released, last heard from, or found to have ended.
  std::chrono::milliseconds last_sign_at;
  Stage stage = Stage::kStarting;
  bool was_killed = false;
  bool has_ended = false;
};

LocalAgent::LocalAgent(Launch& launch, std::uint32_t agent)
    : launch_(launch),
      name_(launch.mission.agents(static_cast<int>(agent)).name()),
      has_vehicle_(launch.mission.agents(static_cast<int>(agent)).has_vehicle()),
      planned_(plan_lives(launch.mission, agent)) {}

LocalAgent::~LocalAgent() = default;

void LocalAgent::tend() {
  if (!current_) {
    if (planned_.empty() || !is_near(planned_.front())) return;
    start(planned_.front());
    planned_.pop_front();
    return;
  }
  Process& process = *current_;
  if (const std::optional<ChildProcess::Exit> exit = process.program->child().exit()) {
    if (!std::exchange(process.has_ended, true)) process.last_sign_at = launch_.awake;
    if (!has_said_all(process)) return;
    close(process, *exit);
    current_.reset();
  } else if (stopped_at_) {
    if (launch_.awake - *stopped_at_ > patience_at_stop(has_vehicle_))
      process.program->child().signal(SIGKILL);
  } else if (process.was_killed) {
    return;
  } else if (process.stage != Process::Stage::kReleased) {
    hold_at_gate(process);
  } else if (launch_.pace) {
    kill_if_due(process, *launch_.pace);
  }
}

void LocalAgent::stop() {
  planned_.clear();
  stopped_at_ = launch_.awake;
  if (!current_) return;
  current_->program->child().signal(SIGTERM);
  current_->program->child().signal(SIGCONT);
}

void LocalAgent::note_order_to_stop() {
  planned_.clear();
  was_told_to_stop_ = true;
}

bool LocalAgent::holds_up_start() const {
  return current_ && current_->stage == Process::Stage::kStarting;
}

bool LocalAgent::is_running() const {
  return current_ && !current_->has_ended && current_->intake.last_row();
}

bool LocalAgent::is_near(const Life& life) const {
  const SteadyClock::time_point now = SteadyClock::now();
  const Pace pace = launch_.pace.value_or(Pace(launch_.mission, launch_.options.speedup, now));
  return pace.due(life.first_step) <= now + kHeadStart;
}

void LocalAgent::start(const Life& life) {
  try {
    current_ = std::make_unique<Process>(launch_, life, last_seen_);
    launch_.journal.log(fmt::format("{} started, pid {}", name_, current_->program->child().pid()));
  } catch (const std::system_error& error) {
    has_failed_ = true;
    launch_.journal.fault(time_of(launch_.mission, life.first_step),
                          fmt::format("{} never became ready ({})", name_, error.what()));
  }
}

void LocalAgent::hold_at_gate(Process& process) {
  if (process.stage == Process::Stage::kStarting) {
    if (process.program->is_ready()) {
      process.stage = Process::Stage::kReady;
      launch_.last_ready_at = launch_.awake;
    } else if (launch_.is_overdue(process.last_sign_at)) {
      give_up(process, "never became ready");
    }
  }
  if (process.stage == Process::Stage::kReady && launch_.pace) {
    process.program->release(launch_.pace->start());
    process.stage = Process::Stage::kReleased;
    process.last_sign_at = launch_.awake;
  }
}

// An agent that is running late is let reach the step of its death, as it would in a simulation.
void LocalAgent::kill_if_due(Process& process, const Pace& pace) {
  const Life& life = process.life;
  if (SteadyClock::now() < pace.due(life.last_step, life.agent) + pace.step_length() / 2) {
    process.last_sign_at = launch_.awake;
    return;
  }
  const std::chrono::milliseconds silence = launch_.awake - process.last_sign_at;
  if (life.is_killed && (process.intake.is_complete() || silence > kPatienceAtKill)) {
    process.program->child().signal(SIGKILL);
    process.was_killed = true;
  } else if (silence > patience_at_end(has_vehicle_)) {
    give_up(process, "stopped responding");
  }
}

void LocalAgent::give_up(Process& process, const std::string& reason) {
  report_failure(process, reason);
  process.program->child().signal(SIGKILL);
  process.was_killed = true;
}

bool LocalAgent::has_said_all(const Process& process) const {
  return process.stage != Process::Stage::kReleased ||
         (process.intake.is_complete() && !has_vehicle_) ||
         launch_.awake - process.last_sign_at > kPatienceForLastRows;
}

void LocalAgent::close(const Process& process, const ChildProcess::Exit& exit) {
  const TelemetryIntake& intake = process.intake;
  if (const std::optional<v1::Telemetry>& row = intake.last_row()) {
    last_seen_ = row;
    if (intake.rows_lost() > 0) {
      launch_.journal.fault(
          row->time_s(), fmt::format("rows of {} that were lost on the way here by now: {}", name_,
                                     intake.rows_lost()));
    }
  }
  // A real vehicle flies home after its last step.
  if (intake.is_complete() && (!has_vehicle_ || exit.code() == 0)) {
    has_ended_well_ = !process.life.is_killed;
  } else if (exit.code() == 0 && last_seen_ && last_seen_->mode() == v1::MODE_STOP) {
    note_order_to_stop();
    has_ended_well_ = true;
  } else if (!process.was_killed && !stopped_at_) {
    const bool got_ready = process.stage != Process::Stage::kStarting;
    report_failure(process, fmt::format("{} ({})",
                                        !got_ready                         ? "never became ready"
                                        : has_vehicle_ && exit.code() == 0 ? "was ended by a signal"
                                                                           : "died",
                                        exit.describe()));
    if (launch_.options.restart_crashed && !was_told_to_stop_) plan_restart(process);
  }
}

void LocalAgent::plan_restart(const Process& process) {
  starts_in_vain_ = process.intake.last_row() ? 0 : starts_in_vain_ + 1;
  Life rest = process.life;
  rest.first_step = process.intake.next_step();
  const bool is_past = launch_.pace && launch_.pace->due(rest.last_step) < SteadyClock::now();
  if (!is_past && starts_in_vain_ < kMostStartsInVain) planned_.push_front(rest);
}

void LocalAgent::report_failure(const Process& process, const std::string& what) {
  has_failed_ = true;
  const std::int64_t step = std::min(process.intake.next_step(), process.life.last_step);
  launch_.journal.fault(time_of(launch_.mission, step), fmt::format("{} {}", name_, what));
}

}  // namespace ergoswarm
