//! An allocator that measures, and can refuse, what the current thread asks for.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr;

/// A block this large is taken to grow with the pattern or the subject.
const LARGE: usize = 32 << 10;

#[derive(Clone, Copy, Debug)]
pub struct Usage {
    pub allocations: usize,
    /// Bytes allocated less bytes freed: at the end, and at its highest.
    pub held: isize,
    pub peak: isize,
}

impl Usage {
    const NONE: Self = Self { allocations: 0, held: 0, peak: 0 };
}

thread_local! {
    static USAGE: Cell<Usage> = const { Cell::new(Usage::NONE) };
    static LARGE_BLOCKS_LEFT: Cell<usize> = const { Cell::new(usize::MAX) };
    static REFUSED: Cell<bool> = const { Cell::new(false) };
}

pub fn measure<R>(work: impl FnOnce() -> R) -> (R, Usage) {
    USAGE.set(Usage::NONE);
    (work(), USAGE.get())
}

/// Grants `work` only so many large blocks, and says whether it asked for more.
pub fn with_large_blocks<R>(count: usize, work: impl FnOnce() -> R) -> (R, bool) {
    (rationed(count, work), REFUSED.replace(false))
}

/// Lifts that limit for a while.
pub fn unhindered<R>(work: impl FnOnce() -> R) -> R {
    rationed(usize::MAX, work)
}

fn rationed<R>(count: usize, work: impl FnOnce() -> R) -> R {
    let outer = LARGE_BLOCKS_LEFT.replace(count);
    let result = work();
    LARGE_BLOCKS_LEFT.set(outer);
    result
}

/// Books a block's change of size, unless it is refused.
fn grant(old_size: usize, new_size: usize) -> bool {
    if new_size >= LARGE && new_size > old_size {
        let Some(left) = LARGE_BLOCKS_LEFT.get().checked_sub(1) else {
            REFUSED.set(true);
            return false;
        };
        LARGE_BLOCKS_LEFT.set(left);
    }
    let Usage { allocations, held, peak } = USAGE.get();
    let held = held + new_size as isize - old_size as isize;
    let allocations = allocations + usize::from(new_size > 0);
    USAGE.set(Usage { allocations, held, peak: peak.max(held) });
    true
}

struct Watchful;

#[global_allocator]
static ALLOCATOR: Watchful = Watchful;

// SAFETY: every block comes from `System` and goes back to it, with the caller's arguments; a
// refusal is the null pointer that the trait allows.
unsafe impl GlobalAlloc for Watchful {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises are passed on.
        if grant(0, layout.size()) { unsafe { System.alloc(layout) } } else { ptr::null_mut() }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        if !grant(0, layout.size()) {
            return ptr::null_mut();
        }
        // SAFETY: the caller's promises are passed on.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        if !grant(layout.size(), new_size) {
            return ptr::null_mut();
        }
        // SAFETY: the caller's promises are passed on.
        unsafe { System.realloc(block, layout, new_size) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        grant(layout.size(), 0);
        // SAFETY: the caller's promises are passed on.
        unsafe { System.dealloc(block, layout) }
    }
}
