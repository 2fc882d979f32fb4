ergoswarm_library(coordinator_core core PUBLIC ergoswarm::consensus ergoswarm::mission_model)
