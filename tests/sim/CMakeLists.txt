ergoswarm_tests(sim ergoswarm::experiments fmt::fmt)
