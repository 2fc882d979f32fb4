ergoswarm_tests(transport ergoswarm::link ergoswarm::mission_load)
