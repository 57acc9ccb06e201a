# shellcheck shell=bash
# The stages of `scripts/test platforms`, which build for other systems and run under emulators.

# shellcheck source=scripts/lib/stages.sh
source "$(dirname "${BASH_SOURCE[0]}")/stages.sh"
# shellcheck source=scripts/lib/rust_targets.sh
source "$(dirname "${BASH_SOURCE[0]}")/rust_targets.sh"

platforms=()
declare -A platform_triple

# platform NAME TRIPLE PURPOSE [DEBIAN_PACKAGE...] announces the function stage_NAME.
# shellcheck disable=SC2034 # scripts/test reads the tables.
platform() {
  platforms+=("$1")
  platform_triple[$1]=$2
  stage_purpose[$1]=$3
  stage_packages[$1]=${*:4}
}

# Sets what the functions below work with. It takes the platform, its C compiler, and the command
# that runs its programs.
enter_platform() {
  triple=${platform_triple[$1]} folder=$work/$1 compiler=$2 emulator=("${@:3}")
  RUSTC=$(rustc_for "$triple")
  export RUSTC
  mkdir -p "$folder"
}

# cargo_for_platform COMMAND [ARGUMENT...]
cargo_for_platform() {
  local variable=CARGO_TARGET_${triple//-/_}
  env "${variable^^}_LINKER=$compiler" "${variable^^}_RUNNER=${emulator[*]}" \
    RUSTFLAGS="--cfg emulated" STDREX_TUNINGS=default,warm,dfa \
    cargo "$1" --locked --quiet --profile emulated --target "$triple" --target-dir "$folder/cargo" \
    "${@:2}"
}

# Runs the tests of tests/platforms whose names hold an argument, and fails if there are none.
rust_tests() {
  cargo_for_platform test --test platforms -- "$@" | tee "$folder/cargo-test.log"
  ! grep -q '^running 0 tests' "$folder/cargo-test.log"
}

# Runs cpp-tests/, built with a file of cmake/toolchains. The library takes as long to compile as
# they do, so CMake is given the one that the Rust tests use, and a cargo that does nothing.
cross_cpp_tests() {
  cargo_for_platform build --lib --test platforms
  quietly cmake -S . -B "$folder/cmake" --toolchain "$root/cmake/toolchains/$1.cmake" \
    "-DSTDREX_CARGO=$(type -P true)" "-DSTDREX_CARGO_TARGET_DIR=$folder/cargo" \
    "-DSTDREX_RUSTC=$RUSTC" -DSTDREX_CARGO_PROFILE=emulated -DSTDREX_BUILD_TESTS=ON
  quietly cmake --build "$folder/cmake"
  ctest --test-dir "$folder/cmake" --output-on-failure --no-tests=error --timeout 300
}

# The programs of tests/c_abi that need no POSIX, each with the bits of its units.
portable_c_tests=(operations:{8,16,32} sets:{8,32} arguments:16 traits:{8,32})

# c_tests LIBRARY TEST...
c_tests() {
  local test version
  version=$(sed -n 's/^version = //p' Cargo.toml)
  for test in "${@:2}"; do
    "$compiler" -std=c99 -Wall -Wextra -Wpedantic -Werror -Iinclude "-DVERSION=$version" \
      "-DUNIT=uint${test#*:}_t" "tests/c_abi/${test%:*}.c" "$1" -pthread -lm \
      -o "$folder/c_test.exe"
    "${emulator[@]}" "$folder/c_test.exe"
    echo "tests/c_abi/${test%:*}.c passed with ${test#*:}-bit units"
  done
}

# Gives Wine a prefix of its own, in which programs find the libraries that they need.
start_wine() {
  local name runtime=()
  for name in libstdc++-6.dll libwinpthread-1.dll; do
    runtime+=("$(dirname "$(realpath "$("$compiler" "-print-file-name=$name")")")")
  done
  "$compiler" -shared tests/platforms/process_prng.c -ladvapi32 -o "$folder/bcryptprimitives.dll"
  WINEPATH=$(printf 'Z:%s;' "$folder" "$folder/cmake/lib" "${runtime[@]}")
  # Without the overrides it offers to download .NET and a browser, and debugs a crash for ever.
  export WINEPATH WINEPREFIX=$folder/wine WINEDEBUG=-all \
    WINEDLLOVERRIDES='mscoree,mshtml,winedbg.exe,winemenubuilder.exe='
  unset DISPLAY WAYLAND_DISPLAY
  mkdir -p "$WINEPREFIX"
  # Otherwise its services would start anew for a test, and hold that test's output open.
  trap 'wineserver --kill' EXIT
  wineserver --persistent
  wine wineboot --init >"$folder/wineboot.log" 2>&1
}

platform windows x86_64-pc-windows-gnu \
  "MinGW under Wine: the recorded cases, and the C and C++ tests" \
  cmake make doctest-dev g++-mingw-w64-x86-64-posix wine wine64
stage_windows() {
  enter_platform windows x86_64-w64-mingw32-gcc-posix wine
  start_wine
  cross_cpp_tests mingw-w64
  c_tests "$folder/cmake/lib/libstdrex.dll.a" "${portable_c_tests[@]}"
  rust_tests replay
}

platform arm64 aarch64-unknown-linux-gnu \
  "64-bit ARM under qemu: the same, and the NEON kernels and shortcuts" \
  "${cpp_test_packages[@]}" g++-aarch64-linux-gnu qemu-user
stage_arm64() {
  enter_platform arm64 aarch64-linux-gnu-gcc qemu-aarch64 -L /usr/aarch64-linux-gnu
  cross_cpp_tests arm64-linux
  c_tests "$folder/cmake/lib/libstdrex.a" "${portable_c_tests[@]}" thread_exit:16
  rust_tests vector:: replay:: each_shortcut
}

platform arm32 armv7-unknown-linux-gnueabihf "32-bit ARM under qemu: the recorded cases" \
  gcc-arm-linux-gnueabihf libc6-dev-armhf-cross qemu-user locales-all
stage_arm32() {
  enter_platform arm32 arm-linux-gnueabihf-gcc qemu-arm -L /usr/arm-linux-gnueabihf
  rust_tests replay
}

platform ssse3 x86_64-unknown-linux-gnu \
  "x86-64 without AVX2 or SSE4, under qemu: the recorded cases and the shortcuts" \
  qemu-user locales-all
stage_ssse3() {
  enter_platform ssse3 cc qemu-x86_64 -cpu core2duo
  STDREX_WITHOUT_AVX2=1 rust_tests replay:: each_shortcut
}
