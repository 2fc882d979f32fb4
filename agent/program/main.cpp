#include "ergoswarm/agent/host/host_modes.h"
#include "ergoswarm/agent/node/node.h"
#include "ergoswarm/transport/zmq/launch/program.h"

int main(int argc, char** argv) {
  if (const auto status = ergoswarm::run_host_mode(ERGOSWARM_VERSION, argc, argv)) return *status;
  return ergoswarm::run_program({.name = ergoswarm::kAgentProgram,
                                 .version = ERGOSWARM_VERSION,
                                 .purpose = "Flies one agent of a live swarm.",
                                 .is_agent = true,
                                 .run = ergoswarm::run_agent},
                                argc, argv);
}
