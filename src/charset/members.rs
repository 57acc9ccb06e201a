//! A set of characters under construction.

use super::{ByteSet, CharSet, High};
use crate::memory::{OutOfMemory, TryGrow, try_with_capacity};

const FIRST_HIGH: u32 = 256;

/// Up to this many ranges are sorted as quickly as they are merged.
const FEW_RANGES: usize = 24;
/// A union is merged at once unless it adds less than this fraction, so the cost stays in
/// proportion to what is added.
const MERGED_FRACTION: usize = 8;

/// Adding is constant time: the ranges are put in order only when they are read.
#[derive(Clone, Debug, Default)]
pub(crate) struct Members {
    pub low: ByteSet,
    high: Vec<(u32, u32)>,
    /// So many of the first ranges are known to be in order, and apart.
    ordered: usize,
}

impl From<ByteSet> for Members {
    fn from(low: ByteSet) -> Self {
        Self { low, ..Self::default() }
    }
}

impl Members {
    /// The ranges must be sorted, and neither overlapping nor adjacent.
    #[inline]
    pub fn from_ordered(
        mut ranges: impl ExactSizeIterator<Item = (u32, u32)>,
    ) -> Result<Self, OutOfMemory> {
        let mut members = Self { high: try_with_capacity(ranges.len())?, ..Self::default() };
        while members.high.is_empty()
            && let Some((first, last)) = ranges.next()
        {
            members.add_range(first, last)?;
        }
        members.high.extend(ranges);
        Ok(Self { ordered: members.high.len(), ..members })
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
        if other.high.is_empty() { Ok(()) } else { self.unite_high(&other.high) }
    }

    /// [`unite`](Self::unite), which may spare a copy.
    #[inline]
    pub fn absorb(&mut self, mut other: Self) -> Result<(), OutOfMemory> {
        if other.high.len() > self.high.len() {
            std::mem::swap(self, &mut other);
        }
        self.unite(&other)
    }

    fn unite_high(&mut self, ranges: &[(u32, u32)]) -> Result<(), OutOfMemory> {
        if ranges.len() < self.high.len() / MERGED_FRACTION {
            return self.high.try_extend(ranges);
        }
        self.put_in_order();
        self.high.try_extend(ranges)?;
        self.put_in_order();
        Ok(())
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
            self.ordered = self.high.len();
        }
        Ok(())
    }

    /// The members from 256 up: inclusive, sorted, and neither overlapping nor adjacent.
    #[inline]
    pub fn high_ranges(&mut self) -> &[(u32, u32)] {
        if self.high.len() > self.ordered.max(1) {
            self.put_in_order();
        }
        &self.high
    }

    fn put_in_order(&mut self) {
        let (ordered, loose) = self.high.split_at_mut(self.ordered);
        if loose.is_empty() {
            return;
        }
        if ordered.len() + loose.len() > FEW_RANGES
            && let Ok(room) = try_with_capacity(ordered.len() + loose.len())
        {
            loose.sort_unstable();
            self.high = merged(ordered, loose, room);
        } else {
            self.high.sort_unstable();
        }
        join_neighbours(&mut self.high);
        self.ordered = self.high.len();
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

/// Both lists are sorted, and `room` has the capacity for them.
fn merged<'a>(
    mut one: &'a [(u32, u32)],
    mut other: &'a [(u32, u32)],
    mut room: Vec<(u32, u32)>,
) -> Vec<(u32, u32)> {
    while let Some(&(next, _)) = other.first() {
        let before = one.iter().take_while(|range| range.0 <= next).count();
        room.extend_from_slice(&one[..before]);
        (one, other) = (other, &one[before..]);
    }
    room.extend_from_slice(one);
    room
}

fn join_neighbours(ranges: &mut Vec<(u32, u32)>) {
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
