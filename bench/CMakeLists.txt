add_executable(ergoswarm-bench offline_bench.cpp planner_bench.cpp search_bench.cpp swarm_bench.cpp)
ergoswarm_compile_options(ergoswarm-bench)
target_link_libraries(ergoswarm-bench PRIVATE ergoswarm::engine ergoswarm::mission_load benchmark::benchmark_main fmt::fmt)

# A program of its own, as it takes minutes and needs the whole machine.
add_executable(ergoswarm-live-bench live_bench.cpp)
ergoswarm_compile_options(ergoswarm-live-bench)
target_link_libraries(ergoswarm-live-bench PRIVATE ergoswarm::deploy ergoswarm::mission_load benchmark::benchmark_main fmt::fmt)
add_dependencies(ergoswarm-live-bench ergoswarm-agent)
