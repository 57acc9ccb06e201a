# A project without C++, which finds stdrex installed, or builds it if LOCATION is its checkout.
cmake_minimum_required(VERSION 3.21)
project(c_consumer LANGUAGES C)

if(LOCATION)
  add_subdirectory("${LOCATION}" stdrex)
else()
  find_package(stdrex REQUIRED)
endif()

add_executable(with_shared main.c)
target_link_libraries(with_shared PRIVATE stdrex::stdrex)

add_executable(with_static main.c)
target_link_libraries(with_static PRIVATE stdrex::static)
