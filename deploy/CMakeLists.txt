ergoswarm_library(deploy . PUBLIC ergoswarm::consensus ergoswarm::report ergoswarm::zmq PRIVATE fmt::fmt spdlog::spdlog)
