ergoswarm_library(planner . PUBLIC Eigen3::Eigen PRIVATE hwy::hwy)
set_target_properties(ergoswarm_planner PROPERTIES EXPORT_NAME planner POSITION_INDEPENDENT_CODE ON)
# Highway compiles these files once for each instruction set, which must not reach the others.
set_source_files_properties(kernels.cpp offline/metrics/pairwise_kernel.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

install(TARGETS ergoswarm_planner EXPORT ergoswarm-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})

# An installed header is a promise to keep it working, so each is listed by hand.
foreach(header basis.h box.h metric.h simd.h target.h control/controller.h dynamics/dynamics.h
               safety/safety_filter.h space/free_space.h space/plane.h space/roadmap.h
               offline/distribution.h offline/ergodic_metric.h offline/plan.h)
  cmake_path(GET header PARENT_PATH folder)
  install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/ergoswarm/planner/${folder})
endforeach()
