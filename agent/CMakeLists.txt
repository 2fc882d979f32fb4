ergoswarm_library(agent_core core PUBLIC ergoswarm::consensus ergoswarm::mission_model)
ergoswarm_library(vehicle vehicle PUBLIC ergoswarm::mission_model PRIVATE fmt::fmt sodium::sodium)
ergoswarm_library(agent_node node PUBLIC ergoswarm::agent_core ergoswarm::vehicle ergoswarm::link ergoswarm::zmq
                  PRIVATE ergoswarm::files ergoswarm::port fmt::fmt sodium::sodium)
ergoswarm_library(agent_host host PUBLIC ergoswarm::files ergoswarm::process ergoswarm::zmq PRIVATE fmt::fmt)
ergoswarm_program(ergoswarm-agent program/main.cpp ergoswarm::agent_host ergoswarm::agent_node)
