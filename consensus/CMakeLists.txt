ergoswarm_library(consensus . PUBLIC ergoswarm::planner ergoswarm::proto PRIVATE hwy::hwy sodium::sodium)
# Highway compiles this file once for each instruction set. Only some could fuse its products and sums.
set_source_files_properties(sums.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -ffp-contract=off)
