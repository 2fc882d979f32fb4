ergoswarm_library(consensus . PUBLIC ergoswarm::planner ergoswarm::proto PRIVATE sodium::sodium)
