#include "ergoswarm/agent/host/agent_supervisor.h"

#include <algorithm>
#include <optional>
#include <thread>

#include <fcntl.h>
#include <fmt/core.h>

#include "ergoswarm/agent/host/row_reader.h"
#include "ergoswarm/mission/model/lives.h"
#include "ergoswarm/mission/model/real/real_vehicles.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/process/caught_signal.h"
#include "ergoswarm/process/child_process.h"
#include "ergoswarm/proto/host.pb.h"
#include "ergoswarm/report/files/atomic_file.h"
#include "ergoswarm/transport/zmq/launch/bundle.h"
#include "ergoswarm/transport/zmq/launch/gate.h"
#include "ergoswarm/transport/zmq/launch/pace.h"
#include "ergoswarm/transport/zmq/launch/program.h"

namespace ergoswarm {
namespace {

using namespace std::chrono_literals;

constexpr auto kPauseAfterStartInVain = 500ms;

constexpr SteadyClock::duration kShortestNap = 2ms;
constexpr SteadyClock::duration kLongestNap = 50ms;

constexpr std::size_t kEntriesAtOnce = 1000;

void nap_towards(SteadyClock::time_point time) {
  std::this_thread::sleep_for(std::clamp(time - SteadyClock::now(), kShortestNap, kLongestNap));
}

class AgentSupervisor {
 public:
  AgentSupervisor(const AgentFolder& folder, const SupervisorOptions& options)
      : folder_(folder),
        options_(options),
        bundle_(read_bundle(folder.bundle())),
        mission_(bundle_.mission()),
        diary_(folder.diary(), O_CREAT | O_APPEND),
        rows_(folder, life_ends_s(mission_, bundle_.agent())) {}

  void run() {
    const std::deque<Life> lives = plan_lives(mission_, bundle_.agent());
    for (std::size_t index = 0; index < lives.size() && await_turn(lives[index]); ++index) {
      see_through(lives[index], folder_.life(index));
    }
    note(v1::DiaryEntry::KIND_END, stop_.has_come() ? "was stopped by a signal" : "");
  }

 private:
  enum class Ending { kFinal, kCrash };

  // The first call passes the gate, and so waits for the team.
  const Pace& pace() {
    if (pace_) return *pace_;
    announce_ready();
    EventLoop loop;
    const Gate gate(loop, [&](SteadyClock::time_point start) {
      pace_.emplace(mission_, bundle_.speedup(), start);
      loop.stop();
    });
    loop.run();
    return *pace_;
  }

  [[nodiscard]] bool is_retired() const {
    return stop_.has_come() || retire_.has_come() || has_obeyed_stop();
  }

  [[nodiscard]] bool has_obeyed_stop() const { return last_row_ && is_stopping(*last_row_); }

  // False if no further process is wanted.
  bool wait_until(SteadyClock::time_point time) {
    while (!is_retired() && SteadyClock::now() < time) nap_towards(time);
    return !is_retired();
  }

  bool await_turn(const Life& life) {
    const auto after_start = clock_span(time_of(mission_, life.first_step) / bundle_.speedup());
    if (!pace_ && after_start <= kHeadStart) return !is_retired();
    return wait_until(pace().due(life.first_step) - kHeadStart);
  }

  // A planned life has a state folder of its own, and so no memory, as in a simulation. But all
  // share their orders, or a revoked key would count again.
  void see_through(const Life& life, const std::filesystem::path& state) {
    next_step_ = life.first_step;
    for (int in_vain = 0; in_vain < kMostStartsInVain;) {
      const std::int64_t first_step = next_step_;
      if (fly(life, state) == Ending::kFinal || !options_.restart_crashed) return;
      in_vain = next_step_ > first_step ? 0 : in_vain + 1;
      const SteadyClock::time_point end = pace().due(life.last_step);
      const SteadyClock::time_point again = SteadyClock::now() + in_vain * kPauseAfterStartInVain;
      if (again > end || !wait_until(again)) return;
    }
  }

  Ending fly(const Life& life, const std::filesystem::path& state) try {
    bring_bundle_up_to_date();
    std::vector<std::string> arguments{std::string(kGateOption),
                                       std::string(kStateOption),
                                       state,
                                       std::string(kRecordOption),
                                       std::string(kOrdersOption),
                                       folder_.path,
                                       folder_.bundle()};
    if (options_.insecure) arguments.emplace_back(kInsecureOption);
    ChildProcess agent(program_, std::move(arguments), {.bond = Bond::kSameGroup});
    note(v1::DiaryEntry::KIND_REMARK, fmt::format("started, pid {}", agent.pid()));

    if (!becomes_ready(agent)) {
      const std::optional<ChildProcess::Exit> exit = agent.exit();
      return crash("never became ready" + (exit ? " (" + exit->describe() + ')' : ""));
    }
    agent.write(start_line(pace().start()));
    return watch(agent, life);
  } catch (const std::system_error& error) {
    return crash(fmt::format("never became ready ({})", error.what()));
  }

