ergoswarm_tests(system ergoswarm::agent_node ergoswarm::deploy ergoswarm::mission_load cppzmq nlohmann_json::nlohmann_json test_harness)
add_dependencies(system_tests ergoswarm)
