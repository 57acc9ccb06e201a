# A script that rewrites cargo's ELF archive INPUT as OUTPUT, in which only the C API is global.
#
# Every Rust static library carries its own copy of Rust's standard library, and two of them clash
# on its symbols once either was built with link-time optimisation. So the archive is linked into
# one object, and everything in it that the library SHARED does not export is made local.
#
# LINKER, NM, OBJCOPY and AR name the tools, and PROFILE is the cargo profile.

cmake_minimum_required(VERSION 3.21...3.25)

execute_process(COMMAND "${NM}" --dynamic --defined-only "${SHARED}"
  OUTPUT_VARIABLE exports COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL "stdrex_[A-Za-z0-9_]+" roots "${exports}")
list(TRANSFORM roots PREPEND "--undefined=")

# cmake_path(REPLACE_FILENAME) crashes CMake 3.21.
cmake_path(GET OUTPUT PARENT_PATH folder)
cmake_path(APPEND folder stdrex.o OUTPUT_VARIABLE object)

# Section groups are dissolved because the final link keeps one group of each name. Ours holds the
# pointer to the unwinder's personality routine: without it the first panic would crash.
execute_process(
  COMMAND "${LINKER}" -r --force-group-allocation --gc-sections ${roots} -o "${object}" "${INPUT}"
  COMMAND_ERROR_IS_FATAL ANY)

# The embedded bitcode is of no use to a C linker, and one from an older LLVM rejects it.
set(removals --remove-section=.llvmbc --remove-section=.llvmcmd)
if(PROFILE STREQUAL "release")
  # Cargo drops the standard library's debug information from the shared library only.
  list(APPEND removals --strip-debug)
endif()
execute_process(
  COMMAND "${OBJCOPY}" --wildcard --keep-global-symbol=stdrex_* ${removals} "${object}"
  COMMAND_ERROR_IS_FATAL ANY)

file(REMOVE "${OUTPUT}")
execute_process(COMMAND "${AR}" rcsD "${OUTPUT}" "${object}" COMMAND_ERROR_IS_FATAL ANY)
file(REMOVE "${object}")
