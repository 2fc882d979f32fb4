ergoswarm_tests(released ergoswarm::agent_host ergoswarm::agent_node ergoswarm::deploy ergoswarm::experiments
                ergoswarm::gateway cppzmq nlohmann_json::nlohmann_json test_harness)

# Debian's own Python, which is the one that sees Debian's packages.
add_test(NAME released.Schemas COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/schemas_test.py)
set_tests_properties(released.Schemas PROPERTIES TIMEOUT ${test_timeout})
