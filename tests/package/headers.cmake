# The headers in PREFIX are those that MANUAL lists, and each compiles alone.
file(GLOB_RECURSE installed RELATIVE ${PREFIX}/include/ergoswarm ${PREFIX}/include/*)
file(READ ${MANUAL} manual)
string(REGEX MATCHALL "\n\\| \\[`[^`]+`\\]\\([^)]+\\)" listed "${manual}")
list(TRANSFORM listed REPLACE "^[^(]*\\(\\.\\./(.*)\\)$" "\\1")
list(SORT listed)
if(NOT installed STREQUAL listed)
  message(FATAL_ERROR "These are installed:\n  ${installed}\nbut ${MANUAL} lists:\n  ${listed}")
endif()

set(compile ${COMPILER} -std=c++20 -I ${PREFIX}/include)
list(TRANSFORM EIGEN PREPEND -isystem)

# Eigen would take most of the time, so it is parsed once, for those headers that include it.
file(WRITE ${FOLDER}/eigen.h "#include <Eigen/Core>\n")
execute_process(COMMAND ${compile} ${EIGEN} -x c++-header ${FOLDER}/eigen.h COMMAND_ERROR_IS_FATAL ANY)

foreach(header IN LISTS installed)
  file(WRITE ${FOLDER}/alone.cpp "#include \"ergoswarm/${header}\"\n")
  execute_process(COMMAND ${compile} -nostdinc -M -MG ${FOLDER}/alone.cpp OUTPUT_VARIABLE includes
                  COMMAND_ERROR_IS_FATAL ANY)
  set(parsed)
  if(includes MATCHES " Eigen/Core")
    set(parsed -include ${FOLDER}/eigen.h)
  endif()
  execute_process(COMMAND ${compile} ${EIGEN} ${parsed} -fsyntax-only ${FOLDER}/alone.cpp COMMAND_ERROR_IS_FATAL ANY)
endforeach()
file(REMOVE_RECURSE ${FOLDER})
