# A project of its own, built as yours would be:
#
#   cmake -S examples -B build/examples -DCMAKE_PREFIX_PATH=WHERE_STDREX_IS_INSTALLED
#   cmake --build build/examples
cmake_minimum_required(VERSION 3.21)
project(stdrex_examples LANGUAGES C CXX)

find_package(stdrex REQUIRED)

set(CMAKE_C_STANDARD 99)
set(CMAKE_CXX_STANDARD 17)

add_executable(show_matches show_matches.cpp text_file.cpp)
target_link_libraries(show_matches PRIVATE stdrex::stdrex)

add_executable(router router.cpp)
target_link_libraries(router PRIVATE stdrex::stdrex)

add_executable(search_input search_input.cpp)
target_link_libraries(search_input PRIVATE stdrex::stdrex)

add_executable(unchanged_source unchanged_source.cpp)
target_link_libraries(unchanged_source PRIVATE stdrex::as_std)

add_executable(search_and_replace search_and_replace.c)
target_link_libraries(search_and_replace PRIVATE stdrex::stdrex)

add_executable(own_traits own_traits.c)
target_link_libraries(own_traits PRIVATE stdrex::static)
