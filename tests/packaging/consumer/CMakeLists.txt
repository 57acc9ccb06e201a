# A C++ project that gets stdrex from the SOURCE `package`, `subdirectory` or `git`.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)
enable_testing()

if(SOURCE STREQUAL "package")
  find_package(stdrex 0.1 REQUIRED)
  # Two parts of one project may each ask.
  find_package(stdrex REQUIRED)
elseif(SOURCE STREQUAL "subdirectory")
  add_subdirectory("${LOCATION}" stdrex EXCLUDE_FROM_ALL)
else()
  include(FetchContent)
  FetchContent_Declare(stdrex GIT_REPOSITORY "${LOCATION}" GIT_TAG main)
  FetchContent_MakeAvailable(stdrex)
endif()

add_executable(with_as_std main.cpp)
target_compile_definitions(with_as_std PRIVATE AS_STD)
target_link_libraries(with_as_std PRIVATE stdrex::as_std)

add_executable(with_shared main.cpp)
target_link_libraries(with_shared PRIVATE stdrex::stdrex)

add_executable(with_static main.cpp)
target_link_libraries(with_static PRIVATE stdrex::static)
