add_executable(ergoswarm-bench planner_bench.cpp swarm_bench.cpp)
ergoswarm_compile_options(ergoswarm-bench)
target_link_libraries(ergoswarm-bench PRIVATE ergoswarm::engine ergoswarm::mission_load benchmark::benchmark_main fmt::fmt)
