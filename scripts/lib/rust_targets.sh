# shellcheck shell=bash
# Finds a rustc that can build for another platform: the usual one if it has the target, and
# otherwise Debian's rustc-web. That is unpacked and not installed, so it displaces nothing.

# shellcheck source=scripts/lib/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/setup.sh"

debian_rust=$build/debian-rust
debian_rustc=$debian_rust/rustc

# Debian's name for each target whose standard library it packages.
declare -A debian_architecture=(
  [aarch64-unknown-linux-gnu]=arm64
  [armv7-unknown-linux-gnueabihf]=armhf
)

# can_target RUSTC TRIPLE
can_target() {
  local folder
  folder=$("$1" --print target-libdir --target "$2" 2>/dev/null) || return
  compgen -G "$folder/libstd-*.rlib" >/dev/null
}

# Prints the rustc for a triple, once need_rust_target has made sure of one.
rustc_for() {
  if can_target rustc "$1"; then
    command -v rustc
  else
    echo "$debian_rustc"
  fi
}

need_rust_target() {
  local triple=$1
  if can_target rustc "$triple" || can_target "$debian_rustc" "$triple"; then
    return
  elif ! is_debian; then
    has rustup || fail "please install Rust's standard library for $triple"
    say "Installing with rustup: $triple"
    quietly rustup target add "$triple"
    return
  fi
  [[ -e $debian_rustc ]] || unpack_debian_rustc
  if [[ -v debian_architecture[$triple] ]]; then
    unpack_debian_packages "libstd-rust-web-dev:${debian_architecture[$triple]}"
  else
    unpack_debian_packages rust-web-src
    build_mingw_std "$triple"
  fi
}

# Runs apt-get or apt-cache on lists of its own, which have the other architectures too.
private_apt() {
  local architecture options=()
  for architecture in "$(dpkg --print-architecture)" "${debian_architecture[@]}"; do
    options+=(-o "APT::Architectures::=$architecture")
  done
  "$1" "${options[@]}" -o "Dir::State::Lists=$debian_rust/lists" \
    -o "Dir::Cache=$debian_rust/cache" -o "APT::Sandbox::User=$(id -un)" -o Acquire::Retries=3 \
    "${@:2}"
}

# dependency_of PACKAGE PATTERN
dependency_of() {
  private_apt apt-cache depends "$1" | sed -n "s/^ *Depends: \($2\)\$/\1/p"
}

unpack_debian_packages() {
  say "Unpacking into $debian_rust: $*"
  local downloads=$debian_rust/downloads file
  rm -rf "$downloads"
  mkdir "$downloads"
  (cd "$downloads" && quietly private_apt apt-get download "$@") || fail "could not download: $*"
  for file in "$downloads"/*.deb; do
    dpkg-deb --extract "$file" "$debian_rust"
  done
  rm -r "$downloads"
}

unpack_debian_rustc() {
  # These are for its LLVM.
  need_packages libedit2 libffi8 libxml2 libz3-4
  mkdir -p "$debian_rust"/{lists/partial,cache}
  # One unreachable source fails the update, though the others may have all that is needed.
  quietly private_apt apt-get update || true
  local runtime libraries
  runtime=$(dependency_of libstd-rust-web-dev 'libstd-rust-web-[0-9.]*')
  unpack_debian_packages rustc-web libstd-rust-web-dev "$runtime" \
    "$(dependency_of "$runtime" 'libllvm[0-9]*')"
  libraries=$debian_rust/usr/lib/$(cc -print-multiarch)
  printf '#!/usr/bin/env bash\nLD_LIBRARY_PATH=%q exec %q "$@"\n' \
    "$libraries" "$debian_rust/usr/bin/rustc" >"$debian_rustc"
  chmod +x "$debian_rustc"
}

# Debian has only the source of this one. Cargo builds it for an empty crate, and the result goes
# where rustc looks for it.
build_mingw_std() (
  say "Building Rust's standard library for $1"
  local source=$debian_rust/usr/lib/rustlib/src/rust/library crate=$debian_rust/empty name
  local staged=$crate/lib destination=$debian_rust/usr/lib/rustlib/$1
  export RUSTC=$debian_rustc RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Copt-level=1 -Cembed-bitcode=yes"
  rm -rf "$crate" "$destination"
  mkdir -p "$crate/src" "$staged" "$destination"
  cd "$crate" || exit
  touch src/lib.rs
  printf '[package]\nname = "empty"\nedition = "2024"\n[workspace]\n' >Cargo.toml
  quietly cargo build --release --target "$1" --target-dir target -Zbuild-std=std,panic_abort,test \
    --config "source.crates-io.replace-with='debian'" \
    --config "source.debian.directory='$source/vendor'"
  find "target/$1" \( -name '*.rlib' -o -name '*.rmeta' \) ! -name 'libempty*' \
    -exec cp {} "$staged" \;
  for name in rsbegin rsend; do
    "$RUSTC" --target "$1" --emit=obj -o "$staged/$name.o" "$source/rtstartup/$name.rs"
  done
  mv "$staged" "$destination"
  rm -r "$crate"
)
