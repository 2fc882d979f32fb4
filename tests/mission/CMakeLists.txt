ergoswarm_tests(mission ergoswarm::mission_load nlohmann_json::nlohmann_json)
