#pragma once

#include <cstdint>
#include <filesystem>
#include <list>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "ergoswarm/deploy/launcher/live_options.h"
#include "ergoswarm/deploy/local/launch_folder.h"
#include "ergoswarm/deploy/local/reserved_port.h"
#include "ergoswarm/deploy/swarm_plan.h"
#include "ergoswarm/mission/model/lives.h"
#include "ergoswarm/process/child_process.h"
#include "ergoswarm/proto/telemetry.pb.h"
#include "ergoswarm/transport/zmq/event_loop.h"

namespace ergoswarm {

/// The launcher's side of the gate, for one program of the swarm.
class GatedProcess {
 public:
  /// The bundle is written to a file of that name, in a subfolder of `work_folder`.
  GatedProcess(const std::filesystem::path& program, std::vector<std::string> options,
               const std::filesystem::path& work_folder, const std::string& name,
               const v1::Bundle& bundle);

  [[nodiscard]] bool is_ready();
  void release(SteadyClock::time_point start);

  [[nodiscard]] ChildProcess& child() { return *child_; }

 private:
  std::optional<LaunchFolder> bundle_folder_;
  std::unique_ptr<ChildProcess> child_;
  std::string output_;
};

/// This machine as the home of one swarm: its programs, its ports, its keys and its bundles. Those
/// of the operator and the support processes are in the work folder for as long as this object
/// lives.
class LocalHost {
 public:
  /// Keeps references to both. Throws std::runtime_error if the agent's program is not
  /// beside this one.
  LocalHost(const v1::Mission& mission, const LiveOptions& options);
  ~LocalHost();

  [[nodiscard]] const v1::Bundle& operator_bundle() const { return operator_bundle_; }
  [[nodiscard]] const v1::Address& address(std::uint32_t agent) const {
    return plan_.addresses.at(agent);
  }

  /// The agent's earlier process must have ended, as this one listens on the same ports. It goes on
  /// from that one's last row.
  [[nodiscard]] std::unique_ptr<GatedProcess> start_agent(
      const Life& life, const std::optional<v1::Telemetry>& last_seen) const;

 private:
  [[nodiscard]] std::uint32_t reserve_port() { return ports_.emplace_back().endpoint().port; }

  const LiveOptions& options_;
  std::filesystem::path agent_program_;
  std::list<ReservedPort> ports_;
  SwarmPlan plan_;
  v1::Bundle operator_bundle_;
  /// Only if an agent may be started again.
  std::optional<LaunchFolder> memories_;
};

}  // namespace ergoswarm
