ergoswarm_tests(cli ergoswarm::deploy ergoswarm::mission_load nlohmann_json::nlohmann_json)
target_sources(cli_tests PRIVATE ../system/harness.cpp)
add_dependencies(cli_tests ergoswarm)
target_compile_definitions(cli_tests PRIVATE ERGOSWARM_PROGRAM_DIR="$<TARGET_FILE_DIR:ergoswarm>")
