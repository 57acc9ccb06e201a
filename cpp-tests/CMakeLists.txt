# The header is copied, since a cross compiler must not see the host's others beside it.
find_file(STDREX_DOCTEST_HEADER doctest/doctest.h PATHS /usr/include
  NO_CMAKE_FIND_ROOT_PATH REQUIRED)
configure_file("${STDREX_DOCTEST_HEADER}" include/doctest/doctest.h COPYONLY)
find_package(Threads REQUIRED)

if(MSVC)
  set(warnings /W4 /WX /permissive- /utf-8)
  set(bare_options /EHs-c- /GR- /D_HAS_EXCEPTIONS=0)
else()
  set(warnings -Wall -Wextra -Wpedantic -Wconversion -Wsign-conversion -Wshadow -Werror)
  set(bare_options -fno-exceptions -fno-rtti)
endif()

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)

function(add_program name)
  add_executable(${name} ${ARGN})
  target_compile_options(${name} PRIVATE ${warnings})
  target_link_libraries(${name} PRIVATE stdrex::stdrex)
endfunction()

add_library(doctest_main OBJECT doctest_main.cpp)
target_include_directories(doctest_main SYSTEM PUBLIC "${CMAKE_CURRENT_BINARY_DIR}/include")
target_compile_definitions(doctest_main PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)

add_program(adapter_tests
  additions_test.cpp
  algorithms_test.cpp
  allocation_test.cpp
  dialect_test.cpp
  grammar_test.cpp
  iterators_test.cpp
  limits_test.cpp
  ranges_test.cpp
  regex_test.cpp
  sets_test.cpp
  traits_test.cpp)
target_link_libraries(adapter_tests PRIVATE doctest_main)
if(MINGW)
  # As a DLL, the standard library would not see the tests' `operator new`.
  target_link_options(adapter_tests PRIVATE -static-libstdc++)
endif()
add_test(NAME adapter COMMAND adapter_tests)

add_program(thread_tests threads_test.cpp)
target_link_libraries(thread_tests PRIVATE doctest_main Threads::Threads)
add_test(NAME threads COMMAND thread_tests)
set_tests_properties(threads PROPERTIES LABELS threads)

# The whole interface, in each version of C++. The oldest is also built without exceptions or RTTI.
# A cross build tests the platform, and is spared the versions between.
set(standards 11 14 17 20 23)
if(CMAKE_CROSSCOMPILING)
  set(standards 17)
endif()
foreach(standard ${standards})
  add_program(synopsis_cpp${standard} synopsis.cpp)
  set_target_properties(synopsis_cpp${standard} PROPERTIES CXX_STANDARD ${standard})
  add_test(NAME synopsis_cpp${standard} COMMAND synopsis_cpp${standard})
endforeach()
if(NOT MSVC)
  # Some warnings come only from the optimiser.
  target_compile_options(synopsis_cpp17 PRIVATE -O2)
endif()
add_program(synopsis_bare synopsis.cpp)
set_target_properties(synopsis_bare PROPERTIES CXX_STANDARD 11)
target_compile_options(synopsis_bare PRIVATE ${bare_options})
add_test(NAME synopsis_bare COMMAND synopsis_bare)

# Code that must be refused with a clear message. Deleted overloads are held in synopsis.cpp.
function(add_refusal name standard message source)
  set(file "${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp")
  file(GENERATE OUTPUT "${file}" CONTENT "${source}")
  add_library(${name} OBJECT EXCLUDE_FROM_ALL "${file}")
  target_link_libraries(${name} PRIVATE stdrex::stdrex)
  set_target_properties(${name} PROPERTIES CXX_STANDARD ${standard} EXPORT_COMPILE_COMMANDS OFF)
  add_test(NAME ${name}
    COMMAND ${CMAKE_COMMAND} --build "${CMAKE_BINARY_DIR}" --target ${name} --config $<CONFIG>)
  set_tests_properties(${name} PROPERTIES
    PASS_REGULAR_EXPRESSION "${message}"
    RESOURCE_LOCK build_tree)
endfunction()

add_refusal(refuses_ecma_before_cpp17 14 "needs C\\+\\+17" "#include <stdrex/ecma.hpp>\n")
add_refusal(refuses_64_bit_characters 17 "1, 2 or 4 bytes wide"
  "#include <stdrex/regex.hpp>\nauto size = sizeof(stdrex::basic_regex<long long>);\n")
