//! The search for a scanner's next hit.

use super::lanes::{Available, Lanes};
use super::{Avx2, low_bits};
use crate::text::Unit;
use crate::vector::{
    BLOCK, BucketProbe, Hits, NibbleSet, Probes, Scanner, SetProbe, Shape, UnitProbe,
};

/// How far a scan that is only to look nearby goes: past the end of most lines.
const NEARBY: usize = 8 * BLOCK;

trait Probe: Copy {
    fn offset(&self) -> usize;

    fn test<U>(&self, avx2: Available, block: Lanes) -> Lanes;

    /// The same for units as they lie in the text. The lanes may be out of order.
    #[inline(always)]
    fn test_units<U: Unit>(&self, avx2: Available, units: &[U; BLOCK]) -> Lanes {
        self.test::<U>(avx2, avx2.signatures(units))
    }

    /// Puts the lanes of `test_units` in order.
    #[inline(always)]
    fn in_order<U>(tested: Lanes) -> Lanes {
        tested
    }

    #[inline(always)]
    fn combine(tested: Lanes, next: Lanes) -> Lanes {
        tested & next
    }

    /// Sets the top bit of each lane that is a hit, once all the probes are combined.
    #[inline(always)]
    fn hits(_: Available, tested: Lanes) -> Lanes {
        tested
    }
}

impl Probe for UnitProbe {
    #[inline(always)]
    fn offset(&self) -> usize {
        self.offset.into()
    }

    #[inline(always)]
    fn test<U>(&self, avx2: Available, block: Lanes) -> Lanes {
        let equal = (block | avx2.splat(self.fold)).equals(avx2.splat(self.value));
        if size_of::<U>() == 1 {
            return equal;
        }
        equal | block.saturating_add(avx2.splat(1)) & avx2.splat(u8::from(self.wild) << 7)
    }

    #[inline(always)]
    fn test_units<U: Unit>(&self, avx2: Available, units: &[U; BLOCK]) -> Lanes {
        if size_of::<U>() == 1 {
            return self.test::<U>(avx2, avx2.signatures(units));
        }
        // Unless the probe is wild, no lane passes 0x7F and nothing is added.
        let block = avx2.clamped(units, if self.wild { !0 } else { 0x7F });
        (block | avx2.splat(self.fold)).equals(avx2.splat(self.value))
            | block.saturating_add(avx2.splat(self.wild.into()))
    }

    #[inline(always)]
    fn in_order<U>(tested: Lanes) -> Lanes {
        tested.unpacked::<U>()
    }
}

impl Probe for SetProbe {
    #[inline(always)]
    fn offset(&self) -> usize {
        self.offset.into()
    }

    #[inline(always)]
    fn test<U>(&self, _: Available, block: Lanes) -> Lanes {
        block.within(&self.set)
    }
}

impl Probe for BucketProbe {
    #[inline(always)]
    fn offset(&self) -> usize {
        self.offset.into()
    }

    #[inline(always)]
    fn test<U>(&self, avx2: Available, block: Lanes) -> Lanes {
        (block & avx2.splat(0x0F | self.wild)).look_up(avx2.table(&self.low))
            | block.high_nibbles().look_up(avx2.table(&self.high))
    }

    #[inline(always)]
    fn combine(tested: Lanes, next: Lanes) -> Lanes {
        tested | next
    }

    #[inline(always)]
    fn hits(avx2: Available, refusals: Lanes) -> Lanes {
        refusals.equals(avx2.splat(0xFF)).equals(avx2.splat(0))
    }
}

/// Breaks off only if `BRIEFLY`.
#[inline(always)]
pub(super) fn scan<U: Unit, const SHAPE: Shape, const BRIEFLY: bool>(
    reader: &Avx2<U>,
    scanner: &Scanner,
    from: usize,
) -> Result<Hits, usize> {
    let count = usize::from(SHAPE % 10);
    // SAFETY: a scanner's reach exceeds the offset of each of its probes.
    unsafe {
        match (SHAPE / 10, scanner.probes()) {
            (0, Probes::Units(probes)) if probes.len() == count => {
                find::<U, _, BRIEFLY>(reader, &probes[..count], scanner.reach(), from)
            }
            (1, Probes::Sets(probes)) if probes.len() == count => {
                find::<U, _, BRIEFLY>(reader, &probes[..count], scanner.reach(), from)
            }
            (2, Probes::Buckets(probes)) if probes.len() == count => {
                find::<U, _, BRIEFLY>(reader, &probes[..count], scanner.reach(), from)
            }
            (3, Probes::Streak { set, len }) => Ok(find_streak(reader, set, *len, from)),
            // A panic here would cost every scan a stack frame.
            _ if BRIEFLY => Err(from),
            _ => unreachable!("the shape is the scanner's"),
        }
    }
}

