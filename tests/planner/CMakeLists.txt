ergoswarm_tests(planner ergoswarm::planner hwy::hwy)

# Lets the tests count allocations, with or without a sanitizer's allocator.
target_link_options(planner_tests PRIVATE LINKER:--wrap=malloc,--wrap=calloc,--wrap=_Znwm)
