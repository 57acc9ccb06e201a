# shellcheck shell=bash
# Finds out which tools are missing. On Debian it installs them; elsewhere it names them.

# shellcheck source=scripts/lib/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

has_header() {
  local header=$1
  shift
  "${@:-c++}" -xc++ -E - <<<"#include <$header>" >/dev/null 2>&1
}

has_locale() {
  [[ $(env "LC_ALL=$1" locale charmap 2>/dev/null) == "${1#*.}" ]]
}

has_clang_file() {
  [[ -e $("clang$llvm" "-print-file-name=$1" 2>/dev/null) ]]
}

has_libclang() {
  local folder
  folder=$("clang$llvm" -print-resource-dir 2>/dev/null) || return
  compgen -G "$folder/../../libclang.*" >/dev/null
}

# Whether the system has what a Debian package would bring.
is_provided() {
  case $1 in
    g++) has c++ && has cc ;;
    binutils) has nm && has readelf && has strip ;;
    ninja-build) has ninja ;;
    dpkg-dev) has dpkg-shlibdeps ;;
    util-linux) has flock ;;
    python3-venv) python3 -c 'import ensurepip' 2>/dev/null ;;
    locales-all) has_locale en_US.UTF-8 && has_locale de_DE.ISO-8859-1 ;;
    clang-19 | clang-format-19 | clang-tidy-19) has "${1%-19}$llvm" ;;
    libclang-19-dev) has_libclang ;;
    libclang-rt-19-dev) has_clang_file include/sanitizer/tsan_interface.h ;;
    libc++-19-dev) has_header __config "clang++$llvm" -stdlib=libc++ ;;
    libc++abi-19-dev) has_header __cxxabi_config.h "clang++$llvm" -stdlib=libc++ ;;
    doctest-dev) has_header doctest/doctest.h ;;
    libcxxopts-dev) has_header cxxopts.hpp ;;
    catch2) has_header catch2/catch.hpp ;;
    libpcre2-dev) pkg-config --exists libpcre2-8 2>/dev/null ;;
    libre2-dev) has_header re2/re2.h ;;
    libboost1.81-dev) has_header boost/regex/v5/regbase.hpp ;;
    qemu-user) has qemu-aarch64 && has qemu-arm && has qemu-x86_64 ;;
    g++-aarch64-linux-gnu) has aarch64-linux-gnu-g++ ;;
    gcc-arm-linux-gnueabihf) has arm-linux-gnueabihf-gcc ;;
    libc6-dev-armhf-cross) [[ -e /usr/arm-linux-gnueabihf/lib/crt1.o ]] ;;
    g++-mingw-w64-x86-64-posix) has x86_64-w64-mingw32-g++-posix ;;
    wine64) wine --version >/dev/null 2>&1 ;;
    lib*) [[ $(dpkg-query --show --showformat='${Status}' "$1" 2>/dev/null) == *' installed'* ]] ;;
    *) has "$1" ;;
  esac
}

is_debian() {
  grep -qsx 'ID=debian' /etc/os-release && has apt-get
}

as_root() {
  if ((EUID == 0)); then
    "$@"
  else
    sudo "$@"
  fi
}

# Takes the names of Debian packages.
need_packages() {
  local package missing=()
  for package in $(printf '%s\n' "$@" | sort -u); do
    is_provided "$package" || missing+=("$package")
  done
  if ((${#missing[@]} == 0)); then
    return
  fi
  is_debian || fail "please install these, or your system's equivalents: ${missing[*]}"
  ((EUID == 0)) || has sudo || fail "please run as root: apt-get install ${missing[*]}"

  say "Installing with apt-get: ${missing[*]}"
  # One unreachable source fails the update, though the others may have all that is needed.
  quietly as_root apt-get update || true
  quietly as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install --yes --no-install-recommends "${missing[@]}" ||
    fail "could not install: ${missing[*]}"
}

need_rust() {
  has cargo || fail "please install Rust (https://rustup.rs): cargo was not found"
}

# Takes a cargo subcommand and the rustup component that brings it.
need_rust_component() {
  if ! cargo "$1" --version >/dev/null 2>&1; then
    has rustup || fail "please install $2"
    say "Installing with rustup: $2"
    quietly rustup component add "$2"
  fi
}

# Debian 12 has neither ruff nor the oldest CMake that we support, so they come from PyPI.
need_python_tools() {
  local wanted=$root/scripts/requirements.txt installed=$python_tools/requirements.txt
  if ! cmp -s "$wanted" "$installed"; then
    say "Installing with pip into $python_tools: $(xargs <"$wanted")"
    quietly python3 -m venv "$python_tools"
    quietly "$python_tools/bin/pip" install --requirement "$wanted"
    cp "$wanted" "$installed"
  fi
}
