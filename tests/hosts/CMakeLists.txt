ergoswarm_tests(hosts ergoswarm::mission_load test_harness)
add_dependencies(hosts_tests ergoswarm)
