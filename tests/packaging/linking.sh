# shellcheck shell=bash disable=SC2154 # ./run sets the variables.
# Living in one process with other code.

# panicking_library FUNCTION RUSTC_ARGUMENT...
panicking_library() {
  FUNCTION=$1 rustc --edition=2024 --crate-name "$1" -O "${@:2}" "$here/beside_rust/panicking.rs"
}

# No call makes stdrex panic. So a library that does panic is isolated as stdrex is, and linked too.
check_beside_other_rust_libraries() {
  panicking_library stdrex_panics --crate-type=staticlib,cdylib -Clto=fat
  cmake -DINPUT=libstdrex_panics.a -DSHARED=libstdrex_panics.so -DOUTPUT=isolated.a \
    -DLINKER=ld -DNM=nm -DOBJCOPY=objcopy -DAR=ar -DPROFILE=release \
    -P "$root/cmake/IsolateArchive.cmake"
  cc -c "-I$moved/include" "$here/beside_rust/main.c"

  local lto ours=("$moved/lib/libstdrex.a" isolated.a) system=(-lpthread -ldl -lm)
  for lto in off fat; do
    panicking_library other_panics --crate-type=staticlib "-Clto=$lto"
    cc main.o "${ours[@]}" libother_panics.a "${system[@]}" -o ours_first
    ./ours_first
    cc main.o libother_panics.a "${ours[@]}" "${system[@]}" -o ours_last
    ./ours_last
  done
}

check_two_string_abis() {
  consume two_abis "-DCMAKE_PREFIX_PATH=$moved"
  expect_equal "$(build/both)" "old $answer, new $answer"

  # A symbol in both would be one function for two layouts.
  local symbols
  symbols=$(nm --dynamic --defined-only --format=just-symbols build/lib{old,new}_abi.so)
  expect_within "$symbols" _ZN6stdrex
  expect_equal "$(grep '^_Z[A-Z]*6stdrex' <<<"$symbols" | sort | uniq -d)" ""
}
