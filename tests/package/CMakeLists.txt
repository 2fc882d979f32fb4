# The project as others get it: installed, or built as part of their own.
set(prefix ${CMAKE_CURRENT_BINARY_DIR}/prefix)

add_test(NAME package.Installs
         COMMAND ${CMAKE_COMMAND} -DBUILD=${PROJECT_BINARY_DIR} -DPREFIX=${prefix} -P ${CMAKE_CURRENT_SOURCE_DIR}/install.cmake)

add_test(NAME package.TheStableHeadersAreInstalledAndEachCompilesAlone
         COMMAND ${CMAKE_COMMAND} -DPREFIX=${prefix} -DMANUAL=${PROJECT_SOURCE_DIR}/docs/library.md
                 -DCOMPILER=${CMAKE_CXX_COMPILER} "-DEIGEN=$<TARGET_PROPERTY:Eigen3::Eigen,INTERFACE_INCLUDE_DIRECTORIES>"
                 -DFOLDER=${CMAKE_CURRENT_BINARY_DIR}/headers -P ${CMAKE_CURRENT_SOURCE_DIR}/headers.cmake)

add_test(NAME package.InstalledProgramsFlyTheDemoFromAnotherFolder
         COMMAND ${CMAKE_COMMAND} -DPROGRAM=${prefix}/${CMAKE_INSTALL_BINDIR}/ergoswarm
                 -DFOLDER=${CMAKE_CURRENT_BINARY_DIR}/elsewhere -P ${CMAKE_CURRENT_SOURCE_DIR}/demo.cmake)

add_test(NAME package.TheAgentHasASmallPackageOfItsOwn
         COMMAND ${CMAKE_COMMAND} -DBUILD=${PROJECT_BINARY_DIR} -DVERSION=${PROJECT_VERSION}
                 -DFOLDER=${CMAKE_CURRENT_BINARY_DIR}/debs -P ${CMAKE_CURRENT_SOURCE_DIR}/debs.cmake)

# Puts the examples under the project's warnings and clang-tidy.
add_library(library_example OBJECT ${PROJECT_SOURCE_DIR}/examples/library/cover.cpp
                                   ${PROJECT_SOURCE_DIR}/examples/library/plan.cpp)
set_target_properties(library_example PROPERTIES UNITY_BUILD OFF)
ergoswarm_compile_options(library_example)
target_link_libraries(library_example PRIVATE ergoswarm::planner)

# This one is run from here, as it is too slow unoptimised.
add_executable(rectangle_game ${PROJECT_SOURCE_DIR}/examples/library/rectangle_game.cpp)
set_target_properties(rectangle_game PROPERTIES UNITY_BUILD OFF RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
ergoswarm_compile_options(rectangle_game)
target_link_libraries(rectangle_game PRIVATE ergoswarm::planner)
add_test(NAME package.InformedReadingsWinTheRectangleGame COMMAND rectangle_game)

# Builds examples/library through the project in SOURCE, unoptimised to save time, and runs it.
function(add_example_test name source)
  add_test(NAME package.${name}
           COMMAND ${CMAKE_CTEST_COMMAND} --build-and-test ${source} ${CMAKE_CURRENT_BINARY_DIR}/${name}
                   --build-generator ${CMAKE_GENERATOR}
                   --build-options -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER} ${ARGN}
                   --test-command ${CMAKE_CURRENT_BINARY_DIR}/${name}/cover)
  set_tests_properties(package.${name} PROPERTIES PASS_REGULAR_EXPRESSION "ergodic metric [0-9.]+e-0[3-9]")
endfunction()

add_example_test(ExampleBuildsWithFindPackage ${PROJECT_SOURCE_DIR}/examples/library
                 -DCMAKE_PREFIX_PATH=${prefix} "-DCMAKE_CXX_FLAGS=${CMAKE_CXX_FLAGS}")
add_example_test(ExampleBuildsWithFetchContent ${CMAKE_CURRENT_SOURCE_DIR}/fetch_content -DCMAKE_UNITY_BUILD=ON)

add_test(NAME package.OfflineExamplePlans COMMAND ${CMAKE_CURRENT_BINARY_DIR}/ExampleBuildsWithFindPackage/plan)
set_tests_properties(package.ExampleBuildsWithFindPackage PROPERTIES FIXTURES_SETUP examples)
set_tests_properties(package.OfflineExamplePlans PROPERTIES FIXTURES_REQUIRED examples)

set_tests_properties(package.Installs PROPERTIES FIXTURES_SETUP installed)
set_tests_properties(package.InstalledProgramsFlyTheDemoFromAnotherFolder package.ExampleBuildsWithFindPackage
                     package.TheStableHeadersAreInstalledAndEachCompilesAlone PROPERTIES FIXTURES_REQUIRED installed)
get_directory_property(all TESTS)
set_tests_properties(${all} PROPERTIES TIMEOUT 300)
