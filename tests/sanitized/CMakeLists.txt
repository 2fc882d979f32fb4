# The unit tests once more, against libraries with the address and undefined-behaviour sanitizers.
# Only the target `sanitized_tests` builds them.

# Checks of pointers would be most of the build, and the address sanitizer sees what comes of a bad one.
set(sanitizers
    -fsanitize=address,undefined -fno-sanitize-recover=all
    -fno-sanitize=vptr,null,alignment,pointer-overflow,object-size,nonnull-attribute,returns-nonnull-attribute)
# Eigen must free a matrix as the unsanitized tests allocated it.
set(options ${sanitizers} -DEIGEN_MALLOC_ALREADY_ALIGNED=1 -fno-sanitize-address-use-after-scope)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  list(APPEND options --param=asan-instrumentation-with-call-threshold=0)
endif()

# The others compile faster at -Og, but Eigen's arithmetic would then take twice as long.
instrumented_copy(sanitized_planner planner ${options} -O1)
foreach(name mission_model mission_load files report consensus agent_core vehicle coordinator_core link client gateway)
  instrumented_copy(sanitized_${name} ${name} ${options} -Og)
endforeach()

add_custom_target(sanitized_tests)

function(sanitized_program part)
  list(TRANSFORM ARGN REPLACE ".+" "$<TARGET_OBJECTS:sanitized_\\0>")
  add_executable(sanitized_${part}_tests ${ARGN} $<TARGET_OBJECTS:${part}_tests>)
  foreach(property LINK_LIBRARIES LINK_OPTIONS)
    get_property(value TARGET ${part}_tests PROPERTY ${property})
    set_property(TARGET sanitized_${part}_tests PROPERTY ${property} ${value})
  endforeach()
  target_link_options(sanitized_${part}_tests PRIVATE ${sanitizers})
  set_target_properties(sanitized_${part}_tests PROPERTIES OUTPUT_NAME ${part}_tests LINKER_LANGUAGE CXX
                                                           RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  add_dependencies(sanitized_tests sanitized_${part}_tests)
endfunction()

sanitized_program(planner planner)
sanitized_program(consensus planner consensus)
sanitized_program(mission planner mission_model mission_load)
sanitized_program(report planner mission_model files report)
sanitized_program(transport planner mission_model mission_load link)
sanitized_program(agent planner mission_model mission_load consensus agent_core vehicle)
sanitized_program(coordinator planner mission_model mission_load consensus coordinator_core)
sanitized_program(gateway planner mission_model mission_load consensus files report client gateway)
