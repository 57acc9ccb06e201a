cmake_minimum_required(VERSION 3.21)
project(as_std_tests LANGUAGES CXX)

find_package(stdrex REQUIRED)
enable_testing()

set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_NO_SYSTEM_FROM_IMPORTED ON)
add_compile_options(-Wall -Wextra -Wpedantic -Werror)

function(add_program name source standard library)
  add_executable(${name} ${source})
  set_target_properties(${name} PROPERTIES CXX_STANDARD ${standard})
  target_link_libraries(${name} PRIVATE ${library})
  add_test(NAME ${name} COMMAND ${name})
endfunction()

foreach(standard 11 14 17 20 23)
  add_program(names_${standard} names.cpp ${standard} stdrex::as_std)
endforeach()
add_program(regex_last regex_last.cpp 20 stdrex::as_std_static)
add_program(with_cxxopts with_cxxopts.cpp 17 stdrex::as_std)

if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  add_program(whole_library whole_library.cpp 17 stdrex::as_std)
  add_program(with_catch2 with_catch2.cpp 14 stdrex::as_std)
endif()
