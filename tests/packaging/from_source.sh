# shellcheck shell=bash disable=SC2154 # ./run sets the variables.
# The ways of consuming the sources.

# Commits the working tree, changes and all, to a new repository.
snapshot_into() {
  mkdir "$1"
  git -C "$root" ls-files -z --cached --others --exclude-standard |
    tar --directory "$root" --create --null --files-from - --ignore-failed-read |
    tar --directory "$1" --extract
  git -C "$1" init --quiet --initial-branch=main
  git -C "$1" add --all
  git -C "$1" -c user.name=test -c user.email= -c commit.gpgsign=false commit --quiet -m Snapshot
}

expect_plain_subproject() {
  cmake --install build --prefix installed
  [[ ! -e installed ]] || fail "a subproject installed: $(find installed -type f)"
  expect_within "$(ctest --test-dir build --show-only)" "Total Tests: 0"
  [[ ! -e build/CPackConfig.cmake ]] || fail "a subproject configured CPack"
}

# The checkout itself is used, so that cargo finds its optimised library already built.
check_add_subdirectory() {
  consume consumer -DSOURCE=subdirectory "-DLOCATION=$root" "$share_cargo_folder"
  expect_consumers_work
  expect_equal "$(build/with_as_std)" "$answer"
  expect_plain_subproject
}

check_add_subdirectory_from_c() {
  consume c_consumer "-DLOCATION=$root" "$share_cargo_folder" -G Ninja
  expect_consumers_work
}

# This is the one build from nothing, so it also shows that the build needs no network, leaves its
# sources alone, works with every option off and follows changes. It is unoptimised to save time,
# which is hardest on the stack. It uses the oldest CMake, and a target from cargo's environment.
check_fetch_content_offline() {
  snapshot_into repository
  mkdir cargo-home
  cargo vendor --locked --manifest-path repository/Cargo.toml "$PWD/vendor" >cargo-home/config.toml
  CARGO_HOME=$PWD/cargo-home
  CARGO_BUILD_TARGET=$(rustc --print host-tuple)
  export CARGO_HOME CARGO_BUILD_TARGET CARGO_PROFILE_DEV_DEBUG_ASSERTIONS=false
  local PATH=$python_tools/bin:$PATH
  expect_within "$(cmake --version)" "version 3.21."

  consume consumer -DSOURCE=git "-DLOCATION=file://$PWD/repository" -DSTDREX_CARGO_FLAGS=--offline \
    -DSTDREX_CARGO_PROFILE=dev -DSTDREX_UNICODE=OFF -DSTDREX_SIMD=OFF
  expect_consumers_work
  expect_plain_subproject
  expect_failure 1 Unicode build/with_shared '\p{Script=Greek}'
  cc "-I$root/include" "$here/small_stack.c" build/_deps/stdrex-build/lib/libstdrex.a -lm -o small
  ./small

  local sources=build/_deps/stdrex-src
  expect_equal "$(git -C "$sources" status --porcelain --ignored)" ""
  expect_not_within "$(cmake --build build)" cargo

  echo '#[unsafe(no_mangle)] extern "C" fn stdrex_added() {}' >>"$sources/src/lib.rs"
  cmake --build build --target with_static
  expect_within "$(nm build/with_static)" stdrex_added
}

check_missing_cargo_is_named() {
  local nowhere=(-DCMAKE_FIND_USE_SYSTEM_ENVIRONMENT_PATH=OFF -DCMAKE_FIND_USE_CMAKE_SYSTEM_PATH=OFF
    "-DCMAKE_C_COMPILER=$(type -P cc)" "-DCMAKE_MAKE_PROGRAM=$(type -P make)" -G "Unix Makefiles")
  expect_failure 1 "needs cargo" env -u CARGO_HOME "HOME=$PWD" cmake -S "$root" -B a "${nowhere[@]}"

  mkdir .cargo
  ln -s "$(dirname "$(type -P cargo)")" .cargo/bin
  env -u CARGO_HOME "RUSTUP_HOME=${RUSTUP_HOME:-$HOME/.rustup}" "HOME=$PWD" \
    cmake -S "$root" -B b "${nowhere[@]}"
  expect_within "$(<b/CMakeCache.txt)" "STDREX_CARGO:FILEPATH=$PWD/.cargo/bin/cargo"
}

# Building a program on the unpacked crate stands in for cargo's own check, which only builds it.
check_cargo_package() {
  cargo package --locked --allow-dirty --no-verify --manifest-path "$root/Cargo.toml" --target-dir .
  mkdir stdrex
  tar --extract --strip-components=1 --directory stdrex --file package/stdrex-*.crate
  cargo init --vcs none --name consumer consumer
  cp "$here/rust_consumer/main.rs" consumer/src/main.rs
  cp stdrex/Cargo.lock consumer
  cd consumer || return
  cargo add --offline --path ../stdrex
  expect_equal "$(cargo run --offline --quiet)" "$answer"
}
