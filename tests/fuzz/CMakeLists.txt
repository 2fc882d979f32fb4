set(libraries ergoswarm::agent_core ergoswarm::coordinator_core ergoswarm::flight_rig ergoswarm::gateway
              ergoswarm::mission_load fmt::fmt)
ergoswarm_tests(fuzz ${libraries})

if(NOT CMAKE_CXX_FLAGS MATCHES "fuzzer-no-link")
  return()
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "_test\\.cpp$")
add_executable(fuzzer ${sources})
ergoswarm_compile_options(fuzzer)
target_link_libraries(fuzzer PRIVATE ${libraries})
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)

# These parse nothing of ours, so tracing their branches would only slow the search.
foreach(target fuzzer ergoswarm_planner ergoswarm_flight_rig)
  target_compile_options(${target} PRIVATE -fno-sanitize=fuzzer-no-link)
endforeach()

# Little of these runs, and they compile much sooner unoptimised.
foreach(library client files gateway process proto report zmq)
  target_compile_options(ergoswarm_${library} PRIVATE -O0)
endforeach()
set_source_files_properties(${PROJECT_SOURCE_DIR}/gateway/painting/sketch_renderer.cpp
                            TARGET_DIRECTORY ergoswarm_gateway PROPERTIES COMPILE_OPTIONS -O1)
