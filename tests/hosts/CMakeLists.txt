ergoswarm_tests(hosts ergoswarm::agent_host ergoswarm::mission_load test_harness)
add_dependencies(hosts_tests ergoswarm)
