ergoswarm_library(cli . EXCEPT program PUBLIC ergoswarm::deploy ergoswarm::experiments ergoswarm::gateway
                  PRIVATE ergoswarm::coordinator_node fmt::fmt)
ergoswarm_embed(ergoswarm_cli demo_files ${PROJECT_SOURCE_DIR}/examples/demo.yaml)

ergoswarm_program(ergoswarm program/main.cpp ergoswarm::cli CLI11::CLI11 fmt::fmt)
target_sources(ergoswarm PRIVATE program/syntax.cpp)
# CLI11 compiles much faster unoptimised, and it only reads the arguments.
target_compile_options(ergoswarm PRIVATE -O0)
# Live runs start these from beside it.
add_dependencies(ergoswarm ergoswarm-agent ergoswarm-ground)
