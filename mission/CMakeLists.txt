ergoswarm_library(mission_model model PUBLIC ergoswarm::planner ergoswarm::proto PRIVATE fmt::fmt)
ergoswarm_library(mission_load load PUBLIC ergoswarm::mission_model PRIVATE fmt::fmt nlohmann_json::nlohmann_json yaml-cpp)
