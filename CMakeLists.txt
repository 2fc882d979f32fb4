cmake_minimum_required(VERSION 3.25)
project(
  ergoswarm
  VERSION 0.1.0
  DESCRIPTION "Ergodic coverage for robot swarms"
  LANGUAGES CXX)

option(ERGOSWARM_PROGRAMS "Build the programs as well as the planner library" ${PROJECT_IS_TOP_LEVEL})
option(ERGOSWARM_AGENT_ONLY "Of the programs build only the agent, and of the tests only the planner's" OFF)
option(ERGOSWARM_TESTS "Build the tests and benchmarks" OFF)
option(ERGOSWARM_WERROR "Treat compiler warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()
# Each component is a Debian package. The other is "agent".
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME main)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

include(GNUInstallDirs)
include(cmake/targets.cmake)
include(cmake/dependencies.cmake)

add_subdirectory(planner)
if(ERGOSWARM_PROGRAMS)
  add_custom_target(ergoswarm_programs)
  set(folders proto consensus process transport mission agent report)
  if(NOT ERGOSWARM_AGENT_ONLY)
    list(APPEND folders coordinator gateway sim deploy cli)
  endif()
  foreach(folder IN LISTS folders)
    add_subdirectory(${folder})
  endforeach()
  if(ERGOSWARM_TESTS)
    enable_testing()
    add_subdirectory(tests)
  endif()
  if(ERGOSWARM_TESTS AND NOT ERGOSWARM_AGENT_ONLY)
    add_subdirectory(bench)
  endif()
endif()

include(cmake/packaging.cmake)
