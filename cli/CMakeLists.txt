ergoswarm_library(cli . PUBLIC ergoswarm::experiments PRIVATE ergoswarm::deploy fmt::fmt)
ergoswarm_embed(ergoswarm_cli demo_files ${PROJECT_SOURCE_DIR}/examples/demo.yaml)

ergoswarm_program(ergoswarm main.cpp ergoswarm::cli CLI11::CLI11 fmt::fmt)
# CLI11 compiles much faster unoptimised, and it only reads the arguments.
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O0)
# Live runs start these from beside it.
add_dependencies(ergoswarm ergoswarm-agent ergoswarm-ground)
