ergoswarm_tests(gateway ergoswarm::gateway ergoswarm::mission_load)
