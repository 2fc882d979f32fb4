ergoswarm_tests(hosts ergoswarm::agent_host ergoswarm::mission_load nlohmann_json::nlohmann_json test_harness)
add_dependencies(hosts_tests ergoswarm)
