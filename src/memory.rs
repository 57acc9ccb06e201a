//! Growth that reports failure. A failed `Vec::push` aborts the process, so every buffer that
//! grows with the pattern or the subject grows through here.

use std::alloc::{self, Layout};
use std::collections::TryReserveError;
use std::ops::Deref;
use std::sync::atomic::AtomicU32;

use smallvec::SmallVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct OutOfMemory;

impl From<TryReserveError> for OutOfMemory {
    fn from(_: TryReserveError) -> Self {
        Self
    }
}

pub(crate) trait TryGrow<T> {
    fn try_push(&mut self, item: T) -> Result<(), OutOfMemory>;

    fn try_extend(&mut self, items: &[T]) -> Result<(), OutOfMemory>
    where
        T: Clone;

    fn try_resize(&mut self, len: usize, filler: T) -> Result<(), OutOfMemory>
    where
        T: Clone;
}

impl<T> TryGrow<T> for Vec<T> {
    #[inline]
    fn try_push(&mut self, item: T) -> Result<(), OutOfMemory> {
        if self.len() == self.capacity() {
            self.try_reserve(1)?;
        }
        self.push(item);
        Ok(())
    }

    #[inline]
    fn try_extend(&mut self, items: &[T]) -> Result<(), OutOfMemory>
    where
        T: Clone,
    {
        self.try_reserve(items.len())?;
        self.extend_from_slice(items);
        Ok(())
    }

    #[inline]
    fn try_resize(&mut self, len: usize, filler: T) -> Result<(), OutOfMemory>
    where
        T: Clone,
    {
        self.try_reserve(len.saturating_sub(self.len()))?;
        self.resize(len, filler);
        Ok(())
    }
}

/// A stack that allocates only beyond `N` items.
pub(crate) type SmallStack<T, const N: usize> = SmallVec<[T; N]>;

#[inline]
pub(crate) fn try_push_small<T, const N: usize>(
    stack: &mut SmallStack<T, N>,
    item: T,
) -> Result<(), OutOfMemory> {
    if stack.len() == stack.capacity() {
        stack.try_reserve(1).map_err(|_| OutOfMemory)?;
    }
    stack.push(item);
    Ok(())
}

#[inline]
pub(crate) fn try_with_capacity<T>(capacity: usize) -> Result<Vec<T>, OutOfMemory> {
    let mut items = Vec::new();
    items.try_reserve_exact(capacity)?;
    Ok(items)
}

#[inline]
pub(crate) fn try_filled<T: Clone>(len: usize, filler: T) -> Result<Vec<T>, OutOfMemory> {
    let mut items = try_with_capacity(len)?;
    items.resize(len, filler);
    Ok(items)
}

/// Unlike [`try_filled`] it touches no page, if the allocator has fresh ones.
pub(crate) fn try_zeroed_atomics(len: usize) -> Result<Vec<AtomicU32>, OutOfMemory> {
    let capacity = len.max(1);
    let layout = Layout::array::<AtomicU32>(capacity).map_err(|_| OutOfMemory)?;
    // SAFETY: the layout is not empty and is that of the vector, and zero bits are a valid atomic.
    unsafe {
        let first = alloc::alloc_zeroed(layout).cast::<AtomicU32>();
        if first.is_null() {
            Err(OutOfMemory)
        } else {
            Ok(Vec::from_raw_parts(first, len, capacity))
        }
    }
}

pub(crate) fn try_collect<T>(source: impl IntoIterator<Item = T>) -> Result<Vec<T>, OutOfMemory> {
    let source = source.into_iter();
    let mut items = try_with_capacity(source.size_hint().0)?;
    for item in source {
        items.try_push(item)?;
    }
    Ok(items)
}

/// A box whose allocation may fail.
pub(crate) struct Boxed<T>(Box<[T; 1]>);

impl<T> Boxed<T> {
    #[inline(always)]
    pub fn new(value: T) -> Result<Self, OutOfMemory> {
        let mut room = try_with_capacity(1)?;
        room.push(value);
        room.try_into().map(Self).map_err(|_| OutOfMemory)
    }
}

impl<T> Deref for Boxed<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        &self.0[0]
    }
}
