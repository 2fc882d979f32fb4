# Companion computers run many distributions, which agree on the C and C++ libraries and on libzmq, and
# on little else. So a cross-built package brings its own copies of the other libraries.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS OFF)
set(CPACK_DEBIAN_AGENT_PACKAGE_DEPENDS "libc6 (>= 2.35), libstdc++6 (>= 12), libzmq5 (>= 4.3.4), libsodium23")
set_target_properties(ergoswarm-agent PROPERTIES INSTALL_RPATH $ORIGIN/../lib/ergoswarm-agent)

# bundle_library(NAME PACKAGE) installs libNAME, and the licence of the Debian package that it is from.
function(bundle_library name package)
  find_library(link ${name} NO_CACHE REQUIRED)
  install(FILES ${CMAKE_SYSROOT}/usr/share/doc/${package}/copyright DESTINATION ${CMAKE_INSTALL_DOCDIR}-agent
          RENAME copyright.${name} COMPONENT agent)
  file(GLOB versions ${link}.*)
  install(FILES ${versions} DESTINATION lib/ergoswarm-agent COMPONENT agent)
endfunction()

bundle_library(fmt libfmt-dev)
bundle_library(GeographicLib libgeographiclib-dev)
bundle_library(hwy libhwy-dev)
bundle_library(protobuf-lite libprotobuf-dev)
