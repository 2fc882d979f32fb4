ergoswarm_library(link link PUBLIC ergoswarm::proto)
ergoswarm_library(zmq zmq PUBLIC ergoswarm::proto PRIVATE asio::asio cppzmq fmt::fmt sodium::sodium Threads::Threads)
ergoswarm_library(port port PUBLIC ergoswarm::zmq PRIVATE asio::asio cppzmq fmt::fmt)

if(ERGOSWARM_AGENT_ONLY)
  return()
endif()

ergoswarm_library(client client PUBLIC ergoswarm::consensus ergoswarm::mission_model ergoswarm::zmq PRIVATE fmt::fmt)
