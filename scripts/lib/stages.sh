# shellcheck shell=bash
# The stages of scripts/test. They start in the order in which they stand here: the long ones
# first, so that the short ones even out the end. Each runs in the root of the checkout.

# shellcheck source=scripts/lib/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/setup.sh"

work=$build/test
stages=()
declare -A stage_purpose stage_packages

# stage NAME PURPOSE [DEBIAN_PACKAGE...] announces the function stage_NAME.
# shellcheck disable=SC2034 # scripts/test reads the tables.
stage() {
  stages+=("$1")
  stage_purpose[$1]=$2
  stage_packages[$1]=${*:3}
}

library_packages=(cmake make)
cpp_test_packages=("${library_packages[@]}" doctest-dev locales-all)
libcxx_packages=(clang-19 libc++-19-dev libc++abi-19-dev)
bindgen_packages=(clang-19 libclang-19-dev)
peer_packages=(pkg-config libpcre2-dev libre2-dev libboost1.81-dev)

# Prints the project's files that match the patterns, committed or not.
files() {
  git ls-files --cached --others --exclude-standard -- "$@" | sort -u | while read -r file; do
    if [[ -e $file ]]; then
      echo "$file"
    fi
  done
}

# Prints the scripts whose first line names the interpreter.
scripts_for() {
  files | xargs awk "FNR == 1 && /^#!.*$1/ { print FILENAME } { nextfile }"
}

# The first stage that needs the library builds it, while any other waits.
need_library() {
  flock "$work/library.lock" scripts/build
}

# cpp_tests FOLDER TARGET LABEL [CMAKE_ARGUMENT...]
cpp_tests() {
  local folder=$work/$1 target=$2 label=$3
  shift 3
  quietly cmake -S . -B "$folder" "$share_cargo_folder" -DSTDREX_BUILD_TESTS=ON "$@"
  quietly cmake --build "$folder" --target "$target"
  ctest --test-dir "$folder" --output-on-failure --no-tests=error ${label:+-L "$label"}
}

# Checks the files named on standard input, as compiled with the given flags.
tidy() {
  xargs -P "$jobs" -I{} "clang-tidy$llvm" --quiet {} -- -Iinclude -Wall -Wextra -Wpedantic "$@"
}

stage rust "cargo test: unit, integration and documentation tests, and the C header" \
  "${bindgen_packages[@]}" locales-all
stage_rust() {
  cargo test --locked --quiet --no-fail-fast
}

stage cpp-asan "cpp-tests/ with g++ and libstdc++, under ASan and UBSan" "${cpp_test_packages[@]}"
stage_cpp_asan() {
  need_library
  cpp_tests asan all "" -DCMAKE_CXX_COMPILER=g++ \
    "-DCMAKE_CXX_FLAGS=-g1 -fsanitize=address,undefined -fno-sanitize-recover=all"
}

stage cpp-libcxx "cpp-tests/ with clang and libc++" \
  "${cpp_test_packages[@]}" "${libcxx_packages[@]}"
stage_cpp_libcxx() {
  need_library
  cpp_tests libcxx all "" "-DCMAKE_CXX_COMPILER=clang++$llvm" -DCMAKE_CXX_FLAGS=-stdlib=libc++
}

stage packaging "each way of consuming the library, from outside the checkout" \
  "${library_packages[@]}" ninja-build binutils pkg-config dpkg-dev file python3 python3-venv
stage_packaging() {
  need_library
  tests/packaging/run
}

stage as-std "stdrex::as_std on both standard libraries, and under cxxopts and Catch2" \
  "${library_packages[@]}" "${libcxx_packages[@]}" libcxxopts-dev catch2 locales-all \
  libclang-rt-19-dev
stage_as_std() {
  need_library
  tests/as_std/run
}

stage clang-tidy "clang-tidy on the C and C++ code" "${cpp_test_packages[@]}" clang-19 \
  clang-tidy-19 libcxxopts-dev catch2 "${peer_packages[@]}" python3
stage_clang_tidy() {
  local rure
  rure=$(cd benches && python3 -c 'from harness import engines; print(engines.rure_headers())')
  files '*.c' | tidy -std=c99
  files '*.cpp' ':!tests/as_std' | tidy -std=c++20 -isystem "$rure"
  files 'tests/as_std/*.cpp' | tidy -std=c++20 -Iinclude/stdrex/as_std
}

