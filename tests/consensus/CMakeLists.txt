ergoswarm_tests(consensus ergoswarm::consensus rapidcheck)
