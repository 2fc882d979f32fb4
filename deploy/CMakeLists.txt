ergoswarm_library(deploy . PUBLIC ergoswarm::report ergoswarm::zmq PRIVATE fmt::fmt spdlog::spdlog)
