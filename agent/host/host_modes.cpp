#include "ergoswarm/agent/host/host_modes.h"

#include <algorithm>
#include <csignal>
#include <exception>
#include <vector>

#include "ergoswarm/agent/host/agent_supervisor.h"
#include "ergoswarm/agent/host/host_server.h"
#include "ergoswarm/transport/zmq/launch/program.h"

namespace ergoswarm {

std::optional<int> run_host_mode(std::string_view version, int argc, char** argv) try {
  std::vector<std::string_view> arguments(argv + std::min(argc, 1), argv + argc);
  const SupervisorOptions options{.insecure = std::erase(arguments, kInsecureOption) > 0,
                                  .restart_crashed = std::erase(arguments, kRestartOption) > 0};
  const bool is_server = arguments == std::vector{kHostOption};
  if (!is_server && (arguments.size() != 2 || arguments[0] != kSuperviseOption))
    return std::nullopt;

  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  if (is_server) {
    run_host_server(version);
  } else {
    supervise_agent({arguments[1]}, options);
  }
  return 0;
} catch (const std::exception& error) {
  standard_error_log(std::string(kAgentProgram))(error.what());
  return 1;
}

}  // namespace ergoswarm
