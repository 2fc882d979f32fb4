# The programs once more, with ThreadSanitizer in each library that starts a thread or is called from
# two. Compiling only those again takes a fifth of the time of a whole build.
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  return()
endif()

function(watched_copy name)
  get_target_property(folder ergoswarm_${name} SOURCE_DIR)
  get_target_property(sources ergoswarm_${name} SOURCES)
  list(TRANSFORM sources PREPEND ${folder}/ REGEX "^[^/]")
  add_library(watched_${name} OBJECT ${sources})
  add_dependencies(watched_${name} ergoswarm_${name})
  foreach(property COMPILE_DEFINITIONS COMPILE_OPTIONS INCLUDE_DIRECTORIES)
    set_property(TARGET watched_${name} PROPERTY ${property} $<TARGET_PROPERTY:ergoswarm_${name},${property}>)
  endforeach()
  target_compile_features(watched_${name} PRIVATE cxx_std_20)
  # Asio's fences draw a warning that the sanitizer does not follow them.
  target_compile_options(watched_${name} PRIVATE -fsanitize=thread -Og -g1 -w)
  set_property(TARGET watched_${name} PROPERTY EXPORT_COMPILE_COMMANDS OFF)
endfunction()

foreach(name zmq port vehicle agent_node gateway experiments)
  watched_copy(${name})
endforeach()

# The copies come first, so the linker takes nothing from their originals, and their inline functions.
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
