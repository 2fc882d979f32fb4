#include "ergoswarm/deploy/launcher/support_processes.h"

#include <algorithm>
#include <csignal>
#include <utility>

#include <fmt/core.h>

#include "ergoswarm/deploy/bundle_files.h"
#include "ergoswarm/mission/model/timeline.h"
#include "ergoswarm/process/shell_word.h"
#include "ergoswarm/transport/zmq/launch/bundle.h"
#include "ergoswarm/transport/zmq/launch/gate.h"
#include "ergoswarm/transport/zmq/launch/program.h"

namespace ergoswarm {
namespace {

using namespace std::chrono_literals;

// One that keeps dying soon after its start is not started for ever.
constexpr auto kShortLife = 5s;
constexpr int kMostShortLives = 8;
constexpr auto kPauseAfterShortLife = 200ms;

constexpr auto kPatienceAtDismissal = 1s;

}  // namespace

SupportProcess::SupportProcess(Job job, Journal& journal)
    : job_(std::move(job)), journal_(journal) {
  start();
}

void SupportProcess::start() try {
  restart_at_.reset();
  output_.clear();
  started_at_ = SteadyClock::now();
  child_.emplace(program_beside_this(job_.program), job_.arguments);
  journal_.log(fmt::format("{} started, pid {}", job_.name, child_->pid()));
} catch (const std::system_error& error) {
  give_up(fmt::format("never started ({})", error.what()));
}

void SupportProcess::tend() {
  const SteadyClock::time_point now = SteadyClock::now();
  if (restart_at_ && now >= *restart_at_) start();
  if (const std::string text = child_ && job_.print ? child_->read() : ""; !text.empty()) {
    journal_.make_room();
    job_.print(text);
  }
  const std::optional<ChildProcess::Exit> exit = child_ ? child_->exit() : std::nullopt;
  if (!exit) return;
  if (exit->code() == 0) return give_up("was ended");

  const std::string death = fmt::format("died ({})", exit->describe());
  short_lives_ = now - started_at_ < kShortLife ? short_lives_ + 1 : 0;
  if (!job_.is_restarted || short_lives_ == kMostShortLives) return give_up(death);
  child_.reset();
  restart_at_ = now + short_lives_ * kPauseAfterShortLife;
  journal_.fault(journal_.time_s(), fmt::format("{} {}, and is started again", job_.name, death));
}

bool SupportProcess::is_starting() {
  if (child_ && output_.size() < kReadyLine.size()) output_ += child_->read();
  return child_ && !output_.starts_with(kReadyLine);
}

void SupportProcess::give_up(const std::string& how) {
  child_.reset();
  journal_.fault(journal_.time_s(), fmt::format("{} {}, so {}", job_.name, how, job_.loss));
}

bool SupportProcess::dismiss() {
  if (!child_) return true;
  if (!dismissed_at_) {
    dismissed_at_ = SteadyClock::now();
    child_->signal(SIGTERM);
  }
  return child_->exit() || SteadyClock::now() - *dismissed_at_ > kPatienceAtDismissal;
}

SupportProcesses::SupportProcesses(const v1::Mission& mission, const std::filesystem::path& folder,
                                   bool restart_crashed, std::optional<GatewayLaunch> gateway,
                                   Journal& journal)
    : mission_(mission),
      folder_(std::filesystem::absolute(folder)),
      restart_crashed_(restart_crashed),
      gateway_launch_(std::move(gateway)),
      journal_(journal) {}

void SupportProcesses::tend(double step) {
  // From the last step on they may end by themselves.
  if (is_dismissed_ || step >= static_cast<double>(last_step(mission_))) return;
  const auto now = static_cast<std::int64_t>(std::max(step, 0.0));
  const bool is_first = !std::exchange(has_begun_, true);
  if (is_first && needs_ground(mission_)) ground_.emplace(ground_job(), journal_);
  if (is_first && gateway_launch_) gateway_.emplace(gateway_job(), journal_);
  if (pass_events_until(now) || is_first) {
    coordinator_.reset();
    if (is_coordinated(mission_, now)) coordinator_.emplace(coordinator_job(), journal_);
  }
  if (ground_) ground_->tend();
  if (coordinator_) coordinator_->tend();
  if (gateway_) gateway_->tend();
}

void SupportProcesses::give_up_on_unready() {
  if (ground_ && ground_->is_starting()) ground_->give_up("never became ready");
}

bool SupportProcesses::dismiss() {
  is_dismissed_ = true;
  coordinator_.reset();
  const bool has_gateway_gone = !gateway_ || gateway_->dismiss();
  return (!ground_ || ground_->dismiss()) && has_gateway_gone;
}

SupportProcess::Job SupportProcesses::ground_job() const {
  const bool has_stations = !mission_.stations().empty();
  return {.name = std::string(kGroundName),
          .program = kGroundProgram,
          .arguments = {std::string(kGateOption), folder_ / kGroundBundleFile},
          .loss = has_stations ? "agents land at the stations and cannot charge"
                               : "agents no longer learn of each other",
          .is_restarted = has_stations};
}

SupportProcess::Job SupportProcesses::coordinator_job() const {
  return {.name = "the coordinator",
          .program = "ergoswarm",
          .arguments = {"coordinator", "--quiet", folder_ / kCoordinatorBundleFile},
          .loss = "agents carry on without advice",
          .is_restarted = restart_crashed_};
}

SupportProcess::Job SupportProcesses::gateway_job() const {
  SupportProcess::Job job{.name = "the gateway",
                          .program = "ergoswarm",
                          .arguments = gateway_launch_->options,
                          .loss = "there is no page to steer from",
                          .is_restarted = true,
                          .print = gateway_launch_->print};
  job.arguments.insert(job.arguments.begin(), {"gateway", folder_});
  return job;
}

bool SupportProcesses::pass_events_until(std::int64_t step) {
  bool is_concerned = false;
  for (; next_event_ < mission_.events_size(); ++next_event_) {
    const v1::Event& event = mission_.events(next_event_);
    if (step_at(mission_, event.at_s()) > step) break;
    is_concerned = is_concerned || event.has_coordinator();
  }
  return is_concerned;
}

std::string support_commands(const v1::Mission& mission, const std::filesystem::path& folder) {
  std::string commands;
  if (!mission.stations().empty()) {
    commands += fmt::format("  {} {}  # without it no agent can charge\n", kGroundProgram,
                            path_word(folder / kGroundBundleFile));
  }
  if (mission.has_coordinator()) {
    commands += fmt::format("  ergoswarm coordinator {}\n", path_word(folder));
  }
  return commands;
}

}  // namespace ergoswarm
