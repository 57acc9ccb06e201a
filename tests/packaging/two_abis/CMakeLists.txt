# Two shared libraries, one for each std::string of libstdc++, in one program.
cmake_minimum_required(VERSION 3.21)
project(two_abis LANGUAGES CXX)

find_package(stdrex REQUIRED)

add_library(old_abi SHARED library.cpp)
target_compile_definitions(old_abi PRIVATE _GLIBCXX_USE_CXX11_ABI=0)
target_link_libraries(old_abi PRIVATE stdrex::stdrex)

add_library(new_abi SHARED library.cpp)
target_compile_definitions(new_abi PRIVATE _GLIBCXX_USE_CXX11_ABI=1)
target_link_libraries(new_abi PRIVATE stdrex::stdrex)

add_executable(both main.cpp)
target_link_libraries(both PRIVATE old_abi new_abi)
