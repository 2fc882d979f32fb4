# One test runs Ansible five times.
set(test_timeout 600)
ergoswarm_tests(fleet ergoswarm::mission_load nlohmann_json::nlohmann_json test_harness)
add_dependencies(fleet_tests ergoswarm)
target_compile_definitions(fleet_tests PRIVATE ERGOSWARM_BUILD_DIR="${PROJECT_BINARY_DIR}"
                                               ERGOSWARM_CPACK="${CMAKE_CPACK_COMMAND}")
