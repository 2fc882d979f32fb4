#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "ergoswarm/deploy/host/reserved_port.h"
#include "ergoswarm/deploy/local_swarm.h"
#include "ergoswarm/mission/model/lives.h"
#include "ergoswarm/process/child_process.h"
#include "ergoswarm/proto/bundle.pb.h"
#include "ergoswarm/proto/telemetry.pb.h"
#include "ergoswarm/transport/zmq/event_loop.h"

namespace ergoswarm {

/// A bundle in a private subfolder, both removed with this object.
class BundleFile {
 public:
  BundleFile(const std::filesystem::path& parent, const std::string& name,
             const v1::Bundle& bundle);
  ~BundleFile() { remove(); }

  BundleFile(const BundleFile&) = delete;
  BundleFile& operator=(const BundleFile&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  void remove() const;

  std::filesystem::path path_;
};

/// The launcher's side of the gate, for one program of the swarm.
class GatedProcess {
 public:
  GatedProcess(const std::filesystem::path& program, std::unique_ptr<BundleFile> bundle);

  [[nodiscard]] bool is_ready();
  void release(SteadyClock::time_point start);

  [[nodiscard]] ChildProcess& child() { return child_; }

 private:
  std::unique_ptr<BundleFile> bundle_;
  ChildProcess child_;
  std::string output_;
};

/// This machine as the home of one swarm: its programs, its ports and its bundles.
class LocalHost {
 public:
  /// Keeps references to both. Throws std::runtime_error if a program that the mission needs is not
  /// beside this one.
  LocalHost(const v1::Mission& mission, const LiveOptions& options);

  [[nodiscard]] std::uint64_t swarm_id() const { return swarm_id_; }
  [[nodiscard]] const std::string& telemetry_endpoint(std::uint32_t agent) const {
    return telemetry_ports_.at(agent).endpoint();
  }

  /// The agent's earlier process must have ended, as this one listens on the same ports. It goes on
  /// from that one's last row.
  [[nodiscard]] std::unique_ptr<GatedProcess> start_agent(
      const Life& life, const std::optional<v1::Telemetry>& last_seen) const;

  /// Null if the mission's scheme has no ground.
  [[nodiscard]] std::unique_ptr<GatedProcess> start_ground() const;

 private:
  [[nodiscard]] v1::Bundle shared_bundle() const;

  const v1::Mission& mission_;
  const LiveOptions& options_;
  std::filesystem::path agent_program_;
  std::uint64_t swarm_id_;
  std::vector<ReservedPort> telemetry_ports_;
  /// Empty unless agents broadcast bulletins or beacons.
  std::vector<ReservedPort> bulletin_ports_;
  std::optional<ReservedPort> ground_port_;
};

}  // namespace ergoswarm
