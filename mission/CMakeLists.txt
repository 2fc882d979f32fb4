ergoswarm_library(mission_model model PUBLIC ergoswarm::planner ergoswarm::proto PRIVATE fmt::fmt ${GEOGRAPHICLIB_LIBRARY})

if(ERGOSWARM_AGENT_ONLY)
  return()
endif()

ergoswarm_library(mission_load load PUBLIC ergoswarm::mission_model PRIVATE fmt::fmt GDAL::GDAL nlohmann_json::nlohmann_json yaml-cpp)
