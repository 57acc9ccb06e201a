# shellcheck shell=bash disable=SC2034 # The variables are for the scripts that source this file.
# Folders and helpers that every script shares.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build=$root/build

# scripts/build builds the library in the first folder and installs it into the second.
library_build=$build/library
prefix=$build/prefix

# scripts/test installs the linters for Python and the oldest supported CMake here.
python_tools=$build/python-tools

# Every CMake build of this checkout shares one cargo folder, so the library is optimised only once.
cargo_folder=$build/cargo
share_cargo_folder=-DSTDREX_CARGO_TARGET_DIR=$cargo_folder

jobs=${JOBS:-$(getconf _NPROCESSORS_ONLN)}
export CARGO_BUILD_JOBS=$jobs CMAKE_BUILD_PARALLEL_LEVEL=$jobs CTEST_PARALLEL_LEVEL=$jobs
export PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin

# Debian names LLVM's tools by version. Elsewhere, set LLVM_SUFFIX to nothing.
llvm=${LLVM_SUFFIX--19}

say() {
  printf '%s\n' "$*" >&2
}

fail() {
  say "${0##*/}: $*"
  exit 1
}

has() {
  command -v "$1" >/dev/null
}

# Runs a command, and shows what it printed only if it fails.
quietly() {
  local output status=0
  output=$("$@" 2>&1) || status=$?
  if ((status != 0)); then
    say "$output"
  fi
  return "$status"
}
