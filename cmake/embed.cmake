# Run by ergoswarm_embed(): writes FILES into OUTPUT as the C++ function FUNCTION.
set(code "#include <map>\n#include <string_view>\nnamespace ergoswarm {\n")
string(APPEND code "std::map<std::string_view, std::string_view> ${FUNCTION}() { return {\n")
foreach(path IN LISTS FILES)
  cmake_path(GET path FILENAME name)
  file(READ ${path} text)
  string(APPEND code "{\"${name}\", R\"embedded(${text})embedded\"},\n")
endforeach()
file(WRITE ${OUTPUT} "${code}}; }\n}\n")
