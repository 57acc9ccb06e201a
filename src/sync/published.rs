//! A value that may be succeeded by a newer one while other threads read it.

use std::marker::PhantomData;
use std::ptr;
use std::sync::atomic::{AtomicPtr, Ordering};

struct Version<T> {
    value: T,
    older: *mut Version<T>,
}

/// Readers announce nothing, so every version stays until there is a `&mut`. Versions that double
/// in size waste no more than the latest takes.
pub(crate) struct Published<T> {
    /// From `Box::into_raw`, as is each `older` but the last, which is null.
    latest: AtomicPtr<Version<T>>,
    owns: PhantomData<T>,
}

impl<T: Send + Sync> Published<T> {
    pub fn new(value: T) -> Self {
        let first = Box::into_raw(Box::new(Version { value, older: ptr::null_mut() }));
        Self { latest: AtomicPtr::new(first), owns: PhantomData }
    }

    #[inline(always)]
    pub fn latest(&self) -> &T {
        // SAFETY: a version is whole before it is published, and is freed only through `&mut`.
        unsafe { &(*self.latest.load(Ordering::Acquire)).value }
    }

    pub fn publish(&self, value: T) {
        let version = Box::into_raw(Box::new(Version { value, older: ptr::null_mut() }));
        let older = self.latest.swap(version, Ordering::AcqRel);
        // SAFETY: readers touch only the value, and no `&mut` can exist while `self` is borrowed.
        unsafe { (*version).older = older };
    }
}

impl<T> Published<T> {
    /// Frees all versions but the latest.
    pub fn drop_older(&mut self) {
        // SAFETY: `&mut` shows that no reader is left, and each box is unlinked before it is freed.
        unsafe {
            let mut older = ptr::replace(&raw mut (**self.latest.get_mut()).older, ptr::null_mut());
            while !older.is_null() {
                older = Box::from_raw(older).older;
            }
        }
    }
}

impl<T> Drop for Published<T> {
    fn drop(&mut self) {
        self.drop_older();
        // SAFETY: this is the last use of the box.
        drop(unsafe { Box::from_raw(*self.latest.get_mut()) });
    }
}
