include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/ergoswarm)
install(EXPORT ergoswarm-targets NAMESPACE ergoswarm:: DESTINATION ${package_dir})
write_basic_package_version_file(ergoswarm-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES cmake/ergoswarm-config.cmake ${PROJECT_BINARY_DIR}/ergoswarm-config-version.cmake
        DESTINATION ${package_dir})

if(PROJECT_IS_TOP_LEVEL)
  install(FILES README.md LICENSE TYPE DOC)
  install(DIRECTORY docs examples TYPE DOC)
  install(DIRECTORY proto DESTINATION ${CMAKE_INSTALL_DATADIR}/ergoswarm FILES_MATCHING PATTERN *.proto)

  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The ergoswarm project")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEB_COMPONENT_INSTALL ON)
  set(CPACK_DEBIAN_MAIN_PACKAGE_NAME ergoswarm)
  set(CPACK_DEBIAN_MAIN_DESCRIPTION "The planner library, the simulator and the operator's commands.")
  set(CPACK_DEBIAN_MAIN_PACKAGE_SUGGESTS "ansible-core, libeigen3-dev, libhwy-dev, openssh-client")

  if(ERGOSWARM_PROGRAMS)
    # Not CMAKE_INSTALL_LIBDIR, which may name the architecture.
    install(FILES deploy/fleet/ergoswarm-agent@.service DESTINATION lib/systemd/system COMPONENT agent)
    install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR}-agent RENAME copyright COMPONENT agent)
    set(CPACK_DEBIAN_AGENT_PACKAGE_NAME ergoswarm-agent)
    set(CPACK_DEBIAN_AGENT_DESCRIPTION "Only the program that runs on each robot, and its systemd unit.")
    set(CPACK_DEBIAN_MAIN_PACKAGE_DEPENDS "ergoswarm-agent (= ${PROJECT_VERSION})")
  endif()
  include(CPack)
endif()
