//! The scans for any processor, mostly one unit at a time. This is also their definition.

mod scan;

use super::{BLOCK, Follow, Hits, Interval, NibbleSet, Reader, Scanner, Shape, Stencil, Stretch};
use crate::text::{self, Unit};

pub(crate) struct Portable<'t, U>(pub &'t [U]);

impl<U: Unit> Portable<'_, U> {
    #[inline(always)]
    fn signature(&self, at: usize) -> u8 {
        text::signature(self.0[at].into())
    }

    #[inline(always)]
    fn holds(&self, set: &NibbleSet, at: usize) -> bool {
        at < self.0.len() && set.contains(self.signature(at))
    }

    #[inline(always)]
    fn fits(&self, follow: &Follow, at: usize) -> bool {
        self.holds(&follow.first, at)
            && (follow.offset == 0 || self.holds(&follow.second, at + follow.offset))
    }
}

// In a build with vectors these serve only very old processors, so their size counts for more.
impl<U: Unit> Reader for Portable<'_, U> {
    #[cfg_attr(kernels, inline(never))]
    #[cfg_attr(not(kernels), inline(always))]
    fn run_end(&self, set: &NibbleSet, from: usize, limit: usize) -> usize {
        let outside = |&unit: &U| !set.contains(text::signature(unit.into()));
        self.0[from..limit].iter().position(outside).map_or(limit, |count| from + count)
    }

    #[cfg_attr(kernels, inline(never))]
    #[cfg_attr(not(kernels), inline(always))]
    fn short_run_len(&self, set: &NibbleSet, stops: Option<&Interval>, from: usize) -> usize {
        let is_member = |unit: &&U| match (text::signature((**unit).into()), stops) {
            (signature, Some(stops)) => !stops.contains(signature),
            (signature, None) => set.contains(signature),
        };
        self.0[from..].iter().take(BLOCK).take_while(is_member).count()
    }

    #[cfg_attr(kernels, inline(never))]
    fn find_run(&self, first: &NibbleSet, set: &NibbleSet, from: usize) -> Option<(usize, usize)> {
        let start = (from..self.0.len()).find(|&at| self.holds(first, at))?;
        Some((start, self.run_end(set, start, self.0.len())))
    }

    #[cfg_attr(kernels, inline(never))]
    fn find_short_run<const ASCII: bool>(
        &self,
        set: &NibbleSet,
        from: usize,
    ) -> Option<(usize, Option<usize>)> {
        let is_unknown = |unit: &U| ASCII && (*unit).into() >= 0x80;
        let start =
            (from..self.0.len()).find(|&at| self.holds(set, at) || is_unknown(&self.0[at]))?;
        let count = self.short_run_len(set, None, start);
        let is_told = count < BLOCK && !self.0[start..].iter().take(count + 1).any(is_unknown);
        Some((start, is_told.then_some(start + count)))
    }

    fn find_run_of_script(
        &self,
        set: &NibbleSet,
        stretch: Stretch,
        from: usize,
    ) -> Option<(usize, usize)> {
        let is_member =
            |unit: u32| stretch.contains(unit) || unit < 0x80 && set.contains(unit as u8);
        let mut units = self.0[from..].iter().take(BLOCK).map(|&unit| unit.into()).zip(from..);
        let (first, start) = units.find(|&(unit, _)| unit >= 0x80 || is_member(unit))?;
        let (after, end) = units.find(|&(unit, _)| !is_member(unit))?;
        (is_member(first) && after < 0x80).then_some((start, end))
    }

    fn count_within(&self, stretch: Stretch, from: usize) -> usize {
        let is_within = |unit: &&U| stretch.contains((**unit).into());
        self.0[from..].iter().take(BLOCK).take_while(is_within).count()
    }

    #[cfg_attr(kernels, inline(never))]
    fn run_start(&self, set: &NibbleSet, floor: usize, to: usize) -> usize {
        (floor..to).rfind(|&at| !self.holds(set, at)).map_or(floor, |gap| gap + 1)
    }

    #[cfg_attr(kernels, inline(never))]
    #[cfg_attr(not(kernels), inline(always))]
    fn fits_stencil(&self, stencil: &Stencil, from: usize) -> bool {
        let fits =
            |(place, &unit): (usize, &U)| stencil.admits(place, text::signature(unit.into()));
        self.0
            .get(from..from + stencil.len())
            .is_some_and(|units| units.iter().enumerate().all(fits))
    }

    #[cfg_attr(kernels, inline(never))]
    fn run_until(&self, set: &NibbleSet, follow: &Follow, from: usize, limit: usize) -> usize {
        (from..limit).find(|&at| !self.holds(set, at) || self.fits(follow, at)).unwrap_or(limit)
    }

    #[cfg_attr(kernels, inline(never))]
    fn last_fit(&self, follow: &Follow, floor: usize, end: usize) -> Option<usize> {
        (floor..end).rfind(|&at| self.fits(follow, at))
    }

    #[inline(always)]
    fn scan<const SHAPE: Shape>(&self, scanner: &Scanner, from: usize) -> Hits {
        self.find(scanner, from)
    }

    #[inline(always)]
    fn scan_nearby<const SHAPE: Shape>(
        &self,
        scanner: &Scanner,
        from: usize,
    ) -> Result<Hits, usize> {
        Ok(self.find(scanner, from))
    }
}
