ergoswarm_tests(agent ergoswarm::agent_core ergoswarm::vehicle ergoswarm::mission_load fmt::fmt)
