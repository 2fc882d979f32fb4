ergoswarm_tests(report ergoswarm::report)