stage cpp-tsan "the tests of cpp-tests/ that use threads, under TSan" \
  "${cpp_test_packages[@]}" clang-19 libclang-rt-19-dev
stage_cpp_tsan() {
  # The Rust code is instrumented too: TSan would otherwise see neither its races nor its locks.
  # The flags are unstable, and RUSTC_BOOTSTRAP opens them to a stable toolchain. Naming the
  # target keeps them from the build scripts.
  export RUSTC_BOOTSTRAP=1 CARGO_PROFILE_DEV_OPT_LEVEL=1 CARGO_PROFILE_DEV_DEBUG=line-tables-only
  export RUSTFLAGS="-Zsanitizer=thread -Zexternal-clangrt -Cunsafe-allow-abi-mismatch=sanitizer"
  cpp_tests tsan thread_tests threads \
    "-DCMAKE_CXX_COMPILER=clang++$llvm" "-DCMAKE_CXX_FLAGS=-g1 -fsanitize=thread" \
    -DSTDREX_CARGO_PROFILE=dev "-DSTDREX_CARGO_TARGET=$(rustc --print host-tuple)" \
    "-DSTDREX_CARGO_TARGET_DIR=$work/tsan/cargo"
}

stage docs "the examples in README.md and docs/" "${library_packages[@]}" python3 locales-all
stage_docs() {
  need_library
  local pages
  mapfile -t pages < <(files README.md 'docs/*.md')
  tests/docs/check_examples.py --prefix "$prefix" --cargo-folder "$cargo_folder" --jobs "$jobs" \
    "${pages[@]}"
}

stage examples "scripts/demo and the programs of examples/" "${library_packages[@]}"
stage_examples() {
  need_library
  tests/examples/run
}

stage benches "the benchmark gives agreeing answers and a report; nothing is judged by its time" \
  "${library_packages[@]}" "${peer_packages[@]}" python3
stage_benches() {
  need_library
  benches/run --prefix "$prefix" --output "$work/bench" --peers pcre2-jit --only access-log
  benches/run --prefix "$prefix" --output "$work/bench" --peers pcre2-jit --operation first \
    --patterns benches/patterns.txt --file README.md
}

stage clippy "clippy, with and without the default features, and on fuzz/" "${bindgen_packages[@]}"
stage_clippy() {
  export CARGO_TARGET_DIR=$work/lint
  local clippy=(cargo clippy --locked --quiet)
  "${clippy[@]}" --all-targets --test platforms -- -D warnings
  "${clippy[@]}" --all-targets --no-default-features -- -D warnings
  # The tests turn the feature `testing` on; this is the library as users get it.
  "${clippy[@]}" --lib -- -D warnings
  "${clippy[@]}" --lib --no-default-features -- -D warnings
  "${clippy[@]}" --all-targets --manifest-path fuzz/Cargo.toml -- -D warnings
}

stage rustdoc "the Rust documentation builds without a warning"
stage_rustdoc() {
  export CARGO_TARGET_DIR=$work/lint RUSTDOCFLAGS="-D warnings"
  cargo doc --locked --quiet --no-deps --document-private-items
}

stage python "ruff and mypy" python3 python3-venv
stage_python() {
  local sources
  mapfile -t sources < <(files '*.py' && scripts_for python)
  mapfile -t sources < <(printf '%s\n' "${sources[@]}" | sort -u)
  "$python_tools/bin/ruff" check --no-cache "${sources[@]}"
  "$python_tools/bin/ruff" format --no-cache --diff "${sources[@]}"
  "$python_tools/bin/mypy" --strict --scripts-are-modules --cache-dir "$work/mypy" "${sources[@]}"
}

stage shellcheck "shellcheck" shellcheck
stage_shellcheck() {
  { files '*.sh' && scripts_for bash; } | xargs shellcheck --external-sources
}

stage rustfmt "the layout of the Rust code"
stage_rustfmt() {
  # rustfmt follows `mod` lines from these, and so honours the marks on generated modules.
  files build.rs src/lib.rs 'tests/*.rs' 'fuzz/*.rs' 'benches/*.rs' 'examples/*.rs' |
    xargs rustfmt --check --edition 2024
}

stage clang-format "the layout of the C and C++ code, but for the generated header" clang-format-19
stage_clang_format() {
  files '*.c' '*.h' '*.cpp' '*.hpp' include/stdrex/as_std ':!include/stdrex/stdrex.h' |
    xargs "clang-format$llvm" --dry-run --Werror
}
