cmake_minimum_required(VERSION 3.21...3.25)

# Cargo.toml is the one place that states the version.
file(STRINGS Cargo.toml version_line REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")

# Nothing here is compiled as C. The language tells CMake the platform and its linker, and unlike
# C++ it is there for every consumer.
project(stdrex
  VERSION ${version}
  DESCRIPTION "A replacement for std::regex: exact answers, linear time, no stack overflow"
  LANGUAGES C)

option(STDREX_UNICODE "Include Unicode properties and case folding" ON)
option(STDREX_SIMD "Include vector kernels, chosen at run time" ON)
option(STDREX_INSTALL "Add the install rules" ${PROJECT_IS_TOP_LEVEL})
option(STDREX_BUILD_TESTS "Build the C++ tests" OFF)

include(cmake/RustTools.cmake)
include(cmake/Artifacts.cmake)
include(cmake/CargoBuild.cmake)
include(cmake/stdrex-targets.cmake)

_stdrex_add_targets(GLOBAL
  INCLUDE_DIR "${PROJECT_SOURCE_DIR}/include"
  SHARED "${stdrex_stage}/${stdrex_shared_file}"
  SONAME "${stdrex_soname}"
  LINK_FILE "${stdrex_stage}/${stdrex_link_file}"
  STATIC "${stdrex_stage}/${stdrex_static_file}"
  SYSTEM_LIBRARIES ${STDREX_SYSTEM_LIBRARIES})
add_dependencies(stdrex::stdrex stdrex_libraries)
add_dependencies(stdrex::static stdrex_libraries)

if(STDREX_INSTALL)
  include(cmake/Install.cmake)
  if(PROJECT_IS_TOP_LEVEL)
    include(cmake/Package.cmake)
  endif()
endif()

if(STDREX_BUILD_TESTS)
  enable_language(CXX)
  enable_testing()
  # The tests must see the warnings that our own headers cause.
  set(CMAKE_NO_SYSTEM_FROM_IMPORTED ON)
  add_subdirectory(cpp-tests)
endif()
