//! Limits on a pattern's size and on the calls that use it.

use std::ffi::c_void;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::boundary::perform;
use super::pointers::{self, Output};
use super::status::{Failure, stdrex_status};
use crate::limits::{Limits, ScopedLimits};

/// Zero, or null, in any field but `size` means no limit. A replace or a split is one call.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct stdrex_limits {
    /// `sizeof(stdrex_limits)`, which lets later versions add fields.
    pub size: usize,
    /// Of a pattern with its counts written out. Past it, compiling gives STDREX_ERROR_SPACE.
    pub states: usize,
    /// Bytes for one call. Past it: STDREX_ERROR_STACK.
    pub memory: usize,
    /// Steps for one call, of a few nanoseconds each. Past it: STDREX_ERROR_COMPLEXITY.
    pub steps: u64,
    /// The time for one call, likewise.
    pub nanoseconds: u64,
    /// An `atomic_bool`. While it is true, calls end likewise. It must outlast all that it binds.
    pub stop: *const c_void,
}

/// Limits that bind a thread.
pub struct stdrex_limits_scope {
    _open: ScopedLimits,
}

pub(super) unsafe fn read(given: *const stdrex_limits) -> Result<Limits, Failure> {
    fn unless_zero<T: Default + PartialEq>(value: T) -> Option<T> {
        (value != T::default()).then_some(value)
    }
    // SAFETY: the header's contract, under which the flag outlasts the limits.
    let (given, stop) = unsafe {
        let given = pointers::sized(given)?;
        (given, pointers::optional(given.stop.cast::<AtomicBool>())?)
    };
    let mut limits = stop.map_or_else(Limits::new, |flag| Limits::new().foreign_stop(flag));
    (limits.states, limits.memory) = (unless_zero(given.states), unless_zero(given.memory));
    limits.steps = unless_zero(given.steps);
    limits.time = unless_zero(given.nanoseconds).map(Duration::from_nanos);
    Ok(limits)
}

/// Sets `states`, `memory` and `steps` to values that suit other people's patterns. The caller has
/// set `size`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_limits_untrusted(limits: *mut stdrex_limits) -> stdrex_status {
    // SAFETY: the header's contract.
    perform(|| unsafe {
        let (given, untrusted) = (*pointers::sized(limits)?, Limits::untrusted());
        Output::new(limits)?.set(stdrex_limits {
            states: untrusted.states.unwrap_or(0),
            memory: untrusted.memory.unwrap_or(0),
            steps: untrusted.steps.unwrap_or(0),
            ..given
        });
        Ok(())
    })
}

/// Binds each compile and each call on this thread, until `*scope` is left. Scopes nest, and the
/// tighter limit wins.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_limits_scope_enter(
    limits: *const stdrex_limits,
    scope: *mut *mut stdrex_limits_scope,
) -> stdrex_status {
    // SAFETY: the header's contract.
    perform(|| unsafe {
        let (scope, limits) = (Output::new(scope)?, read(limits)?);
        scope
            .set(Box::into_raw(Box::new(stdrex_limits_scope { _open: ScopedLimits::new(limits) })));
        Ok(())
    })
}

/// Ends a scope and frees it, in any order and on any thread. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn stdrex_limits_scope_leave(scope: *mut stdrex_limits_scope) {
    perform(|| {
        // SAFETY: the header's contract.
        unsafe { pointers::free(scope) };
        Ok(())
    });
}
