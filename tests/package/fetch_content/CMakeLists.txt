cmake_minimum_required(VERSION 3.25)
project(fetches_ergoswarm LANGUAGES CXX)

set(ergoswarm_checkout ${CMAKE_CURRENT_SOURCE_DIR}/../../..)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The library alone must not ask for what only the programs need.
set(CMAKE_DISABLE_FIND_PACKAGE_Protobuf ON)

include(FetchContent)
FetchContent_Declare(ergoswarm SOURCE_DIR ${ergoswarm_checkout} OVERRIDE_FIND_PACKAGE)

add_subdirectory(${ergoswarm_checkout}/examples/library example)
