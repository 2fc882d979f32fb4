#pragma once

#include <chrono>
#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <string>

#include "ergoswarm/deploy/launcher/journal.h"
#include "ergoswarm/deploy/local/local_host.h"
#include "ergoswarm/mission/model/lives.h"
#include "ergoswarm/transport/zmq/connection.h"
#include "ergoswarm/transport/zmq/launch/pace.h"

namespace ergoswarm {

/// What the agents of one local swarm share.
struct Launch {
  const v1::Mission& mission;
  const LiveOptions& options;
  const LocalHost& host;
  Network& network;
  Journal& journal;

  /// Absent until the team is ready.
  std::optional<Pace> pace;

  /// Time-outs are measured on this clock, which stands still while the launcher is suspended or
  /// starved. So the launcher never blames a child for its own stall.
  std::chrono::milliseconds awake{0};

  /// When a process last became ready, on that clock.
  std::optional<std::chrono::milliseconds> last_ready_at;

  /// Whether a process that was started then, and is not ready, should be given up.
  [[nodiscard]] bool is_overdue(std::chrono::milliseconds started_at) const;
};

/// Sees one agent through its lives: starts each process, records it, and ends it as planned.
class LocalAgent {
 public:
  /// Keeps a reference to the launch.
  LocalAgent(Launch& launch, std::uint32_t agent);
  ~LocalAgent();

  /// Does whatever has become due. Call it every few milliseconds.
  void tend();

  /// Asks the process to stop, kills it if it does not, and starts no other.
  void stop();

  /// Starts no other process. One that is flying ends by itself.
  void note_order_to_stop();

  [[nodiscard]] bool holds_up_start() const;
  [[nodiscard]] bool is_running() const;
  [[nodiscard]] bool is_done() const { return !current_ && planned_.empty(); }

  /// At the end of the mission, or on an order.
  [[nodiscard]] bool has_ended_well() const { return has_ended_well_; }
  [[nodiscard]] bool was_told_to_stop() const { return was_told_to_stop_; }
  [[nodiscard]] bool has_failed() const { return has_failed_; }

 private:
  struct Process;

  [[nodiscard]] bool is_near(const Life& life) const;
  void start(const Life& life);
  void hold_at_gate(Process& process);
  void kill_if_due(Process& process, const Pace& pace);
  void give_up(Process& process, const std::string& reason);
  [[nodiscard]] bool has_said_all(const Process& process) const;
  void close(const Process& process, const ChildProcess::Exit& exit);
  void plan_restart(const Process& process);
  void report_failure(const Process& process, const std::string& what);

  Launch& launch_;
  const std::string& name_;
  bool has_vehicle_;
  std::deque<Life> planned_;
  std::unique_ptr<Process> current_;
  std::optional<v1::Telemetry> last_seen_;
  std::optional<std::chrono::milliseconds> stopped_at_;
  int starts_in_vain_ = 0;
  bool has_ended_well_ = false;
  bool was_told_to_stop_ = false;
  bool has_failed_ = false;
};

}  // namespace ergoswarm
