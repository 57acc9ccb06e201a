//! A text that can be read a whole block or word at a time, right up to its end.
//!
//! A read that would pass the end is made from further back and shifted, and a text shorter than
//! a block is copied. So there is no scalar tail, and no read out of bounds.

use std::mem::MaybeUninit;

use super::BLOCK;
use crate::text::{self, Unit};

/// Room for the copy of a short text. It is read right after it is written, which is slow across
/// two cache lines.
#[repr(align(32))]
pub(crate) struct Padding<U>(MaybeUninit<[U; BLOCK]>);

impl<U> Padding<U> {
    pub const fn new() -> Self {
        Self(MaybeUninit::uninit())
    }
}

/// A text, or its padded copy: a block of units at the least.
#[derive(Clone, Copy)]
pub(crate) struct Blocks<'t, U>(&'t [U]);

impl<'t, U: Unit> Blocks<'t, U> {
    /// The text itself, unless it needs padding.
    #[inline(always)]
    pub fn in_place(text: &'t [U]) -> Option<Self> {
        (text.len() >= BLOCK).then_some(Self(text))
    }

    #[inline(always)]
    pub fn new(text: &'t [U], padding: &'t mut Padding<U>) -> Self {
        if let Some(blocks) = Self::in_place(text) {
            return blocks;
        }
        let copy = padding.0.write([U::default(); BLOCK]);
        // A call of `memcpy` would cost every search a stack frame.
        match text.len() {
            16.. => copy_ends::<U, 16>(text, copy),
            8.. => copy_ends::<U, 8>(text, copy),
            4.. => copy_ends::<U, 4>(text, copy),
            2.. => copy_ends::<U, 2>(text, copy),
            1.. => copy_ends::<U, 1>(text, copy),
            0 => {}
        }
        Self(copy)
    }

    /// Takes `first_units` if the text is short, with no branch on which.
    #[cfg(kernels = "avx2")]
    #[inline(always)]
    pub fn either(text: &'t [U], first_units: [U; BLOCK], padding: &'t mut Padding<U>) -> Self {
        let copy = padding.0.write(first_units);
        let start =
            std::hint::select_unpredictable(text.len() < BLOCK, copy.as_ptr(), text.as_ptr());
        // SAFETY: this is all of `copy` or all of `text`.
        Self(unsafe { std::slice::from_raw_parts(start, text.len().max(BLOCK)) })
    }

    /// Where the last block starts.
    #[inline(always)]
    pub fn last(&self) -> usize {
        self.0.len() - BLOCK
    }

    /// # Safety
    /// `start` is at most [`Self::last`].
    #[cfg(kernels)]
    #[inline(always)]
    pub(super) unsafe fn block(&self, start: usize) -> &'t [U; BLOCK] {
        // SAFETY: a whole block lies at every position up to the last.
        unsafe { &*self.0.as_ptr().add(start).cast() }
    }

    /// How many units `at` lies past an address at which no load straddles two cache lines.
    #[cfg(kernels)]
    #[inline(always)]
    pub(super) fn misalignment(&self, at: usize) -> usize {
        self.0.as_ptr().wrapping_add(at).addr() % BLOCK / size_of::<U>()
    }

    /// The `N` words from the unit at `at`, if there are that many. See [`Self::word`].
    #[inline(always)]
    pub fn words<const N: usize>(&self, at: usize) -> Option<[u64; N]> {
        let words = text::as_bytes(self.0.get(at..at + 8 * N / size_of::<U>())?).as_chunks().0;
        Some(std::array::from_fn(|index| u64::from_le_bytes(words[index])))
    }

    /// Eight bytes from the unit at `at`, the first in the lowest place. Those past the end of the
    /// text mean nothing.
    #[inline(always)]
    pub fn word(&self, at: usize) -> u64 {
        let start = at.min(self.last() + BLOCK - 8 / size_of::<U>());
        // SAFETY: `start` leaves eight bytes, as there is a whole block.
        let bytes = unsafe { *text::as_bytes(self.0).as_ptr().add(start * size_of::<U>()).cast() };
        u64::from_le_bytes(bytes).wrapping_shr(((at - start) * 8 * size_of::<U>()) as u32)
    }
}

/// Copies a text of `N` to `2 * N` units, as two pieces that may overlap.
#[inline(always)]
fn copy_ends<U: Unit, const N: usize>(text: &[U], copy: &mut [U; BLOCK]) {
    for start in [0, text.len() - N] {
        if let (Some(to), Some(from)) =
            (copy[start..].first_chunk_mut(), text[start..].first_chunk::<N>())
        {
            *to = *from;
        }
    }
}
