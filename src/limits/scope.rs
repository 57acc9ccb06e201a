//! Limits on all that a thread does for a while.

use std::cell::RefCell;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Weak};

use super::values::Limits;
use crate::hint;

/// Spares a program that opens no scope the look at a thread-local variable. It is set for good,
/// since a count of scopes would be a write that every thread contends for.
static ANY_WAS_OPENED: AtomicBool = AtomicBool::new(false);

thread_local! {
    /// It has no destructor, which would keep a plugin from being unloaded: the last scope to end
    /// frees it. A coroutine may end a scope out of order, or on another thread.
    static OPEN: ManuallyDrop<RefCell<Vec<Weak<Limits>>>> =
        const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

/// While it lives, its limits bind each construction and each call on this thread. Scopes nest, and
/// the tighter limit wins.
///
/// ```
/// use stdrex::{ErrorKind, Limits, Regex, ScopedLimits};
///
/// let (regex, text) = (Regex::new("(?:a|ab)*c")?, "ab".repeat(50_000) + "c");
/// let scope = ScopedLimits::new(Limits::new().steps(1000));
/// assert_eq!(regex.find(&text).unwrap_err().kind(), ErrorKind::Complexity);
/// drop(scope);
/// assert!(regex.find(&text)?.is_some());
/// # Ok::<(), stdrex::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "the scope ends when this is dropped"]
pub struct ScopedLimits {
    limits: Option<Arc<Limits>>,
    on_this_thread: PhantomData<*const ()>,
}

impl ScopedLimits {
    /// Opens the scope.
    pub fn new(limits: Limits) -> Self {
        if !ANY_WAS_OPENED.load(Ordering::Relaxed) {
            ANY_WAS_OPENED.store(true, Ordering::Relaxed);
        }
        let limits = Arc::new(limits);
        forget_ended();
        OPEN.with(|open| open.borrow_mut().push(Arc::downgrade(&limits)));
        Self { limits: Some(limits), on_this_thread: PhantomData }
    }
}

impl Drop for ScopedLimits {
    fn drop(&mut self) {
        self.limits = None;
        forget_ended();
    }
}

fn forget_ended() {
    OPEN.with(|open| {
        let mut open = open.borrow_mut();
        open.retain(|scope| scope.strong_count() > 0);
        if open.is_empty() {
            *open = Vec::new();
        }
    });
}

#[inline(always)]
pub(crate) fn is_in_scope() -> bool {
    #[inline(never)]
    fn any_is_open() -> bool {
        OPEN.with(|open| !open.borrow().is_empty())
    }
    hint::seldom(ANY_WAS_OPENED.load(Ordering::Relaxed)) && any_is_open()
}

/// The tightest of a regex's own limits and those of this thread's scopes.
pub(super) fn in_force(own: Option<&Limits>) -> Limits {
    let mut limits = own.cloned().unwrap_or_default();
    if is_in_scope() {
        OPEN.with(|open| {
            open.borrow().iter().filter_map(Weak::upgrade).for_each(|scope| limits.tighten(&scope));
        });
    }
    limits
}

/// The limit on the size of a pattern that is compiled now.
#[inline]
pub(crate) fn max_states(own: Option<&Limits>) -> Option<usize> {
    if own.is_some() || is_in_scope() { in_force(own).states } else { None }
}
