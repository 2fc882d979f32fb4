#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <vector>

#include "ergoswarm/deploy/remote/remote_agent.h"
#include "ergoswarm/deploy/remote/ssh/host_line.h"
#include "ergoswarm/transport/zmq/event_loop.h"

namespace ergoswarm {

/// Keeps in touch with one host for as long as it holds an agent, and dials again if the line
/// fails.
class RemoteHost {
 public:
  /// Keeps references to all but the last. `team` has an entry for each agent of the mission.
  RemoteHost(const v1::Host& host, std::vector<RemoteAgent>& team, Journal& journal,
             const std::filesystem::path& ssh_config, std::uint64_t swarm_id);

  /// Over the line that the host was checked on.
  void launch(std::unique_ptr<HostLine> line, const v1::HostRequest& request);

  /// Hands any news to the agents. Returns when step 0 began, if the host has just said.
  std::optional<SteadyClock::time_point> receive();

  /// Asks for news, if that is due. The first poll that has a `start` releases the agents.
  void poll(std::optional<SteadyClock::time_point> start);

  [[nodiscard]] const v1::Host& host() const { return host_; }
  [[nodiscard]] bool is_done() const;
  [[nodiscard]] bool has_taken_start() const { return has_taken_start_; }
  [[nodiscard]] bool is_in_contact() const { return !has_lost_contact_; }

  /// Whether the latest attempt to log in failed.
  [[nodiscard]] bool is_out_of_reach() const { return is_out_of_reach_; }

 private:
  void lose_line(const std::string& reason);

  const v1::Host& host_;
  std::vector<RemoteAgent>& team_;
  Journal& journal_;
  const std::filesystem::path& ssh_config_;
  std::uint64_t swarm_id_;
  std::unique_ptr<HostLine> line_;
  v1::HostRequest::Poll asked_;
  SteadyClock::time_point next_poll_;
  bool has_line_answered_ = false;
  bool has_taken_start_ = false;
  bool has_lost_contact_ = false;
  bool is_out_of_reach_ = false;
};

}  // namespace ergoswarm
