ergoswarm_tests(report ergoswarm::report nlohmann_json::nlohmann_json)
