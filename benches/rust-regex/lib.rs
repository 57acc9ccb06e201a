//! Rust's regex crate as a static library, for the benchmark.

pub use rure::*;
