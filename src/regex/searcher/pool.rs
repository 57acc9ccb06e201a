//! One value for each thread that asks, with no lock and no write to shared memory after the
//! first time.
//!
//! A slot is claimed for a thread's identity and stays with it. Identities are addresses, which
//! the system hands on to later threads, so slots do not pile up as threads come and go. Nothing
//! here has a thread-local destructor, so it works from within one.

use std::cell::{RefCell, RefMut};
use std::sync::atomic::{AtomicUsize, Ordering};

use once_cell::race::OnceBox;

use crate::hint;

const FREE: usize = 0;
const FIRST_THREADS: usize = 4;
/// Slots tried in one table before the next, which is this many times larger.
const PROBES: usize = 4;
const FIRST_TABLE_LEN: usize = 32;

/// Shares no cache line with what other threads read.
#[repr(align(64))]
struct Apart<T>(RefCell<T>);

struct Slot<T> {
    owner: AtomicUsize,
    value: OnceBox<Apart<T>>,
}

// SAFETY: a slot's value is reached only by the thread that owns the slot, or through `&mut`.
unsafe impl<T: Send> Sync for Slot<T> {}

struct Table<T> {
    slots: Vec<Slot<T>>,
    next: OnceBox<Table<T>>,
}

pub(super) struct Pool<T> {
    /// These are found without hashing, which shows in the time of a short search.
    first: [Slot<T>; FIRST_THREADS],
    others: OnceBox<Table<T>>,
}

impl<T> Slot<T> {
    fn new() -> Self {
        Self { owner: AtomicUsize::new(FREE), value: OnceBox::new() }
    }

    fn claim(&self, thread: usize) -> bool {
        match self.owner.load(Ordering::Relaxed) {
            FREE => self
                .owner
                .compare_exchange(FREE, thread, Ordering::Relaxed, Ordering::Relaxed)
                .is_ok(),
            owner => owner == thread,
        }
    }
}

impl<T> Pool<T> {
    pub fn new() -> Self {
        Self { first: std::array::from_fn(|_| Slot::new()), others: OnceBox::new() }
    }

    /// This thread's value, if it has one in the usual places and is not already using it.
    #[inline(always)]
    pub fn get(&self) -> Option<RefMut<'_, T>> {
        let thread = thread_identity();
        let is_own = |slot: &&Slot<T>| slot.owner.load(Ordering::Relaxed) == thread;
        let slot = match self.first.iter().find(is_own) {
            Some(slot) => slot,
            None => {
                hint::rare();
                probe(self.others.get()?.slots.first_chunk::<FIRST_TABLE_LEN>()?, thread)
                    .find(is_own)?
            }
        };
        slot.value.get()?.0.try_borrow_mut().ok()
    }

    /// This thread's value, made if need be, unless the thread is already using it.
    pub fn get_or_make(&self, make: impl FnOnce() -> T) -> Option<RefMut<'_, T>> {
        self.slot()
            .value
            .get_or_init(|| Box::new(Apart(RefCell::new(make()))))
            .0
            .try_borrow_mut()
            .ok()
    }

    fn slot(&self) -> &Slot<T> {
        let thread = thread_identity();
        if let Some(slot) = self.first.iter().find(|slot| slot.claim(thread)) {
            return slot;
        }
        let (mut link, mut len) = (&self.others, FIRST_TABLE_LEN);
        loop {
            let table = link.get_or_init(|| {
                Box::new(Table {
                    slots: (0..len).map(|_| Slot::new()).collect(),
                    next: OnceBox::new(),
                })
            });
            if let Some(slot) = probe(&table.slots, thread).find(|slot| slot.claim(thread)) {
                return slot;
            }
            (link, len) = (&table.next, len * PROBES);
        }
    }
}

/// The slots that a thread may have.
#[inline(always)]
fn probe<T>(slots: &[Slot<T>], thread: usize) -> impl Iterator<Item = &Slot<T>> {
    // Fibonacci hashing, since identities differ only in their middle bits.
    let home = ((thread as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40) as usize;
    (home..home + PROBES).map(|index| &slots[index % slots.len()])
}

/// A non-zero number that no other living thread has.
#[cfg(all(target_arch = "x86_64", target_os = "linux", target_pointer_width = "64", not(miri)))]
#[inline(always)]
fn thread_identity() -> usize {
    let control_block: usize;
    // SAFETY: the ELF thread-local storage ABI keeps the address of the thread's control block at
    // fs:0. Reading it spares a shared library the call that a thread-local variable costs.
    unsafe {
        std::arch::asm!(
            "mov {}, fs:0",
            out(reg) control_block,
            options(nostack, readonly, preserves_flags),
        );
    }
    control_block
}

/// A non-zero number that no other living thread has.
#[cfg(not(all(
    target_arch = "x86_64",
    target_os = "linux",
    target_pointer_width = "64",
    not(miri)
)))]
#[inline(always)]
fn thread_identity() -> usize {
    thread_local!(static MARK: u8 = const { 0 });
    MARK.with(|mark| std::ptr::from_ref(mark).addr())
}
