cmake_minimum_required(VERSION 3.25)
project(cover LANGUAGES CXX)

find_package(ergoswarm 0.1 REQUIRED)

add_executable(cover cover.cpp)
target_link_libraries(cover PRIVATE ergoswarm::planner)

add_executable(plan plan.cpp)
target_link_libraries(plan PRIVATE ergoswarm::planner)

add_executable(rectangle_game rectangle_game.cpp)
target_link_libraries(rectangle_game PRIVATE ergoswarm::planner)
