include(GoogleTest)

# In seconds, for each test. A folder may set its own.
set(test_timeout 300)
if(CMAKE_CROSSCOMPILING)
  # An emulator runs vector arithmetic over a hundred times slower.
  set(test_timeout 1500)
endif()

# ergoswarm_tests(NAME libraries...) makes one test program from the current folder's sources.
function(ergoswarm_tests name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/tests/(system/(harness|recorded)\\.cpp|(hosts/harness|flight/rig)/[^/]*)$")
  add_executable(${name}_tests ${sources})
  ergoswarm_compile_options(${name}_tests)
  # Test bodies compile in half the time unoptimised, and the work that they call is in libraries.
  target_compile_options(${name}_tests PRIVATE -O0)
  target_link_libraries(${name}_tests PRIVATE ${ARGN} GTest::gmock_main)
  target_compile_definitions(${name}_tests PRIVATE ERGOSWARM_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  set_target_properties(${name}_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  gtest_discover_tests(${name}_tests TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES
                       PROPERTIES TIMEOUT ${test_timeout})
endfunction()

add_subdirectory(planner)
if(ERGOSWARM_AGENT_ONLY)
  return()
endif()

# For tests that run the programs, on this machine or on hosts in network namespaces.
add_library(test_harness STATIC system/harness.cpp system/recorded.cpp hosts/harness/lan.cpp
                                hosts/harness/test_host.cpp)
ergoswarm_compile_options(test_harness)
target_compile_options(test_harness PRIVATE -O0)
target_link_libraries(test_harness PUBLIC ergoswarm::deploy GTest::gtest fmt::fmt)
target_compile_definitions(test_harness PUBLIC ERGOSWARM_PROGRAM_DIR="$<TARGET_FILE_DIR:ergoswarm-agent>")

foreach(folder consensus transport mission agent coordinator report gateway sim system flight hosts fleet cli
               pages package figures released fuzz)
  add_subdirectory(${folder})
endforeach()

# These bring sanitizers of their own.
if(NOT CMAKE_CXX_FLAGS MATCHES "-fsanitize")
  include(instrumented_copy.cmake)
  add_subdirectory(threads)
  add_subdirectory(sanitized EXCLUDE_FROM_ALL)
endif()
