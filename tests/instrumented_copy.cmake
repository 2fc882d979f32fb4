# instrumented_copy(COPY NAME options...) compiles ergoswarm::NAME once more, with a sanitizer's options,
# as the object library COPY. Put its objects first in a program: the linker then takes nothing from
# the original, and prefers the copy's inline functions too.
function(instrumented_copy copy name)
  get_target_property(folder ergoswarm_${name} SOURCE_DIR)
  get_target_property(sources ergoswarm_${name} SOURCES)
  list(TRANSFORM sources PREPEND ${folder}/ REGEX "^[^/]")
  add_library(${copy} OBJECT ${sources})
  add_dependencies(${copy} ergoswarm_${name})
  foreach(property COMPILE_DEFINITIONS COMPILE_OPTIONS INCLUDE_DIRECTORIES)
    set_property(TARGET ${copy} PROPERTY ${property} $<TARGET_PROPERTY:ergoswarm_${name},${property}>)
  endforeach()
  foreach(source IN LISTS sources)
    foreach(property COMPILE_OPTIONS SKIP_UNITY_BUILD_INCLUSION)
      get_property(value SOURCE ${source} DIRECTORY ${folder} PROPERTY ${property})
      set_property(SOURCE ${source} PROPERTY ${property} ${value})
    endforeach()
  endforeach()
  target_compile_features(${copy} PRIVATE cxx_std_20)
  # The original has had its warnings and clang-tidy, and sanitizers draw false ones.
  target_compile_options(${copy} PRIVATE ${ARGN} -g1 -w)
  set_property(TARGET ${copy} PROPERTY EXPORT_COMPILE_COMMANDS OFF)
endfunction()
