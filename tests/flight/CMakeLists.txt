ergoswarm_library(flight_rig rig PUBLIC ergoswarm::vehicle ergoswarm::process PRIVATE fmt::fmt)

function(rig_program name main)
  add_executable(${name} ${main})
  ergoswarm_compile_options(${name})
  target_link_libraries(${name} PRIVATE ergoswarm::flight_rig ${ARGN})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
endfunction()
rig_program(test-autopilot rig/autopilot_main.cpp)
rig_program(test-codec rig/codec_main.cpp nlohmann_json::nlohmann_json)

ergoswarm_tests(flight ergoswarm::flight_rig ergoswarm::agent_node ergoswarm::mission_load nlohmann_json::nlohmann_json test_harness)
add_dependencies(flight_tests ergoswarm)

add_test(NAME flight.node_mavlink COMMAND node ${CMAKE_CURRENT_SOURCE_DIR}/node_mavlink_test.js $<TARGET_FILE:test-codec>)
