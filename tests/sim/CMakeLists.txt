ergoswarm_tests(sim ergoswarm::engine ergoswarm::mission_load ergoswarm::report fmt::fmt)
