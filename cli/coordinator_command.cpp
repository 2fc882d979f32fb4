#include <csignal>

#include "ergoswarm/cli/commands.h"
#include "ergoswarm/coordinator/node/coordinator_node.h"
#include "ergoswarm/deploy/bundle_files.h"
#include "ergoswarm/transport/zmq/launch/program.h"

namespace ergoswarm {

ExitStatus coordinator_command(const Arguments& arguments) {
  // A log that nobody reads is no reason to leave the swarm.
  std::signal(SIGPIPE, SIG_IGN);
  const Log log = standard_error_log("coordinator");
  run_coordinator(read_coordinator_bundle(arguments.folder), log, arguments.quiet ? Log() : log);
  return ExitStatus::kDone;
}

}  // namespace ergoswarm
