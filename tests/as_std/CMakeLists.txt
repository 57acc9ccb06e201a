cmake_minimum_required(VERSION 3.21)
project(as_std_tests LANGUAGES CXX)

find_package(stdrex REQUIRED)
enable_testing()

set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_NO_SYSTEM_FROM_IMPORTED ON)
add_compile_options(-Wall -Wextra -Wpedantic -Werror)

# Further arguments are the program's.
function(add_program name source standard library)
  add_executable(${name} ${source})
  set_target_properties(${name} PROPERTIES CXX_STANDARD ${standard})
  target_link_libraries(${name} PRIVATE ${library})
  add_test(NAME ${name} COMMAND ${name} ${ARGN})
endfunction()

foreach(standard 11 14 17 20 23)
  add_program(names_${standard} names.cpp ${standard} stdrex::as_std)
endforeach()
add_program(regex_last regex_last.cpp 20 stdrex::as_std_static)
add_program(with_cxxopts with_cxxopts.cpp 17 stdrex::as_std)

add_program(own_functions own_functions.cpp 17 stdrex::as_std)
add_program(as_members_of_std as_members_of_std.cpp 17 stdrex::as_std)
add_program(locales locales.cpp 11 stdrex::as_std)
add_program(unusual_uses unusual_uses.cpp 20 stdrex::as_std)

# glibc ends a thread with GCC's unwinder, so that must come before LLVM's.
add_program(ending_threads ending_threads.cpp 11 "gcc_s;stdrex::as_std")

# With -fvisibility-inlines-hidden a plugin shares statics with its host, but not the code.
foreach(visibility default hidden)
  add_library(plugin_${visibility} MODULE plugin.cpp)
  set_target_properties(plugin_${visibility} PROPERTIES
    CXX_VISIBILITY_PRESET ${visibility} VISIBILITY_INLINES_HIDDEN ON)
  target_link_libraries(plugin_${visibility} PRIVATE stdrex::as_std)
  list(APPEND plugins $<TARGET_FILE:plugin_${visibility}>)
endforeach()
add_program(plugin_host plugin_host.cpp 11 "stdrex::as_std;${CMAKE_DL_LIBS}" ${plugins})
set_target_properties(plugin_host PROPERTIES ENABLE_EXPORTS ON)

add_program(sanitized sanitized.cpp 14 stdrex::as_std)
target_compile_options(sanitized PRIVATE -fsanitize=thread)
target_link_options(sanitized PRIVATE -fsanitize=thread)
add_test(NAME sanitized_with_a_race COMMAND sanitized race)
set_tests_properties(sanitized_with_a_race PROPERTIES PASS_REGULAR_EXPRESSION "data race")

if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
  target_compile_options(own_functions PRIVATE -Wno-braced-scalar-init)
  target_compile_options(as_members_of_std PRIVATE
    -fdelayed-template-parsing -Wno-unqualified-std-cast-call)
else()
  add_program(packed packed.cpp 11 stdrex::as_std)
  add_program(whole_library whole_library.cpp 17 stdrex::as_std)
  add_program(with_catch2 with_catch2.cpp 14 stdrex::as_std)
endif()
