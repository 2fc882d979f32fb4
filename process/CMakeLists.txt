ergoswarm_library(process .)
