ergoswarm_tests(system ergoswarm::agent_node ergoswarm::deploy ergoswarm::mission_load cppzmq fmt::fmt)
add_dependencies(system_tests ergoswarm)
target_compile_definitions(system_tests PRIVATE ERGOSWARM_PROGRAM_DIR="$<TARGET_FILE_DIR:ergoswarm-agent>")
