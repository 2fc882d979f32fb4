ergoswarm_tests(coordinator ergoswarm::coordinator_core ergoswarm::mission_load fmt::fmt)
