find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(hwy 1.0 REQUIRED)

if(ERGOSWARM_PROGRAMS)
  find_package(cppzmq REQUIRED)
  find_package(fmt REQUIRED)
  find_package(Protobuf REQUIRED)
  find_package(Threads REQUIRED)

  # Standalone Asio ships no CMake package.
  find_path(ASIO_INCLUDE_DIR asio.hpp REQUIRED)
  add_library(asio::asio INTERFACE IMPORTED)
  target_include_directories(asio::asio INTERFACE ${ASIO_INCLUDE_DIR})
  target_link_libraries(asio::asio INTERFACE Threads::Threads)

  # Nor do libsodium and Debian's GeographicLib.
  find_library(SODIUM_LIBRARY sodium REQUIRED)
  add_library(sodium::sodium INTERFACE IMPORTED)
  target_link_libraries(sodium::sodium INTERFACE ${SODIUM_LIBRARY})
  find_library(GEOGRAPHICLIB_LIBRARY GeographicLib REQUIRED)
endif()

if(ERGOSWARM_PROGRAMS AND NOT ERGOSWARM_AGENT_ONLY)
  find_package(CLI11 REQUIRED)
  find_package(GDAL REQUIRED)
  find_package(nlohmann_json REQUIRED)
  find_package(spdlog REQUIRED)
  find_package(yaml-cpp REQUIRED)

  # Its classes change with the flags that it was built with, which only pkg-config knows.
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(httplib REQUIRED IMPORTED_TARGET cpp-httplib)
endif()

if(ERGOSWARM_TESTS)
  find_package(GTest REQUIRED)
endif()

if(ERGOSWARM_TESTS AND NOT ERGOSWARM_AGENT_ONLY)
  find_package(benchmark REQUIRED)
  find_package(rapidcheck REQUIRED)
endif()
