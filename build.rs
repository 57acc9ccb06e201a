//! Tells the code what `cfg` cannot, and names the shared library.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rerun-if-env-changed=STDREX_WITHOUT_AVX2");
    println!(r#"cargo::rustc-check-cfg=cfg(kernels, values(none(), "avx2", "ssse3", "neon"))"#);
    for name in kernels() {
        println!("cargo::rustc-cfg=kernels");
        println!(r#"cargo::rustc-cfg=kernels="{name}""#);
    }
    println!(r#"cargo::rustc-check-cfg=cfg(opt_level, values("0", "1", "2", "3", "s", "z"))"#);
    println!(r#"cargo::rustc-cfg=opt_level="{}""#, env::var("OPT_LEVEL").unwrap_or_default());
    for (name, holds) in conditions() {
        println!("cargo::rustc-check-cfg=cfg({name})");
        if holds {
            println!("cargo::rustc-cfg={name}");
        }
    }
    if let Some(argument) = naming_argument() {
        // Not `rustc-link-arg-cdylib`: cargo passes that on to the shared libraries of dependents.
        println!("cargo::rustc-link-arg={argument}");
    }
}

fn conditions() -> [(&'static str, bool); 2] {
    let has_assembly = (target_has("ARCH", "x86_64") || target_has("ARCH", "aarch64"))
        && target_has("POINTER_WIDTH", "64")
        && env::var_os("CARGO_CFG_MIRI").is_none();
    let flags = env::var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default();
    [
        ("linux_assembly", has_assembly && target_has("OS", "linux")),
        ("sanitized", flags.contains("sanitizer=")),
    ]
}

/// The code asks for one of these with `cfg(kernels = "name")`, and for any with `cfg(kernels)`.
fn kernels() -> &'static [&'static str] {
    if env::var_os("CARGO_FEATURE_SIMD").is_none() {
        &[]
    } else if target_has("ARCH", "x86_64") && target_has("FEATURE", "sse2") {
        x86_kernels()
    } else if target_has("ARCH", "aarch64")
        && target_has("FEATURE", "neon")
        && target_has("ENDIAN", "little")
    {
        &["neon"]
    } else {
        &[]
    }
}

fn x86_kernels() -> &'static [&'static str] {
    if env::var_os("STDREX_WITHOUT_AVX2").is_some() {
        // This is how the narrower vectors are tested and timed on a processor that has AVX2.
        &["ssse3"]
    } else if env::var("PROFILE").is_ok_and(|profile| profile == "debug") {
        // Each kind is a fifth of the library's code, which test builds would wait for.
        &["avx2"]
    } else {
        &["avx2", "ssse3"]
    }
}

/// Sets the name that programs record and load the library by, which cargo leaves unset.
/// `cmake/Artifacts.cmake` installs it under the same name.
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
