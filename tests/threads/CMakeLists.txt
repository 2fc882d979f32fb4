# The programs once more, with ThreadSanitizer in each library that starts a thread or is called from
# two. Compiling only those again takes a fifth of the time of a whole build.
foreach(name zmq port vehicle agent_node gateway experiments)
  instrumented_copy(watched_${name} ${name} -fsanitize=thread -Og)
endforeach()

function(watched_program name)
  list(TRANSFORM ARGN REPLACE ".+" "$<TARGET_OBJECTS:watched_\\0>")
  add_executable(watched_${name} ${ARGN} $<TARGET_OBJECTS:${name}>)
  get_target_property(libraries ${name} LINK_LIBRARIES)
  target_link_libraries(watched_${name} PRIVATE ${libraries})
  target_link_options(watched_${name} PRIVATE -fsanitize=thread)
  set_target_properties(watched_${name} PROPERTIES OUTPUT_NAME ${name} LINKER_LANGUAGE CXX
                                                   RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/bin)
endfunction()

watched_program(ergoswarm zmq gateway experiments)
watched_program(ergoswarm-agent zmq port vehicle agent_node)
watched_program(ergoswarm-ground zmq)

function(watched_test name)
  add_test(NAME threads.${name} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/watch ${CMAKE_CURRENT_BINARY_DIR}/bin ${ARGN})
  set_tests_properties(threads.${name} PROPERTIES TIMEOUT 300 FAIL_REGULAR_EXPRESSION "Running 0 tests")
endfunction()

watched_test(Checkpoints $<TARGET_FILE:system_tests> --gtest_filter=Crashes.AnAgentAloneResumes*)
watched_test(NameLookups $<TARGET_FILE:system_tests> --gtest_filter=RealLinks.AgentsFindEachOtherBy*)
watched_test(Pilot $<TARGET_FILE:flight_tests> --gtest_filter=LiveDrone.ARunThatLeavesOneInTheAir*)
watched_test(Sweeps $<TARGET_FILE:cli_tests> --gtest_filter=Sweep.Crosses*:Sweep.CtrlC*:Training.TheNumberOfJobs*)
watched_test(Gateway node "--test-name-pattern=wrong tokens|bad requests|a painting takes|streams or strokes"
             ${PROJECT_SOURCE_DIR}/tests/pages/gateway_api_test.js)