  // The next process goes on from the last one's last row. On a full disk the old bundle must do.
  void bring_bundle_up_to_date() {
    if (next_step_ == bundle_.first_step()) return;
    bundle_.set_first_step(next_step_);
    if (last_row_) go_on_from(*last_row_, bundle_);
    try {
      write_file(folder_.bundle(), bundle_.SerializeAsString(), Readers::kOwner);
    } catch (const std::system_error& error) {
      note(v1::DiaryEntry::KIND_REMARK, fmt::format("keeps its old bundle: {}", error.what()));
    }
  }

  bool becomes_ready(ChildProcess& agent) const {
    const SteadyClock::time_point deadline = SteadyClock::now() + kPatienceForReady;
    for (std::string said; said != kReadyLine; said += agent.read()) {
      if (agent.exit() || stop_.has_come() || SteadyClock::now() > deadline) return false;
      std::this_thread::sleep_for(kShortestNap);
    }
    return true;
  }

  // An agent that is running late is let reach the step of its death, as it would in a simulation.
  // Leaving this function kills it.
  Ending watch(ChildProcess& agent, const Life& life) {
    const SteadyClock::time_point end = pace().due(life.last_step, life.agent);
    const bool has_vehicle = mission_.agents(static_cast<int>(life.agent)).has_vehicle();
    SteadyClock::time_point silent_since = std::max(end, SteadyClock::now());
    for (bool was_asked_to_stop = false;; nap_towards(end)) {
      const std::optional<ChildProcess::Exit> exit = agent.exit();
      if (read_rows()) silent_since = std::max(end, SteadyClock::now());
      const SteadyClock::duration silence = SteadyClock::now() - silent_since;
      const bool is_complete = next_step_ > life.last_step;

      if (exit) {
        // One that ended in good order stays ended, even if a full disk hides that it was told to.
        const bool is_orderly = exit->code() == 0;
        if ((is_complete && (is_orderly || !has_vehicle)) || (is_orderly && has_obeyed_stop()))
          return Ending::kFinal;
        const Ending ending = crash(fmt::format("died ({})", exit->describe()));
        return is_orderly ? Ending::kFinal : ending;
      }
      if (life.is_killed && (is_complete || silence > kPatienceAtKill)) return Ending::kFinal;
      if (silence > patience_at_end(has_vehicle)) {
        return is_complete && !has_vehicle ? Ending::kFinal : crash("stopped responding");
      }
      if (stop_.has_come() && !std::exchange(was_asked_to_stop, true)) agent.signal(SIGTERM);
    }
  }

  // Whether there were any.
  bool read_rows() {
    const std::int64_t before = next_step_;
    for (bool has_more = true; has_more;) {
      const std::vector<v1::RecordingEntry> entries = rows_.read(kEntriesAtOnce);
      has_more = entries.size() == kEntriesAtOnce;
      for (const v1::RecordingEntry& entry : entries) {
        if (!entry.has_telemetry()) continue;
        last_row_ = entry.telemetry();
        next_step_ = std::max(next_step_, step_at(mission_, last_row_->time_s()) + 1);
      }
    }
    return next_step_ > before;
  }

  Ending crash(const std::string& how) {
    if (stop_.has_come()) return Ending::kFinal;
    note(v1::DiaryEntry::KIND_FAILURE, how);
    return Ending::kCrash;
  }

  void note(v1::DiaryEntry::Kind kind, const std::string& text) {
    v1::DiaryEntry entry;
    entry.set_kind(kind);
    entry.set_time_s(time_of(mission_, std::min(next_step_, last_step(mission_))));
    entry.set_text(text);
    try {
      diary_.write(framed(entry.SerializeAsString()));
      diary_.flush();
    } catch (const std::system_error&) {
      // What a full disk refused is written with the next entry.
    }
  }

  CaughtSignal stop_{SIGTERM};
  CaughtSignal retire_{kRetireSignal};
  std::filesystem::path program_ = std::filesystem::read_symlink("/proc/self/exe");
  const AgentFolder& folder_;
  const SupervisorOptions& options_;
  v1::Bundle bundle_;
  const v1::Mission& mission_;
  OpenFile diary_;
  RowReader rows_;
  std::optional<Pace> pace_;
  std::optional<v1::Telemetry> last_row_;
  std::int64_t next_step_ = 0;
};

}  // namespace

void supervise_agent(const AgentFolder& folder, const SupervisorOptions& options) {
  AgentSupervisor(folder, options).run();
}

}  // namespace ergoswarm
