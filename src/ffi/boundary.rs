//! Where Rust begins and ends. Each C function runs its body through here and each callback is
//! called through here, which is all that it takes to stop panics, to let a thread end, and to keep
//! the caller's sanitizers informed.

use std::ffi::c_int;
use std::panic::{self, AssertUnwindSafe};

use super::status::{Failure, STDREX_OK, stdrex_status};
#[cfg(all(linux_assembly, target_env = "gnu"))]
use super::thread_exit;
use crate::sanitizer;

/// Other C libraries end a thread without unwinding it.
#[cfg(not(all(linux_assembly, target_env = "gnu")))]
mod thread_exit {
    pub fn halt_in(mut callback: impl FnMut()) {
        callback();
    }

    pub fn resume() {}
}

/// Runs `body`, with a panic as one more failure.
#[inline(always)]
pub(super) fn stop_panics<T>(body: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    // Compiled patterns never change, so a panic cannot leave one half-made.
    panic::catch_unwind(AssertUnwindSafe(body)).unwrap_or(Err(Failure::INTERNAL))
}

/// Runs one of the caller's callbacks. What it will read must be marked as `sanitizer::written`.
#[inline(always)]
pub(super) fn call_back(callback: impl Fn() -> c_int) -> Result<(), Failure> {
    let mut answer = 1;
    sanitizer::watched(|| thread_exit::halt_in(|| answer = callback()));
    if answer == 0 { Ok(()) } else { Err(Failure::STOPPED) }
}

/// The body of a function that has several ways to succeed. It may not call another C function.
#[inline(always)]
pub(super) fn answer(body: impl FnOnce() -> Result<stdrex_status, Failure>) -> stdrex_status {
    sanitizer::unwatched(|| stop_panics(body)).unwrap_or_else(|failure| {
        thread_exit::resume();
        failure.0
    })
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
