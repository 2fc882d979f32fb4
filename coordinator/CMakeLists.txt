ergoswarm_library(coordinator_core core PUBLIC ergoswarm::consensus ergoswarm::mission_model)
ergoswarm_library(coordinator_node node PUBLIC ergoswarm::client ergoswarm::coordinator_core PRIVATE fmt::fmt)
