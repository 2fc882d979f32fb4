#pragma once

#include <cstdint>
#include <functional>
#include <list>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "ergoswarm/deploy/local/reserved_port.h"
#include "ergoswarm/deploy/swarm_plan.h"
#include "ergoswarm/tests/hosts/harness/test_host.h"
#include "ergoswarm/transport/client/swarm_link.h"

namespace ergoswarm {

/// Agents that a test starts one by one, with no launcher and with the test as their operator. They
/// are a group named scout in a 100 m square, with steps of 0.1 s and a period of 1 s.
class HandSwarm {
 public:
  struct Options {
    int agents = 2;
    /// Further keys of the group.
    std::string group;
    /// Further lines of the mission.
    std::string more;
    double speedup = 10;
    int duration_s = 100'000;
  };

  /// Each agent has ports on loopback. Change the plan before starting any.
  explicit HandSwarm(const Options& options);

  /// Shows the programs' logs if the test has failed.
  ~HandSwarm();

  /// Free ports on loopback.
  [[nodiscard]] v1::Address new_address(std::uint32_t agent);

  /// For the agent at an address that no other bundle knows.
  [[nodiscard]] v1::Bundle bundle_elsewhere(std::uint32_t agent);

  /// On this machine, unless a host is given.
  Program& start(const v1::Bundle& bundle, std::vector<std::string> options = {},
                 const TestHost* host = nullptr);
  Program& start(std::uint32_t agent) { return start(plan.agent_bundle(agent)); }
  std::vector<Program*> start_all();

  /// The options with which the agent keeps checkpoints in state_folder().
  [[nodiscard]] std::vector<std::string> with_state(std::uint32_t agent) const;
  [[nodiscard]] std::filesystem::path state_folder(std::uint32_t agent) const;

  /// Made at the first call, from the plan as it is then.
  [[nodiscard]] SwarmLink& link();

  /// Waits for a condition, asking all agents for reports meanwhile.
  [[nodiscard]] bool shows(const std::function<bool()>& condition);

  /// Waits until the agent has flown on for so many seconds of the mission.
  [[nodiscard]] bool flies_on(std::uint32_t agent, double seconds);

  /// Waits until each of these, or else of all, holds a record of each other from after this call.
  [[nodiscard]] bool share_records(std::vector<std::uint32_t> agents = {});

  /// The agent's latest. Empty until there is one.
  [[nodiscard]] const v1::Report& report(std::uint32_t agent);
  [[nodiscard]] const v1::Telemetry& row(std::uint32_t agent) { return report(agent).telemetry(); }
  [[nodiscard]] v1::Report::Link view(std::uint32_t agent, std::uint32_t of);

  /// Runs `ergoswarm COMMAND FOLDER ARGUMENTS...` on a folder with the operator's bundle.
  [[nodiscard]] Finished operate(const std::string& command,
                                 const std::vector<std::string>& arguments = {}) const;

  ScratchFolder folder;
  EventLoop loop;
  v1::Mission mission;
  SwarmPlan plan;

 private:
  std::list<ReservedPort> ports_;
  v1::Bundle operator_bundle_;
  std::optional<SwarmLink> link_;
  std::vector<std::unique_ptr<Program>> programs_;
};

/// For one agent, or else for all.
[[nodiscard]] v1::Instruction conduct(v1::Instruction::Conduct conduct,
                                      std::optional<std::uint32_t> agent = {});

/// How many lines of the text hold these words.
[[nodiscard]] int lines_with(const std::string& text, const std::string& words);

}  // namespace ergoswarm
