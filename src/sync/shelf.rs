//! Lends values to one thread at a time.
//!
//! A thread comes back to the slot that it last used, and moves on if that is taken. So busy
//! threads end up with a slot each, and the shelf holds only as many values as were ever in use at
//! once. No thread owns anything between two searches: there is no thread-local destructor, which
//! would keep a plugin from being unloaded.

use std::cell::Cell;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::ops::{Deref, DerefMut};
use std::ptr;
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering};

/// Threads beyond this many make their scratch for each search.
const SPARE_SLOTS: usize = 128;

thread_local!(static LAST_SLOT: Cell<usize> = const { Cell::new(0) });

/// Null, [`Self::LENT`], or a box. It shares no cache line with another.
#[repr(align(64))]
struct Slot<T>(AtomicPtr<T>);

impl<T> Slot<T> {
    const LENT: *mut T = ptr::without_provenance_mut(usize::MAX);

    /// `None` if it is lent already.
    fn take(&self) -> Option<Option<Box<T>>> {
        if self.0.load(Ordering::Relaxed) == Self::LENT {
            return None;
        }
        let value = self.0.swap(Self::LENT, Ordering::Acquire);
        // SAFETY: the swap has made this the only owner of the box that `put` left.
        (value != Self::LENT).then(|| (!value.is_null()).then(|| unsafe { Box::from_raw(value) }))
    }

    /// Only after `take`.
    fn put(&self, value: Option<Box<T>>) {
        self.0.store(value.map_or(ptr::null_mut(), Box::into_raw), Ordering::Release);
    }
}

pub(crate) struct Shelf<T: Send, const SLOTS: usize = SPARE_SLOTS>([Slot<T>; SLOTS]);

impl<T: Send, const SLOTS: usize> Shelf<T, SLOTS> {
    pub const fn new() -> Self {
        Self([const { Slot(AtomicPtr::new(ptr::null_mut())) }; SLOTS])
    }

    /// A value from the shelf, or else a new one. It goes back if `is_worth_keeping`.
    pub fn lend<E>(
        &self,
        make: impl FnOnce() -> Result<T, E>,
        is_worth_keeping: fn(&T) -> bool,
    ) -> Result<Lent<'_, T>, E> {
        let last = LAST_SLOT.get();
        let free = (last..last + SLOTS).find_map(|index| {
            let slot = &self.0[index % SLOTS];
            slot.take().map(|value| (index, slot, value))
        });
        let (home, value) = free.map_or((None, None), |(index, slot, value)| {
            LAST_SLOT.set(index % SPARE_SLOTS);
            (Some(slot), value)
        });
        let home = Home(home);
        let value = value.map_or_else(|| make().map(Box::new), Ok)?;
        Ok(Lent { value: ManuallyDrop::new(value), home, is_worth_keeping, owns: PhantomData })
    }

    fn empty(&self) {
        self.0.iter().filter(|slot| slot.take().is_some()).for_each(|slot| slot.put(None));
    }
}

impl<T: Send, const SLOTS: usize> Drop for Shelf<T, SLOTS> {
    fn drop(&mut self) {
        self.empty();
    }
}

/// A slot that has been taken. Unless it is filled, it is left empty.
struct Home<'s, T>(Option<&'s Slot<T>>);

impl<T> Drop for Home<'_, T> {
    fn drop(&mut self) {
        self.0.inspect(|slot| slot.put(None));
    }
}

pub(crate) struct Lent<'s, T> {
    value: ManuallyDrop<Box<T>>,
    home: Home<'s, T>,
    is_worth_keeping: fn(&T) -> bool,
    owns: PhantomData<T>,
}

impl<T> Drop for Lent<'_, T> {
    fn drop(&mut self) {
        // SAFETY: the field is not used again.
        let value = unsafe { ManuallyDrop::take(&mut self.value) };
        if (self.is_worth_keeping)(&value)
            && let Some(slot) = self.home.0.take()
        {
            slot.put(Some(value));
        }
    }
}

impl<T> Deref for Lent<'_, T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> DerefMut for Lent<'_, T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        &mut self.value
    }
}

/// An engine's scratch, which serves any regex. Its user sets it up, whatever it last held.
pub(crate) trait Spare: Default + Send + 'static {
    /// The shelf for the whole process, and whether it has been used.
    fn shelf() -> (&'static Shelf<Self>, &'static AtomicBool);

    /// Not if one hard search has grown it.
    fn is_worth_keeping(&self) -> bool;

    fn borrow() -> Lent<'static, Self> {
        let (shelf, is_used) = Self::shelf();
        let make = || {
            if !is_used.swap(true, Ordering::Relaxed) {
                at_unloading(empty_shelf::<Self>);
            }
            Ok::<_, std::convert::Infallible>(Self::default())
        };
        let Ok(lent) = shelf.lend(make, Self::is_worth_keeping);
        lent
    }
}

/// Makes a type a [`Spare`], given the most bytes that are kept and how many it has.
macro_rules! spare {
    ($type:ty, |$scratch:ident| $bytes:expr) => {
        $crate::sync::spare!($type, 256 << 10, |$scratch| $bytes);
    };
    ($type:ty, $kept:expr, |$scratch:ident| $bytes:expr) => {
        impl $crate::sync::Spare for $type {
            fn shelf()
            -> (&'static $crate::sync::Shelf<Self>, &'static std::sync::atomic::AtomicBool) {
                use std::sync::atomic::AtomicBool;
                static SHELF: $crate::sync::Shelf<$type> = $crate::sync::Shelf::new();
                static IS_USED: AtomicBool = AtomicBool::new(false);
                (&SHELF, &IS_USED)
            }

            fn is_worth_keeping(&self) -> bool {
                let $scratch = self;
                let bytes: usize = $bytes;
                bytes <= $kept
            }
        }
    };
}
pub(crate) use spare;

extern "C" fn empty_shelf<T: Spare>() {
    T::shelf().0.empty();
}

/// Called from a shared library, `atexit` runs its function when that library is unloaded.
fn at_unloading(_function: extern "C" fn()) {
    #[cfg(all(any(unix, windows), not(miri)))]
    {
        unsafe extern "C" {
            safe fn atexit(function: extern "C" fn()) -> std::ffi::c_int;
        }
        atexit(_function);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lend(shelf: &Shelf<u32, 2>, new: u32) -> Lent<'_, u32> {
        shelf.lend(|| Ok::<_, ()>(new), |&value| value < 100).unwrap()
    }

    #[test]
    fn a_value_is_lent_again_only_once_it_is_back() {
        let shelf = Shelf::new();
        let lent = [1, 2, 3].map(|new| lend(&shelf, new));
        assert_eq!(lent.each_ref().map(|value| **value), [1, 2, 3]);
        drop(lent);
        assert_eq!([4, 5, 6].map(|new| lend(&shelf, new)).map(|value| *value), [2, 1, 6]);
    }

    #[test]
    fn a_slot_is_free_after_a_value_that_failed_or_grew() {
        let shelf = Shelf::new();
        assert!(shelf.lend(|| Err(()), |_| true).is_err());
        *lend(&shelf, 1) = 100;
        assert_eq!(*lend(&shelf, 2), 2);
        assert_eq!(*lend(&shelf, 3), 2);
    }
}
