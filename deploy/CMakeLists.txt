ergoswarm_library(deploy . PUBLIC ergoswarm::consensus ergoswarm::process ergoswarm::report ergoswarm::zmq PRIVATE fmt::fmt nlohmann_json::nlohmann_json spdlog::spdlog)
