//! Keeps the caller's TSan or MSan from false reports about a library that was built without them.
//!
//! They see our calls of `malloc`, `memcpy` and the like, but neither our atomics nor our stores.
//! So they are told to look away from all of the library's work, and back for each callback. An
//! ordinary program pays one test of a null pointer.

use std::ffi::{c_char, c_int, c_void};
use std::ptr;

type Annotation = Option<unsafe extern "C" fn(file: *const c_char, line: c_int)>;

/// The functions of the sanitizers' runtimes. Those that the program lacks are null.
#[repr(C)]
struct Runtime {
    acquire: Option<unsafe extern "C" fn(*const c_void)>,
    release: Option<unsafe extern "C" fn(*const c_void)>,
    ignore_accesses: Annotation,
    heed_accesses: Annotation,
    unpoison: Option<unsafe extern "C" fn(*const c_void, usize)>,
    unpoison_arguments: Option<unsafe extern "C" fn(usize)>,
    disable_checks: Option<unsafe extern "C" fn()>,
    enable_checks: Option<unsafe extern "C" fn()>,
}

// Stable Rust has no weak references, so the table is written for the assembler.
#[cfg(all(linux_assembly, not(sanitized)))]
std::arch::global_asm!(
    ".pushsection .data.rel.ro.sanitizer_runtime_for_stdrex, \"aw\"",
    ".weak sanitizer_runtime_for_stdrex",
    ".hidden sanitizer_runtime_for_stdrex",
    ".balign 8",
    "sanitizer_runtime_for_stdrex:",
    ".irp function, __tsan_acquire, __tsan_release, \
         AnnotateIgnoreWritesBegin, AnnotateIgnoreWritesEnd, \
         __msan_unpoison, __msan_unpoison_param, \
         __msan_scoped_disable_interceptor_checks, __msan_scoped_enable_interceptor_checks",
    ".weak \\function",
    ".quad \\function",
    ".endr",
    ".popsection",
);

#[cfg(all(linux_assembly, not(sanitized)))]
#[inline(always)]
fn runtime() -> &'static Runtime {
    // SAFETY: the table has the fields of `Runtime` in order, and only the loader writes it.
    unsafe extern "C" {
        safe static sanitizer_runtime_for_stdrex: Runtime;
    }
    &sanitizer_runtime_for_stdrex
}

/// Also where the library is itself instrumented, and has nothing to hide.
#[cfg(not(all(linux_assembly, not(sanitized))))]
#[inline(always)]
fn runtime() -> &'static Runtime {
    // SAFETY: zero is `None` in each field.
    &const { unsafe { std::mem::zeroed() } }
}

/// Calls a function of the runtime, if the program has it.
macro_rules! tell {
    ($function:ident($($argument:expr),*)) => {
        if let Some(function) = runtime().$function {
            // SAFETY: these functions change only the sanitizer's own records.
            unsafe { function($($argument),*) };
        }
    };
}

#[inline(always)]
pub(crate) fn is_present() -> bool {
    runtime().acquire.is_some() | runtime().unpoison.is_some()
}

/// Runs work of the library's own, which must not unwind.
#[inline(always)]
pub(crate) fn unwatched<T>(work: impl FnOnce() -> T) -> T {
    between(look_away, work, look_back)
}

/// Runs the caller's code from within [`unwatched`].
#[inline(always)]
pub(crate) fn watched<T>(callback: impl FnOnce() -> T) -> T {
    between(look_back, callback, look_away)
}

#[inline(always)]
fn between<T>(before: fn(), work: impl FnOnce() -> T, after: fn()) -> T {
    if is_present() {
        before();
    }
    let result = work();
    if is_present() {
        after();
    }
    result
}

#[cold]
fn look_away() {
    // TSan ignores reads along with writes.
    tell!(ignore_accesses(c"".as_ptr(), 0));
    tell!(disable_checks());
}

#[cold]
fn look_back() {
    /// More words than any callback takes.
    const ARGUMENTS: usize = 8;
    tell!(heed_accesses(c"".as_ptr(), 0));
    tell!(enable_checks());
    tell!(unpoison_arguments(ARGUMENTS));
}

/// Tells MSan that the library has written `value`, which the caller will read.
#[inline(always)]
pub(crate) fn written<T: ?Sized>(value: &T) -> &T {
    tell!(unpoison(ptr::from_ref(value).cast(), size_of_val(value)));
    value
}

/// An order between threads that the library keeps, and that the caller's code relies on.
pub(crate) struct Handover(#[allow(dead_code, reason = "it gives each one an address")] u8);

impl Handover {
    pub const fn new() -> Self {
        Self(0)
    }

    /// What this thread has done so far comes before whatever follows a later `take`.
    #[inline(always)]
    pub fn give(&self) {
        tell!(release(ptr::from_ref(self).cast()));
    }

    #[inline(always)]
    pub fn take(&self) {
        tell!(acquire(ptr::from_ref(self).cast()));
    }
}
