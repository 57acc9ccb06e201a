# The target `stdrex_libraries`: runs cargo, then lays the libraries out in ${stdrex_stage} under
# the names that they are installed with.

set(STDREX_CARGO_PROFILE release CACHE STRING "The cargo profile, whatever the CMake build type")
set(STDREX_CARGO_FLAGS "" CACHE STRING "A list of further arguments to cargo, such as --offline")
set(STDREX_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")

set(stdrex_stage "${PROJECT_BINARY_DIR}/lib")

function(_stdrex_cargo_command result)
  set(features "")
  if(STDREX_UNICODE)
    list(APPEND features --features=unicode)
  endif()
  if(STDREX_SIMD)
    list(APPEND features --features=simd)
  endif()

  # The host is named too, or cargo's own settings could move the output.
  set(target "--target=${stdrex_rust_target}")
  if(CMAKE_CROSSCOMPILING AND NOT MSVC)
    list(APPEND target "--config=target.${stdrex_rust_target}.linker='${CMAKE_C_COMPILER}'")
  endif()

  # make does not share its job server with a custom command, and cargo warns if it is told of one.
  # The rlib is left out because cargo skips link-time optimisation when it builds one.
  set(${result}
    "${CMAKE_COMMAND}" -E env --unset=MAKEFLAGS --unset=MFLAGS "RUSTC=${STDREX_RUSTC}"
    "${STDREX_CARGO}" rustc --locked --lib --crate-type=cdylib,staticlib
    "--profile=${STDREX_CARGO_PROFILE}" "--target-dir=${STDREX_CARGO_TARGET_DIR}"
    --no-default-features ${features} ${target} ${STDREX_CARGO_FLAGS}
    PARENT_SCOPE)
endfunction()

function(_stdrex_cargo_output_folder result)
  string(REGEX REPLACE "^dev$" "debug" profile_folder "${STDREX_CARGO_PROFILE}")
  cmake_path(APPEND STDREX_CARGO_TARGET_DIR "${stdrex_rust_target}" "${profile_folder}"
    OUTPUT_VARIABLE folder)
  set(${result} "${folder}" PARENT_SCOPE)
endfunction()

function(_stdrex_stage_shared_commands result built)
  set(commands COMMAND "${CMAKE_COMMAND}" -E copy
    "${built}/${stdrex_cargo_shared_file}" "${stdrex_stage}/${stdrex_shared_file}")
  if(WIN32)
    list(APPEND commands COMMAND "${CMAKE_COMMAND}" -E copy
      "${built}/${stdrex_link_file}" "${stdrex_stage}")
  else()
    list(APPEND commands
      COMMAND "${CMAKE_COMMAND}" -E create_symlink
        "${stdrex_shared_file}" "${stdrex_stage}/${stdrex_loader_file}"
      COMMAND "${CMAKE_COMMAND}" -E create_symlink
        "${stdrex_loader_file}" "${stdrex_stage}/${stdrex_link_file}")
  endif()
  set(${result} "${commands}" PARENT_SCOPE)
endfunction()

function(_stdrex_stage_static_commands result built)
  set(input "${built}/${stdrex_static_file}")
  set(output "${stdrex_stage}/${stdrex_static_file}")
  if(NOT CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
    set(${result} COMMAND "${CMAKE_COMMAND}" -E copy "${input}" "${output}" PARENT_SCOPE)
    return()
  endif()

  # GNU ld is preferred to the project's linker: gold and older lld cannot dissolve section groups.
  execute_process(COMMAND "${CMAKE_C_COMPILER}" -print-prog-name=ld.bfd
    OUTPUT_VARIABLE gnu_linker OUTPUT_STRIP_TRAILING_WHITESPACE)
  find_program(STDREX_PARTIAL_LINKER NAMES "${gnu_linker}" "${CMAKE_LINKER}"
    NO_CMAKE_FIND_ROOT_PATH REQUIRED DOC "The linker that makes the static library one object")
  mark_as_advanced(STDREX_PARTIAL_LINKER)

  set(${result} COMMAND "${CMAKE_COMMAND}"
    "-DINPUT=${input}" "-DOUTPUT=${output}" "-DSHARED=${stdrex_stage}/${stdrex_shared_file}"
    "-DLINKER=${STDREX_PARTIAL_LINKER}" "-DNM=${CMAKE_NM}" "-DOBJCOPY=${CMAKE_OBJCOPY}"
    "-DAR=${CMAKE_AR}" "-DPROFILE=${STDREX_CARGO_PROFILE}"
    -P "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/IsolateArchive.cmake"
    PARENT_SCOPE)
endfunction()

function(_stdrex_add_libraries_target)
  _stdrex_cargo_command(cargo)
  _stdrex_cargo_output_folder(built)
  _stdrex_stage_shared_commands(stage_shared "${built}")
  _stdrex_stage_static_commands(stage_static "${built}")

  file(GLOB_RECURSE sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/src/*")
  set(outputs
    ${stdrex_shared_file} ${stdrex_loader_file} ${stdrex_link_file} ${stdrex_static_file})
  list(REMOVE_DUPLICATES outputs)
  list(TRANSFORM outputs PREPEND "${stdrex_stage}/")

  add_custom_command(OUTPUT ${outputs}
    COMMAND ${cargo}
    COMMAND "${CMAKE_COMMAND}" -E make_directory "${stdrex_stage}"
    ${stage_shared}
    ${stage_static}
    DEPENDS ${sources} Cargo.toml Cargo.lock build.rs cmake/IsolateArchive.cmake
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    COMMENT "Building stdrex with cargo"
    USES_TERMINAL VERBATIM)
  add_custom_target(stdrex_libraries ALL DEPENDS ${outputs})
endfunction()

_stdrex_add_libraries_target()
