# Headers sit beside their sources but are included as "ergoswarm/planner/...", as they are once
# installed. Links under this folder make that spelling work in the build tree.
set(ERGOSWARM_INCLUDE_DIR ${PROJECT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${ERGOSWARM_INCLUDE_DIR}/ergoswarm)
foreach(folder planner consensus process transport mission agent coordinator report gateway sim deploy cli
               tests)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${ERGOSWARM_INCLUDE_DIR}/ergoswarm/${folder} SYMBOLIC)
endforeach()

function(ergoswarm_compile_options target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${ERGOSWARM_INCLUDE_DIR}>)
  # Designated initialisers leave out the fields whose defaults are wanted.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wno-missing-field-initializers
                                           $<$<BOOL:${ERGOSWARM_WERROR}>:-Werror>)
endfunction()

# ergoswarm_library(NAME FOLDER [EXCEPT subfolder] [PUBLIC libraries...] [PRIVATE libraries...])
# Makes ergoswarm::NAME from every source under FOLDER, except programs' *main.cpp.
function(ergoswarm_library name folder)
  cmake_parse_arguments(PARSE_ARGV 2 arg "" EXCEPT "")
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${folder}/*.cpp)
  list(FILTER sources EXCLUDE REGEX "main\\.cpp$|^(\\./)?${arg_EXCEPT}/")
  add_library(ergoswarm_${name} STATIC ${sources})
  add_library(ergoswarm::${name} ALIAS ergoswarm_${name})
  ergoswarm_compile_options(ergoswarm_${name})
  target_link_libraries(ergoswarm_${name} ${arg_UNPARSED_ARGUMENTS})
endfunction()

# ergoswarm_program(NAME MAIN libraries...)
function(ergoswarm_program name main)
  add_executable(${name} ${main})
  ergoswarm_compile_options(${name})
  target_link_libraries(${name} PRIVATE ${ARGN})
  target_compile_definitions(${name} PRIVATE ERGOSWARM_VERSION="${PROJECT_VERSION}")
  add_dependencies(ergoswarm_programs ${name})
  if(name STREQUAL "ergoswarm-agent")
    install(TARGETS ${name} COMPONENT agent)
  else()
    install(TARGETS ${name})
  endif()
endfunction()

# ergoswarm_embed(TARGET FUNCTION files...)
# Builds text files into TARGET as `std::map<std::string_view, std::string_view> ergoswarm::FUNCTION()`,
# from each file's name to its contents.
function(ergoswarm_embed target function)
  set(source ${CMAKE_CURRENT_BINARY_DIR}/${function}.cpp)
  add_custom_command(
    OUTPUT ${source}
    COMMAND ${CMAKE_COMMAND} -DFUNCTION=${function} -DOUTPUT=${source} "-DFILES=${ARGN}" -P
            ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
    DEPENDS ${ARGN} ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
    VERBATIM)
  target_sources(${target} PRIVATE ${source})
endfunction()
