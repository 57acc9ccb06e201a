# shellcheck shell=bash disable=SC2154 # ./run sets the variables.
# What is installed and packaged, and the ways of finding it.

size_limit_bytes=2500000

# Headers in subfolders are internal, so they are held against the checkout rather than the list.
expect_installed_files() {
  local listing
  listing=$(cd "$1" && find . ! -type d ! -path './include/stdrex/*/*.hpp' -printf '%P\n')
  expect_equal "$(LC_ALL=C sort <<<"$listing")" "$(<"$here/installed-files.txt")"
  diff --recursive "$root/include" "$1/include"
}

check_installed_files() {
  expect_installed_files "$moved"
  local package_files
  package_files=$(cat "$moved"/lib/cmake/stdrex/* "$moved"/lib/pkgconfig/*)
  expect_not_within "$package_files" "$root"
  expect_not_within "$package_files" "$scratch"
}

check_exported_symbols() {
  local expected nm=(nm --defined-only --extern-only --format=just-symbols)
  expected=$(<"$here/exported-symbols.txt")
  expect_equal "$(LC_ALL=C "${nm[@]}" --dynamic "$moved/lib/libstdrex.so")" "$expected"
  expect_equal "$(LC_ALL=C "${nm[@]}" "$moved/lib/libstdrex.a")" "$expected"
  expect_within "$(readelf --dynamic "$moved/lib/libstdrex.so")" "soname: [libstdrex.so.0]"
}

check_stripped_size() {
  strip -o stripped.so "$moved/lib/libstdrex.so"
  local size
  size=$(wc -c <stripped.so)
  ((size <= size_limit_bytes)) || fail "the library has $size bytes, over $size_limit_bytes"
}

check_find_package_without_cargo() {
  mkdir bin
  ln -s "$(type -P false)" bin/cargo
  ln -s "$(type -P false)" bin/rustc
  PATH=$PWD/bin:$PATH consume consumer -DSOURCE=package "-DCMAKE_PREFIX_PATH=$moved"
  expect_consumers_work
  expect_equal "$(build/with_as_std)" "$answer"
}

check_find_package_from_c() {
  consume c_consumer "-DCMAKE_PREFIX_PATH=$moved"
  expect_consumers_work
  expect_not_within "$(needed_libraries build/with_static)" "c++"
}

check_pkg_config() {
  # A shell splits pkg-config's output at spaces, so this prefix has none.
  cp -R --no-dereference "$moved" prefix
  export PKG_CONFIG_PATH=$PWD/prefix/lib/pkgconfig
  local shared static as_std
  read -ra shared < <(pkg-config --cflags --libs stdrex)
  read -ra static < <(pkg-config --cflags --libs --static stdrex)
  as_std=$(pkg-config --variable=as_std_includedir stdrex)

  c++ -DAS_STD "-I$as_std" "$here/consumer/main.cpp" "${shared[@]}" -o shared
  expect_equal "$(LD_LIBRARY_PATH=prefix/lib ./shared)" "$answer"
  cc -static "$here/c_consumer/main.c" "${static[@]}" -o static
  expect_equal "$(./static)" "$answer"
}

expect_package_works() {
  expect_installed_files "$1"
  expect_not_within "$(readelf --wide --sections "$1/lib/libstdrex.so")" .symtab
  consume c_consumer "-DCMAKE_PREFIX_PATH=$PWD/$1"
  expect_consumers_work
}

check_cpack_archive() {
  cpack --config "$library_build/CPackConfig.cmake" -B "$PWD"
  mkdir unpacked
  tar --extract --strip-components=1 --directory unpacked --file stdrex-*.tar.gz
  expect_package_works unpacked
}

check_cpack_deb() {
  cpack --config "$library_build/CPackConfig.cmake" -B "$PWD" -G DEB
  expect_within "$(dpkg-deb --field stdrex_*.deb Depends)" libc6
  expect_within "$(dpkg-deb --info stdrex_*.deb postinst)" ldconfig
  dpkg-deb --extract stdrex_*.deb unpacked
  expect_package_works unpacked/usr
}
