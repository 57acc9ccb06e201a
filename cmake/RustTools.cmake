# Finds cargo and rustc, and sets:
#
#   stdrex_rust_target         the triple to build for
#   STDREX_SYSTEM_LIBRARIES    what the static library needs

set(STDREX_CARGO_TARGET "$ENV{CARGO_BUILD_TARGET}" CACHE STRING
  "The Rust target triple, when it is not the host's")
if(CMAKE_CROSSCOMPILING AND NOT STDREX_CARGO_TARGET)
  message(FATAL_ERROR "To cross-compile stdrex, set STDREX_CARGO_TARGET to the Rust target triple, "
                      "such as aarch64-unknown-linux-gnu, or use a file of cmake/toolchains.")
endif()

# rustup's folder is often missing from PATH in IDEs and CI jobs.
find_program(STDREX_CARGO cargo
  PATHS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin" "$ENV{USERPROFILE}/.cargo/bin"
  NO_CMAKE_FIND_ROOT_PATH
  DOC "The cargo program")
if(NOT STDREX_CARGO)
  message(FATAL_ERROR "Building stdrex needs cargo, which is neither on PATH nor in ~/.cargo/bin. "
                      "Install Rust (https://rustup.rs), or set STDREX_CARGO to the program.")
endif()

cmake_path(GET STDREX_CARGO PARENT_PATH cargo_folder)
find_program(STDREX_RUSTC rustc
  HINTS "${cargo_folder}" NO_CMAKE_FIND_ROOT_PATH REQUIRED DOC "The rustc program")
mark_as_advanced(STDREX_CARGO STDREX_RUSTC)

# Runs rustc where cargo will run, so that rustup picks the same toolchain, and gives all it prints.
function(_stdrex_ask_rustc result)
  execute_process(COMMAND "${STDREX_RUSTC}" ${ARGN}
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    RESULT_VARIABLE status OUTPUT_VARIABLE output ERROR_VARIABLE output)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "${STDREX_RUSTC} failed (${status}):\n${output}")
  endif()
  set(${result} "${output}" PARENT_SCOPE)
endfunction()

# An old cargo stumbles over the manifest's edition before it reads the version that is needed.
function(_stdrex_check_rust_version)
  file(STRINGS "${PROJECT_SOURCE_DIR}/Cargo.toml" needed REGEX "^rust-version = ")
  string(REGEX MATCH "[0-9.]+" needed "${needed}")
  _stdrex_ask_rustc(banner --version)
  string(REGEX MATCH "rustc ([0-9.]+)" banner "${banner}")
  if(CMAKE_MATCH_1 VERSION_LESS needed)
    message(FATAL_ERROR "stdrex needs Rust ${needed} or later, but ${STDREX_RUSTC} is "
                        "${CMAKE_MATCH_1}. Run `rustup update`, or set STDREX_CARGO and "
                        "STDREX_RUSTC to a newer toolchain.")
  endif()
endfunction()

function(_stdrex_rust_target result)
  set(target "${STDREX_CARGO_TARGET}")
  if(NOT target)
    _stdrex_ask_rustc(banner --version --verbose)
    string(REGEX MATCH "host: ([^\r\n]+)" line "${banner}")
    set(target "${CMAKE_MATCH_1}")
  endif()
  set(${result} "${target}" PARENT_SCOPE)
endfunction()

# Builds an empty crate when the target has no ready-made standard library. Under -Zbuild-std,
# cargo makes one.
function(_stdrex_probe_with_cargo result probe)
  file(WRITE "${probe}/Cargo.toml"
    "[package]\nname = 'empty'\nedition = '2024'\n[lib]\npath = 'empty.rs'\n[workspace]\n")
  set(flags "${STDREX_CARGO_FLAGS}")
  list(FILTER flags EXCLUDE REGEX "^--(locked|frozen|features=.*)$")
  execute_process(
    COMMAND "${CMAKE_COMMAND}" -E env "RUSTC=${STDREX_RUSTC}" "${STDREX_CARGO}" rustc
      "--manifest-path=${probe}/Cargo.toml" "--target-dir=${probe}/target" ${flags} ${ARGN}
      -- --print=native-static-libs
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    RESULT_VARIABLE status OUTPUT_VARIABLE output ERROR_VARIABLE output)
  if(NOT status EQUAL 0)
    message(FATAL_ERROR "Rust has no standard library for ${stdrex_rust_target}. Run `rustup "
                        "target add ${stdrex_rust_target}`, or put -Zbuild-std in "
                        "STDREX_CARGO_FLAGS. Cargo said:\n${output}")
  endif()
  set(${result} "${output}" PARENT_SCOPE)
endfunction()

# They are those of Rust's standard library, so an empty crate tells them before anything is built.
function(_stdrex_system_libraries result)
  set(probe "${PROJECT_BINARY_DIR}/rustc-probe")
  file(WRITE "${probe}/empty.rs" "")
  set(options "--target=${stdrex_rust_target}" --color=never --crate-type=staticlib)
  execute_process(
    COMMAND "${STDREX_RUSTC}" ${options} --print=native-static-libs --out-dir "${probe}"
      "${probe}/empty.rs"
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    RESULT_VARIABLE status OUTPUT_VARIABLE notes ERROR_VARIABLE notes)
  if(status EQUAL 0)
    file(REMOVE_RECURSE "${probe}")
  else()
    _stdrex_probe_with_cargo(notes "${probe}" ${options})
  endif()

  string(REGEX MATCH "native-static-libs: ([^\r\n]*)" line "${notes}")
  string(REPLACE " " ";" libraries "${CMAKE_MATCH_1}")
  # The consumer's compiler adds the C runtime and the unwinder, in the form (static or shared,
  # debug or release) that the consumer chose.
  list(FILTER libraries EXCLUDE REGEX "^(-lc|-lgcc_s|-lSystem|/defaultlib:.*|msvcrt.lib)$")
  list(REMOVE_DUPLICATES libraries)
  set(${result} "${libraries}" PARENT_SCOPE)
endfunction()

_stdrex_check_rust_version()
_stdrex_rust_target(stdrex_rust_target)
_stdrex_system_libraries(STDREX_SYSTEM_LIBRARIES)
