ergoswarm_tests(system ergoswarm::agent_node ergoswarm::deploy ergoswarm::mission_load cppzmq nlohmann_json::nlohmann_json test_harness)
add_dependencies(system_tests ergoswarm)

add_library(wild_clock MODULE ../preload/wild_clock.cpp)
ergoswarm_compile_options(wild_clock)
add_dependencies(system_tests wild_clock)
target_compile_definitions(system_tests PRIVATE ERGOSWARM_WILD_CLOCK="$<TARGET_FILE:wild_clock>")
