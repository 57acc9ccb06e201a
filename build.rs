//! Gives the shared library the name that programs record and load it by, which cargo leaves unset.
//!
//! `cmake/Artifacts.cmake` installs the library under the same name.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    if let Some(argument) = naming_argument() {
        // Not `rustc-link-arg-cdylib`: cargo passes that on to the shared libraries of dependents.
        println!("cargo::rustc-link-arg={argument}");
    }
}

fn naming_argument() -> Option<String> {
    let major = env!("CARGO_PKG_VERSION_MAJOR");
    if target_has("VENDOR", "apple") {
        Some(format!("-Wl,-install_name,@rpath/libstdrex.{major}.dylib"))
    } else if target_has("FAMILY", "unix") && !target_has("FAMILY", "wasm") {
        Some(format!("-Wl,-soname,libstdrex.so.{major}"))
    } else {
        None
    }
}

/// Asks about the platform being built for; `cfg!` would describe the one this script runs on.
fn target_has(key: &str, value: &str) -> bool {
    env::var(format!("CARGO_CFG_TARGET_{key}"))
        .is_ok_and(|values| values.split(',').any(|each| each == value))
}
