//! Lets a thread end inside a callback, by `pthread_exit` or `pthread_cancel`.
//!
//! glibc ends a thread by unwinding its stack, which may not pass through Rust's destructors or its
//! panic boundary. So the unwinding is halted at the callback, the core returns as it does from any
//! callback that failed, and the unwinding resumes on the far side of the boundary.

use std::arch::naked_asm;
use std::cell::Cell;
use std::ffi::{c_int, c_void};

// From "Exception Handling" in the Itanium C++ ABI.
const UA_SEARCH_PHASE: c_int = 1;
const UA_HANDLER_FRAME: c_int = 4;
const UA_FORCE_UNWIND: c_int = 8;
const URC_HANDLER_FOUND: c_int = 6;
const URC_INSTALL_CONTEXT: c_int = 7;
const URC_CONTINUE_UNWIND: c_int = 8;

#[derive(Clone, Copy)]
#[repr(C)]
struct Exception {
    class: u64,
    cleanup: usize,
    /// Zero, unless the unwinding is forced.
    stop_function: usize,
    stop_argument: usize,
}

unsafe extern "C-unwind" {
    fn _Unwind_Resume(exception: *mut Exception) -> !;
}

thread_local! {
    /// The halted unwinding, and its state when it reached us.
    static HALTED: Cell<Option<(*mut Exception, Exception)>> = const { Cell::new(None) };
}

/// Runs `callback`, and returns also if the thread begins to end in it. It may own nothing that has
/// a destructor.
#[inline(always)]
pub(super) fn halt_in<F: FnMut()>(mut callback: F) {
    unsafe extern "C-unwind" fn run<F: FnMut()>(callback: *mut c_void) {
        // SAFETY: it is the pointer made below.
        unsafe { (*callback.cast::<F>())() }
    }
    // SAFETY: `run::<F>` expects this pointer.
    unsafe { halting_frame((&raw mut callback).cast(), run::<F>) }
}

/// Does not return if this thread was ending. No Rust frame above may have a destructor.
#[cold]
pub(super) fn resume() {
    if let Some((exception, state)) = HALTED.take() {
        // SAFETY: the object lives in the thread's descriptor, and its unwinding is unfinished.
        unsafe {
            exception.write(state);
            _Unwind_Resume(exception)
        }
    }
}

/// The unwinder asks this what to do at a [`halting_frame`]. Installing the frame's context as it
/// stands is a return from the call that it made.
///
/// libc++ rethrows a forced unwinding as an ordinary exception, which has a search phase and then
/// forgets that it was forced.
unsafe extern "C" fn personality(
    _version: c_int,
    actions: c_int,
    _class: u64,
    exception: *mut Exception,
    _context: *mut c_void,
) -> c_int {
    if actions & UA_HANDLER_FRAME != 0 {
        return URC_INSTALL_CONTEXT;
    }
    // SAFETY: the unwinder passes the exception that it is unwinding.
    let state = unsafe { exception.read() };
    let is_rethrown = actions & UA_SEARCH_PHASE != 0 && state.stop_function != 0;
    if !is_rethrown && actions & UA_FORCE_UNWIND == 0 {
        return URC_CONTINUE_UNWIND;
    }
    HALTED.set(Some((exception, state)));
    if is_rethrown { URC_HANDLER_FOUND } else { URC_INSTALL_CONTEXT }
}

/// Calls `function(data)`. Only assembly can choose a frame's personality routine.
#[unsafe(naked)]
unsafe extern "C" fn halting_frame(
    data: *mut c_void,
    function: unsafe extern "C-unwind" fn(*mut c_void),
) {
    macro_rules! frame {
        ($($instruction:literal,)*) => {
            naked_asm!(
                ".cfi_startproc",
                // By a 4-byte offset, for which the routine must be local to the library.
                ".hidden {personality}",
                ".cfi_personality 0x1b, {personality}",
                $($instruction,)*
                ".cfi_endproc",
                personality = sym personality,
            )
        };
    }
    #[cfg(target_arch = "x86_64")]
    frame!(
        "push rax",
        ".cfi_def_cfa_offset 16",
        "call rsi",
        "pop rax",
        ".cfi_def_cfa_offset 8",
        "ret",
    );
    #[cfg(target_arch = "aarch64")]
    frame!(
        "stp x29, x30, [sp, -16]!",
        ".cfi_def_cfa_offset 16",
        ".cfi_offset x29, -16",
        ".cfi_offset x30, -8",
        "mov x29, sp",
        "blr x1",
        "ldp x29, x30, [sp], 16",
        ".cfi_def_cfa_offset 0",
        ".cfi_restore x29",
        ".cfi_restore x30",
        "ret",
    );
}
