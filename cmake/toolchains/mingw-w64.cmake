# Windows on x86-64, with MinGW-w64. Programs run under Wine.

set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR AMD64)
# Debian has two variants, and only the one with POSIX threads has <thread> and <mutex>.
find_program(CMAKE_C_COMPILER NAMES x86_64-w64-mingw32-gcc-posix x86_64-w64-mingw32-gcc REQUIRED)
string(REPLACE mingw32-gcc mingw32-g++ CMAKE_CXX_COMPILER "${CMAKE_C_COMPILER}")
set(CMAKE_CROSSCOMPILING_EMULATOR wine)
set(STDREX_CARGO_TARGET x86_64-pc-windows-gnu CACHE STRING "The Rust target triple")