/// Tests the block of positions from `base`.
///
/// # Safety
/// Unless `NEAR_END`, a whole block lies at `base` plus each probe's offset.
#[inline(always)]
unsafe fn test<U: Unit, P: Probe, const NEAR_END: bool>(
    reader: &Avx2<U>,
    probes: &[P],
    base: usize,
) -> Lanes {
    let mut all = None;
    for probe in probes {
        let at = if probes.len() == 1 { base } else { base + probe.offset() };
        let tested = if NEAR_END {
            let (block, start) = reader.block(at);
            probe.test::<U>(reader.avx2, block.slide_down(at - start))
        } else {
            // SAFETY: the caller's promise.
            probe.test_units(reader.avx2, unsafe { reader.blocks.block(at) })
        };
        all = Some(if let Some(earlier) = all { P::combine(earlier, tested) } else { tested });
    }
    let hits = if let Some(all) = all { P::hits(reader.avx2, all) } else { reader.avx2.splat(0) };
    if NEAR_END { hits } else { P::in_order::<U>(hits) }
}

/// # Safety
/// `reach` exceeds every probe's offset.
#[inline(always)]
unsafe fn find<U: Unit, P: Probe, const BRIEFLY: bool>(
    reader: &Avx2<U>,
    probes: &[P],
    reach: usize,
    from: usize,
) -> Result<Hits, usize> {
    let reach = if probes.len() == 1 { 1 } else { reach };
    if from + reach > reader.len {
        return Ok(Hits::NONE);
    }
    let Some(last) = (reader.blocks.last() + 1).checked_sub(reach) else {
        // One block covers every position of so short a text.
        // SAFETY: nothing is asked near the end.
        let mask = unsafe { test::<U, P, true>(reader, probes, from) }.mask();
        return Ok(Hits { base: from, mask }.within(reader.len, reach));
    };
    let mut base = from;
    while !BRIEFLY && base + BLOCK <= last {
        reader.prefetch_beyond(base);
        // SAFETY: every probe has a whole block from any position up to `last`.
        let (first, second) = unsafe {
            (
                test::<U, P, false>(reader, probes, base),
                test::<U, P, false>(reader, probes, base + BLOCK),
            )
        };
        if (first | second).mask() != 0 {
            let masks = u64::from(first.mask()) | u64::from(second.mask()) << BLOCK;
            let skipped = masks.trailing_zeros();
            return Ok(Hits { base: base + skipped as usize, mask: (masks >> skipped) as u32 });
        }
        base += 2 * BLOCK;
    }
    loop {
        let start = base.min(last);
        // SAFETY: as above.
        let mask = unsafe { test::<U, P, false>(reader, probes, start) }.mask();
        let hits = Hits { base, mask: (u64::from(mask) >> (base - start)) as u32 };
        if hits.mask != 0 {
            return Ok(hits);
        }
        if start == last {
            return Ok(Hits::NONE);
        }
        base += BLOCK;
        if BRIEFLY && base >= from + NEARBY {
            return Err(base);
        }
    }
}

#[inline(always)]
fn find_streak<U: Unit>(reader: &Avx2<U>, set: &NibbleSet, len: usize, mut base: usize) -> Hits {
    if base + len > reader.len {
        return Hits::NONE;
    }
    // Five doublings, each capped by what is left, reach any length up to a block.
    let shifts: [usize; 5] =
        std::array::from_fn(|step| len.saturating_sub(1 << step).min(1 << step));
    let mut current = reader.members(set, base);
    while base + len <= reader.len {
        let following = reader.members(set, base + BLOCK);
        let both = u64::from(current) | u64::from(following) << BLOCK;
        let mask = shifts.iter().fold(both, |streaks, shift| streaks & streaks >> shift) as u32;
        if mask != 0 {
            return Hits { base, mask }.within(reader.len, len);
        }
        (current, base) = (following, base + BLOCK);
    }
    Hits::NONE
}

impl Hits {
    /// Without the hits whose `reach` units would pass the end of a text of `len`.
    #[inline(always)]
    fn within(self, len: usize, reach: usize) -> Self {
        Self { mask: self.mask & low_bits((len + 1).saturating_sub(self.base + reach)), ..self }
    }
}
