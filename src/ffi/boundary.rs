//! Where Rust ends: no panic passes this point.

use std::panic::{self, AssertUnwindSafe};

use super::status::{Failure, STDREX_OK, stdrex_status};

/// Runs `body`, with a panic as one more failure.
#[inline(always)]
pub(super) fn contain<T>(body: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    // Compiled patterns never change, so a panic cannot leave one half-made.
    panic::catch_unwind(AssertUnwindSafe(body)).unwrap_or(Err(Failure::INTERNAL))
}

/// The body of a function that has several ways to succeed.
#[inline(always)]
pub(super) fn answer(body: impl FnOnce() -> Result<stdrex_status, Failure>) -> stdrex_status {
    contain(body).unwrap_or_else(|failure| failure.0)
}

/// The body of a function that has one way to succeed.
#[inline(always)]
pub(super) fn perform(body: impl FnOnce() -> Result<(), Failure>) -> stdrex_status {
    answer(|| body().map(|()| STDREX_OK))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status() {
        assert_eq!(perform(|| panic!("a fault in the core")), Failure::INTERNAL.0);
    }
}
