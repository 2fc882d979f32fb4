ergoswarm_library(world world EXCEPT world/live PUBLIC ergoswarm::consensus ergoswarm::link ergoswarm::mission_model)
ergoswarm_library(engine engine PUBLIC ergoswarm::agent_core ergoswarm::coordinator_core ergoswarm::vehicle ergoswarm::world)
ergoswarm_program(ergoswarm-ground world/live/main.cpp ergoswarm::agent_core ergoswarm::client ergoswarm::world fmt::fmt)
target_sources(ergoswarm-ground PRIVATE world/live/dockmaster.cpp world/live/mark_keeper.cpp)
ergoswarm_library(experiments experiments PUBLIC ergoswarm::engine ergoswarm::mission_load ergoswarm::report
                  PRIVATE fmt::fmt nlohmann_json::nlohmann_json Threads::Threads)
target_compile_definitions(ergoswarm_experiments PRIVATE ERGOSWARM_VERSION="${PROJECT_VERSION}")
