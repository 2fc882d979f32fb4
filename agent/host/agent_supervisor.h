#pragma once

#include <csignal>
#include <string_view>

#include "ergoswarm/agent/host/agent_folder.h"

namespace ergoswarm {

inline constexpr std::string_view kSuperviseOption = "--supervise";
inline constexpr std::string_view kRestartOption = "--restart";

/// Makes a supervisor start no further process. SIGTERM also ends the one that it has.
inline constexpr int kRetireSignal = SIGUSR1;

struct SupervisorOptions {
  bool insecure = false;
  bool restart_crashed = false;
};

/// Sees one agent through its lives with no launcher: starts each process, kills it as the mission
/// plans, and keeps a diary. It passes the gate as an agent does. The agent survives its death.
void supervise_agent(const AgentFolder& folder, const SupervisorOptions& options);

}  // namespace ergoswarm
