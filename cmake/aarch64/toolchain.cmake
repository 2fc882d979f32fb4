# Cross-compiles for 64-bit Arm with Debian's g++-aarch64-linux-gnu. The libraries are those that
# make-sysroot has put in build-aarch64/sysroot, or else the :arm64 packages that are installed.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(CMAKE_CXX_COMPILER aarch64-linux-gnu-g++)
set(CMAKE_LIBRARY_ARCHITECTURE aarch64-linux-gnu)
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-aarch64)
set(CPACK_DEBIAN_PACKAGE_ARCHITECTURE arm64)
# GCC notes each argument that is passed otherwise than before its version 10.
set(CMAKE_CXX_FLAGS_INIT -Wno-psabi)

cmake_path(SET sysroot NORMALIZE ${CMAKE_CURRENT_LIST_DIR}/../../build-aarch64/sysroot)
if(EXISTS ${sysroot}/.complete)
  set(CMAKE_SYSROOT ${sysroot})
  set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
  set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
  set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
  set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)
  list(APPEND CMAKE_CROSSCOMPILING_EMULATOR -L ${sysroot})
  set(ENV{PKG_CONFIG_SYSROOT_DIR} ${sysroot})
endif()
set(ENV{PKG_CONFIG_LIBDIR} ${CMAKE_SYSROOT}/usr/lib/aarch64-linux-gnu/pkgconfig:${CMAKE_SYSROOT}/usr/share/pkgconfig)
