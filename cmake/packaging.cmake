include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/ergoswarm)
install(EXPORT ergoswarm-targets NAMESPACE ergoswarm:: DESTINATION ${package_dir})
write_basic_package_version_file(ergoswarm-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/ergoswarm-config.cmake ${PROJECT_BINARY_DIR}/ergoswarm-config-version.cmake
        DESTINATION ${package_dir})

if(PROJECT_IS_TOP_LEVEL)
  install(FILES README.md LICENSE TYPE DOC)
  install(DIRECTORY docs examples TYPE DOC)

  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The ergoswarm project")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libeigen3-dev, libhwy-dev")
  include(CPack)
endif()
