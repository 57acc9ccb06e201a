//! The committed header is what cbindgen makes of `src/ffi`.

use std::{env, fs};

use crate::in_project;

#[test]
fn the_header_is_current() {
    let config = cbindgen::Config::from_file(in_project("cbindgen.toml")).unwrap();
    let builder = cbindgen::Builder::new().with_config(config);
    let mut generated = Vec::new();
    builder.with_src(in_project("src/ffi/mod.rs")).generate().unwrap().write(&mut generated);

    let path = in_project("include/stdrex/stdrex.h");
    if env::var_os("UPDATE_HEADER").is_some() {
        fs::write(&path, &generated).unwrap();
    }
    assert!(
        fs::read(&path).unwrap() == generated,
        "stdrex.h is stale; run: UPDATE_HEADER=1 cargo test --test c_abi"
    );
}
