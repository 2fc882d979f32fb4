#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "ergoswarm/deploy/launcher/gateway_launch.h"
#include "ergoswarm/deploy/launcher/journal.h"
#include "ergoswarm/process/child_process.h"
#include "ergoswarm/transport/zmq/event_loop.h"

namespace ergoswarm {

/// A child of the launcher that the agents can do without. Its death is noted, and fails no run.
class SupportProcess {
 public:
  struct Job {
    std::string name;
    /// Beside the launcher's own.
    std::string_view program;
    std::vector<std::string> arguments;
    /// What its loss means, to follow "so".
    std::string loss;
    bool is_restarted = false;
    /// If set, it is given all that the program prints.
    std::function<void(std::string_view)> print;
  };

  /// Keeps a reference to the journal. It starts the program at once.
  SupportProcess(Job job, Journal& journal);

  /// Notes its end, and starts it again if that is due.
  void tend();

  /// Whether it runs, and has yet to say that it is ready.
  [[nodiscard]] bool is_starting();
  void give_up(const std::string& how);

  /// Asks it to end, so that it can say what it dropped. True once the wait for that is over.
  [[nodiscard]] bool dismiss();

 private:
  void start();

  Job job_;
  Journal& journal_;
  std::optional<ChildProcess> child_;
  std::string output_;
  SteadyClock::time_point started_at_;
  int short_lives_ = 0;
  std::optional<SteadyClock::time_point> restart_at_;
  std::optional<SteadyClock::time_point> dismissed_at_;
};

/// The ground, the coordinator and the gateway of one run, as far as it has them.
class SupportProcesses {
 public:
  /// Keeps references to the mission and the journal. The folder must hold their bundles by the
  /// first tend().
  SupportProcesses(const v1::Mission& mission, const std::filesystem::path& folder,
                   bool restart_crashed, std::optional<GatewayLaunch> gateway, Journal& journal);

  /// Starts and kills them as the mission has it in this step. Call it every few milliseconds.
  void tend(double step);

  /// Only the ground is waited for.
  [[nodiscard]] bool are_ready() { return !ground_ || !ground_->is_starting(); }
  void give_up_on_unready();

  /// Call it until it returns true, which is when all have ended.
  [[nodiscard]] bool dismiss();

 private:
  [[nodiscard]] SupportProcess::Job ground_job() const;
  [[nodiscard]] SupportProcess::Job coordinator_job() const;
  [[nodiscard]] SupportProcess::Job gateway_job() const;
  /// Whether any of those that it passes befalls the coordinator.
  bool pass_events_until(std::int64_t step);

  const v1::Mission& mission_;
  std::filesystem::path folder_;
  bool restart_crashed_;
  std::optional<GatewayLaunch> gateway_launch_;
  Journal& journal_;
  bool has_begun_ = false;
  bool is_dismissed_ = false;
  int next_event_ = 0;
  std::optional<SupportProcess> ground_;
  std::optional<SupportProcess> coordinator_;
  std::optional<SupportProcess> gateway_;
};

/// The shell commands that start them where there is no launcher, each on an indented line.
[[nodiscard]] std::string support_commands(const v1::Mission& mission,
                                           const std::filesystem::path& folder);

}  // namespace ergoswarm
