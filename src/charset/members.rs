//! A set of characters under construction.

use super::{ByteSet, CharSet, High};
use crate::memory::{OutOfMemory, TryGrow, try_with_capacity};

const FIRST_HIGH: u32 = 256;

/// Adding is constant time: the ranges are put in order only when they are read.
#[derive(Clone, Debug, Default)]
pub(crate) struct Members {
    pub low: ByteSet,
    high: Vec<(u32, u32)>,
}

impl From<ByteSet> for Members {
    fn from(low: ByteSet) -> Self {
        Self { low, high: Vec::new() }
    }
}

impl Members {
    pub fn with_capacity(ranges: usize) -> Result<Self, OutOfMemory> {
        Ok(Self { low: ByteSet::EMPTY, high: try_with_capacity(ranges)? })
    }

    #[inline]
    pub fn add(&mut self, ch: u32) -> Result<(), OutOfMemory> {
        match u8::try_from(ch) {
            Ok(byte) => self.low.insert(byte),
            Err(_) => self.high.try_push((ch, ch))?,
        }
        Ok(())
    }

    pub fn add_range(&mut self, first: u32, last: u32) -> Result<(), OutOfMemory> {
        if let Ok(byte) = u8::try_from(first) {
            self.low |= ByteSet::range(byte, u8::try_from(last).unwrap_or(u8::MAX));
        }
        if last >= FIRST_HIGH {
            self.high.try_push((first.max(FIRST_HIGH), last))?;
        }
        Ok(())
    }

    #[inline]
    pub fn unite(&mut self, other: &Self) -> Result<(), OutOfMemory> {
        self.low |= other.low;
        if other.high.is_empty() { Ok(()) } else { self.high.try_extend(&other.high) }
    }

    pub fn subtract(&mut self, other: &Self) -> Result<(), OutOfMemory> {
        self.invert(u32::MAX)?;
        self.unite(other)?;
        self.invert(u32::MAX)
    }

    pub fn intersect(&mut self, mut other: Self) -> Result<(), OutOfMemory> {
        other.invert(u32::MAX)?;
        self.subtract(&other)
    }

    /// Swaps members and non-members among the characters up to `max`, which is at least 255.
    #[inline]
    pub fn invert(&mut self, max: u32) -> Result<(), OutOfMemory> {
        self.low = !self.low;
        if max >= FIRST_HIGH {
            self.high = gaps(self.high_ranges(), max)?;
        }
        Ok(())
    }

    /// The members from 256 up: inclusive, sorted, and neither overlapping nor adjacent.
    #[inline]
    pub fn high_ranges(&mut self) -> &[(u32, u32)] {
        if self.high.len() > 1 {
            merge(&mut self.high);
        }
        &self.high
    }

    /// A measure of the time that an operation on this set takes.
    pub fn weight(&self) -> usize {
        self.high.len()
    }

    #[inline]
    pub fn finish(mut self) -> CharSet {
        self.high_ranges();
        CharSet { low: self.low, high: High::Ranges(self.high) }
    }
}

fn merge(ranges: &mut Vec<(u32, u32)>) {
    ranges.sort_unstable();
    ranges.dedup_by(|next, kept| {
        let touches = next.0 <= kept.1.saturating_add(1);
        if touches {
            kept.1 = kept.1.max(next.1);
        }
        touches
    });
}

fn gaps(ranges: &[(u32, u32)], max: u32) -> Result<Vec<(u32, u32)>, OutOfMemory> {
    let mut gaps = try_with_capacity(ranges.len() + 1)?;
    let mut next = FIRST_HIGH;
    for &(first, last) in ranges {
        if next < first {
            gaps.push((next, first - 1));
        }
        if last >= max {
            return Ok(gaps);
        }
        next = last + 1;
    }
    gaps.push((next, max));
    Ok(gaps)
}
