ergoswarm_library(cli . EXCEPT program PUBLIC ergoswarm::deploy ergoswarm::experiments ergoswarm::gateway
                  PRIVATE ergoswarm::coordinator_node fmt::fmt)
ergoswarm_embed(ergoswarm_cli demo_files ${PROJECT_SOURCE_DIR}/examples/demo.yaml)

ergoswarm_program(ergoswarm program/main.cpp ergoswarm::cli CLI11::CLI11 fmt::fmt)
target_sources(ergoswarm PRIVATE program/syntax.cpp)
# CLI11 is slow to compile, and only reads the arguments. Not -O0: the linker gives the whole program
# this target's copies of std::string and the like.
target_compile_options(ergoswarm PRIVATE -Og)
# Live runs start these from beside it.
add_dependencies(ergoswarm ergoswarm-agent ergoswarm-ground)
