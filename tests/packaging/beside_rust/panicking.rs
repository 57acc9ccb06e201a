//! A Rust library of one function, which the environment variable `FUNCTION` names.

/// Panics, and returns whether the panic was caught.
#[unsafe(export_name = env!("FUNCTION"))]
pub extern "C" fn panics() -> bool {
    std::panic::catch_unwind(|| panic!("on purpose")).is_err()
}
