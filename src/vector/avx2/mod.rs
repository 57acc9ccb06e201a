//! The scans with AVX2, a block of 32 units at a time.
//!
//! A block that would pass the end of the text is read from further back and shifted, and a text
//! shorter than a block is copied, so there is no scalar tail and no read out of bounds.

mod lanes;
mod scan;

use std::mem::MaybeUninit;

pub(crate) use lanes::Available;
use lanes::Lanes;

use super::{BLOCK, Follow, Hits, NibbleSet, Reader, Scanner};
use crate::text::{self, Unit};

/// Up to this length bytes are copied whether or not they need to be: among short subjects, a
/// branch on the length is mispredicted too often.
const ALWAYS_COPIED: usize = 8 * BLOCK;

/// Room for the copy of a short text.
pub(crate) struct Padding<U>(MaybeUninit<[U; BLOCK]>);

impl<U> Padding<U> {
    pub const fn new() -> Self {
        Self(MaybeUninit::uninit())
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Avx2<'t, U> {
    avx2: Available,
    /// The text or its padded copy: `last + BLOCK` units.
    units: &'t [U],
    len: usize,
    /// Where the last block starts.
    last: usize,
}

impl<'t, U: Unit> Avx2<'t, U> {
    #[inline(always)]
    pub fn new(avx2: Available, text: &'t [U], padding: &'t mut Padding<U>) -> Self {
        let (len, mut units) = (text.len(), text);
        if size_of::<U>() == 1
            && len < ALWAYS_COPIED
            && let Some(bytes) = avx2.first_bytes(text::as_bytes(text))
        {
            let copy = padding.0.write(std::array::from_fn(|at| U::truncate(bytes[at].into())));
            units = std::hint::select_unpredictable(len < BLOCK, &copy[..], text);
        } else if len < BLOCK {
            let copy = padding.0.write([U::default(); BLOCK]);
            copy[..len].copy_from_slice(text);
            units = copy;
        }
        Self { avx2, units, len, last: units.len() - BLOCK }
    }

    /// The block at `at`, or the last block if that is earlier, and where it starts.
    #[inline(always)]
    fn block(&self, at: usize) -> (Lanes, usize) {
        let start = at.min(self.last);
        // SAFETY: `start` is at most `last`.
        (unsafe { self.block_unchecked(start) }, start)
    }

    /// # Safety
    /// `start` is at most `last`.
    #[inline(always)]
    unsafe fn block_unchecked(&self, start: usize) -> Lanes {
        // SAFETY: `units` holds a whole block from any position up to `last`.
        self.avx2.signatures(unsafe { &*self.units.as_ptr().add(start).cast::<[U; BLOCK]>() })
    }

    /// Bit `n` says whether the unit at `at + n` is in `set`; past the end it means nothing.
    /// `at` is less than a block beyond the text.
    #[inline(always)]
    fn members(&self, set: &NibbleSet, at: usize) -> u32 {
        let (block, start) = self.block(at);
        (u64::from(block.within(set).mask()) >> (at - start)) as u32
    }

    #[inline(always)]
    fn fits(&self, follow: &Follow, at: usize) -> u32 {
        let mut fits = self.members(&follow.first, at);
        if follow.offset != 0 {
            fits &= self.members(&follow.second, at + follow.offset);
        }
        fits & low_bits(self.len.saturating_sub(at + follow.offset))
    }
}

/// The lowest `count` bits, or all.
#[inline(always)]
fn low_bits(count: usize) -> u32 {
    ((1u64 << count.min(BLOCK)) - 1) as u32
}

impl<U: Unit> Reader for Avx2<'_, U> {
    #[inline(always)]
    fn run_end(&self, set: &NibbleSet, from: usize, limit: usize) -> usize {
        let mut at = from;
        loop {
            let (block, start) = self.block(at);
            let outside = !u64::from(block.within(set).mask()) >> (at - start);
            at += outside.trailing_zeros() as usize;
            // One branch for both ways of ending, since either is as likely as the other.
            if (at + 1).min(limit) <= start + BLOCK {
                return at.min(limit);
            }
        }
    }

    #[inline(always)]
    fn run_start(&self, set: &NibbleSet, floor: usize, mut to: usize) -> usize {
        while to > floor {
            let base = to.saturating_sub(BLOCK);
            let outside = !self.members(set, base) & low_bits(to - base);
            if outside != 0 {
                return floor.max(base + outside.ilog2() as usize + 1);
            }
            to = base;
        }
        floor
    }

    #[inline(always)]
    fn has_run(&self, set: &NibbleSet, from: usize, count: usize) -> bool {
        (self.members(set, from).trailing_ones() as usize).min(self.len - from) >= count
    }

    #[inline(always)]
    fn run_until(&self, set: &NibbleSet, follow: &Follow, from: usize, limit: usize) -> usize {
        let mut at = from;
        loop {
            let stops = !self.members(set, at) | self.fits(follow, at);
            let stop = at + stops.trailing_zeros() as usize;
            at += BLOCK;
            if (stop + 1).min(limit) <= at {
                return stop.min(limit);
            }
        }
    }

    #[inline(always)]
    fn last_fit(&self, follow: &Follow, floor: usize, mut end: usize) -> Option<usize> {
        while end > floor {
            let base = end.saturating_sub(BLOCK).max(floor);
            let fits = self.fits(follow, base) & low_bits(end - base);
            if fits != 0 {
                return Some(base + fits.ilog2() as usize);
            }
            end = base;
        }
        None
    }

    #[inline(always)]
    fn scan(&self, scanner: &Scanner, from: usize) -> Hits {
        scan::scan(self, scanner, from)
    }
}
