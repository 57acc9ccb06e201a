//! The scans with vectors, a block of 32 units at a time. Each is written once, for any [`Vector`].

mod scan;

pub(super) use scan::may_hit;

use super::arch::{Signatures, Vector};
use super::stencil::Places;
use super::{
    BLOCK, Blocks, Follow, Hits, Interval, NibbleSet, Reader, Scanner, Shape, Stencil, Stretch,
};
use crate::text::Unit;

#[derive(Clone, Copy)]
pub(crate) struct Simd<'t, V: Vector, U> {
    cpu: V::Cpu,
    blocks: Blocks<'t, U>,
    /// The length of the text.
    len: usize,
}

impl<'t, V: Vector, U: Unit> Simd<'t, V, U> {
    #[inline(always)]
    pub fn new(cpu: V::Cpu, blocks: Blocks<'t, U>, len: usize) -> Self {
        Self { cpu, blocks, len }
    }

    /// The block at `at`, or the last block if that is earlier, and where it starts.
    #[inline(always)]
    fn block(&self, at: usize) -> (V, usize) {
        let start = at.min(self.blocks.last());
        // SAFETY: `start` is at most the last.
        (V::signatures(self.cpu, unsafe { self.blocks.block(start) }), start)
    }

    /// Bit `n` says whether the unit at `at + n` is in `set`; past the end it means nothing.
    /// `at` is less than a block beyond the text.
    #[inline(always)]
    fn members(&self, set: &NibbleSet, at: usize) -> u32 {
        let (block, start) = self.block(at);
        (u64::from(block.within(set).mask()) >> (at - start)) as u32
    }

    /// A stencil's places, `moved` up by less than a block.
    #[inline(always)]
    fn window(&self, places: &Places, moved: usize) -> V {
        V::load(self.cpu, places[BLOCK - moved..].first_chunk().unwrap_or(&[0; BLOCK]))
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

/// The first clear bit above the lowest set one; zero if none is set.
#[inline(always)]
fn bit_after_first_run(bits: u64) -> u64 {
    // Adding the lowest bit carries through the run.
    (bits + (bits & bits.wrapping_neg())) & !bits
}

/// The lowest `count` bits, or all.
#[inline(always)]
fn low_bits(count: usize) -> u32 {
    ((1u64 << count.min(BLOCK)) - 1) as u32
}

impl<V: Vector, U: Unit> Reader for Simd<'_, V, U> {
    #[inline(always)]
    fn run_end(&self, set: &NibbleSet, from: usize, limit: usize) -> usize {
        let mut at = from;
        loop {
            let (block, start) = self.block(at);
            let outside = !u64::from(block.within(set).mask()) >> (at - start);
            let end = at + outside.trailing_zeros() as usize;
            // This is `end` too, but the next load need not wait for it.
            at = start + BLOCK;
            // One branch for both ways of ending, since either is as likely as the other.
            if (end + 1).min(limit) <= at {
                return end.min(limit);
            }
        }
    }

    #[inline(always)]
    fn short_run_len(&self, set: &NibbleSet, stops: Option<&Interval>, from: usize) -> usize {
        let start = from.min(self.blocks.last());
        // SAFETY: `start` is at most the last.
        let block = V::rough_signatures(self.cpu, unsafe { self.blocks.block(start) });
        let outside = match stops {
            Some(&Interval { first, width }) => {
                block.between(V::splat(self.cpu, first), V::splat(self.cpu, width)).mask()
            }
            None => block.outside(set).mask(),
        };
        outside.wrapping_shr((from - start) as u32).trailing_zeros() as usize
    }

    #[inline(always)]
    fn find_run(&self, first: &NibbleSet, set: &NibbleSet, from: usize) -> Option<(usize, usize)> {
        let mut at = from;
        loop {
            let (block, base) = self.block(at);
            let skipped =
                (u64::from(block.within(first).mask()) >> (at - base)).trailing_zeros() as usize;
            let start = at + skipped.min(BLOCK);
            if start >= self.len {
                return None;
            }
            if skipped < BLOCK {
                let end =
                    start + (block.within(set).mask() >> (start - base)).trailing_ones() as usize;
                let is_last = (end + 1).min(self.len) <= base + BLOCK;
                return Some((
                    start,
                    if is_last { end.min(self.len) } else { self.run_end(set, end, self.len) },
                ));
            }
            at = start;
        }
    }

    #[inline(always)]
    fn find_short_run<const ASCII: bool>(
        &self,
        set: &NibbleSet,
        mut from: usize,
    ) -> Option<(usize, Option<usize>)> {
        let (members, unknown) = loop {
            if from >= self.len {
                return None;
            }
            let (block, base) = self.block(from);
            let known = if ASCII { block.within_ascii(set) } else { block.within(set) };
            let unknown = if ASCII { block.mask() >> (from - base) } else { 0 };
            match known.mask() >> (from - base) | unknown {
                0 => from += BLOCK,
                members => break (members, unknown),
            }
        };
        let start = from + members.trailing_zeros() as usize;
        let after = bit_after_first_run(members.into());
        let end = self.len.min(from + after.trailing_zeros() as usize);
        let is_told = end < from + BLOCK && u64::from(unknown) & (after - 1) == 0;
        (start < self.len).then_some((start, is_told.then_some(end)))
    }

    #[inline(always)]
    fn find_run_of_script(
        &self,
        set: &NibbleSet,
        stretch: Stretch,
        from: usize,
    ) -> Option<(usize, usize)> {
        let base = from.min(self.blocks.last());
        // SAFETY: `base` is at most the last.
        let units = unsafe { self.blocks.block(base) };
        let block = V::rough_signatures(self.cpu, units);
        let members = block.within_ascii(set) | V::within_stretch(self.cpu, units, stretch);
        let members = u64::from(members.mask()) >> (from - base);
        let unknown = u64::from(block.mask()) >> (from - base) & !members;
        let after = bit_after_first_run(members);
        let (start, end) =
            (from + members.trailing_zeros() as usize, from + after.trailing_zeros() as usize);
        (end < self.len.min(base + BLOCK) && unknown & (2 * after - 1) == 0).then_some((start, end))
    }

    #[inline(always)]
    fn count_within(&self, stretch: Stretch, from: usize) -> usize {
        let start = from.min(self.blocks.last());
        // SAFETY: `start` is at most the last.
        let within = V::within_stretch(self.cpu, unsafe { self.blocks.block(start) }, stretch);
        let count = ((u64::from(within.mask()) >> (from - start)) as u32).trailing_ones() as usize;
        count.min(self.len - from)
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
    fn fits_stencil(&self, stencil: &Stencil, from: usize) -> bool {
        if from + stencil.len() > self.len {
            return false;
        }
        let (block, start) = self.block(from);
        let moved = (from - start) % BLOCK;
        let folded = block | self.window(&stencil.folds, moved);
        let (firsts, widths) =
            (self.window(&stencil.firsts, moved), self.window(&stencil.widths, moved));
        let mut misfits = !folded.between(firsts, widths).mask();
        for (set, places) in &stencil.sets {
            misfits |= block.outside(set).mask() & places << moved;
        }
        misfits == 0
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
    fn scan<const SHAPE: Shape>(&self, scanner: &Scanner, from: usize) -> Hits {
        scan::scan::<V, U, SHAPE, false>(self, scanner, from).unwrap_or(Hits::NONE)
    }

    #[inline(always)]
    fn scan_nearby<const SHAPE: Shape>(
        &self,
        scanner: &Scanner,
        from: usize,
    ) -> Result<Hits, usize> {
        scan::scan::<V, U, SHAPE, true>(self, scanner, from)
    }
}
