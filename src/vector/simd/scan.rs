//! The search for a scanner's next hit.

use std::hint::select_unpredictable;

use super::{Simd, low_bits};
use crate::text::Unit;
use crate::vector::arch::{Signatures, Vector};
use crate::vector::{
    BLOCK, BucketProbe, Hits, NibbleSet, Probes, Scanner, SetProbe, Shape, UnitProbe, WildProbe,
};

/// Where the last block of a scan that is only to look nearby starts: near the end of a long line.
const NEARBY: usize = 7 * BLOCK;

trait Probe: Copy {
    /// The time of a test, in those of one for a single byte.
    const WEIGHT: usize = 3;

    fn offset(&self) -> usize;

    fn test<V: Vector>(&self, cpu: V::Cpu, block: V) -> V;

    /// The same for units as they lie in the text. The lanes may be out of order.
    #[inline(always)]
    fn test_units<V: Vector, U: Unit>(&self, cpu: V::Cpu, units: &[U; BLOCK]) -> V {
        self.test(cpu, V::signatures(cpu, units))
    }

    /// Puts the lanes of `test_units` in order.
    #[inline(always)]
    fn in_order<V: Vector, U>(tested: V) -> V {
        tested
    }

    /// What [`Self::combine`] starts from.
    #[inline(always)]
    fn unopposed<V: Vector>(cpu: V::Cpu) -> V {
        V::splat(cpu, 0xFF)
    }

    #[inline(always)]
    fn combine<V: Vector>(tested: V, next: V) -> V {
        tested & next
    }

    /// Sets the top bit of each lane that is a hit, once all the probes are combined.
    #[inline(always)]
    fn hits<V: Vector>(_: V::Cpu, tested: V) -> V {
        tested
    }

    /// The hits from `base` in a text of less than two blocks, where the probes may pass the end.
    #[inline(always)]
    fn test_short_text<V: Vector, U: Unit>(
        reader: &Simd<V, U>,
        probes: &[Self],
        base: usize,
    ) -> u32 {
        let mut all = !0;
        for probe in probes {
            let at = if probes.len() == 1 { base } else { base + probe.offset() };
            let (block, start) = reader.block(at);
            all &= probe.test(reader.cpu, block).mask().wrapping_shr((at - start) as u32);
        }
        all
    }
}

impl Probe for UnitProbe {
    const WEIGHT: usize = 1;

    #[inline(always)]
    fn offset(&self) -> usize {
        self.offset.into()
    }

    #[inline(always)]
    fn test<V: Vector>(&self, cpu: V::Cpu, block: V) -> V {
        (block & V::splat(cpu, self.care)).equals(V::splat(cpu, self.value))
    }

    #[inline(always)]
    fn test_units<V: Vector, U: Unit>(&self, cpu: V::Cpu, units: &[U; BLOCK]) -> V {
        if size_of::<U>() == 1 {
            return self.test(cpu, V::signatures(cpu, units));
        }
        V::low_bytes(cpu, units, self.care).equals(V::splat(cpu, self.value))
    }

    #[inline(always)]
    fn in_order<V: Vector, U>(tested: V) -> V {
        tested.in_order::<U>()
    }
}

impl Probe for WildProbe {
    #[inline(always)]
    fn offset(&self) -> usize {
        self.0.offset()
    }

    #[inline(always)]
    fn test<V: Vector>(&self, cpu: V::Cpu, block: V) -> V {
        self.0.test(cpu, block) | block.saturating_add(V::splat(cpu, 1))
    }

    #[inline(always)]
    fn test_units<V: Vector, U: Unit>(&self, cpu: V::Cpu, units: &[U; BLOCK]) -> V {
        self.test(cpu, V::clamped(cpu, units))
    }

    #[inline(always)]
    fn in_order<V: Vector, U>(tested: V) -> V {
        tested.in_order::<U>()
    }
}

impl Probe for SetProbe {
    #[inline(always)]
    fn offset(&self) -> usize {
        self.offset.into()
    }

    #[inline(always)]
    fn test<V: Vector>(&self, _: V::Cpu, block: V) -> V {
        block.within(&self.set)
    }
}

impl Probe for BucketProbe {
    #[inline(always)]
    fn offset(&self) -> usize {
        self.offset.into()
    }

    #[inline(always)]
    fn test<V: Vector>(&self, cpu: V::Cpu, block: V) -> V {
        (block & V::splat(cpu, 0x0F | self.wild)).look_up(V::table(cpu, &self.low))
            | block.high_nibbles().look_up(V::table(cpu, &self.high))
    }

    #[inline(always)]
    fn unopposed<V: Vector>(cpu: V::Cpu) -> V {
        V::splat(cpu, 0)
    }

    #[inline(always)]
    fn combine<V: Vector>(tested: V, next: V) -> V {
        tested | next
    }

    #[inline(always)]
    fn hits<V: Vector>(cpu: V::Cpu, refusals: V) -> V {
        refusals.equals(V::splat(cpu, 0xFF)).equals(V::splat(cpu, 0))
    }

    /// A mask cannot say which buckets a probe admits, so here the lanes themselves are moved.
    #[inline(always)]
    fn test_short_text<V: Vector, U: Unit>(
        reader: &Simd<V, U>,
        probes: &[Self],
        base: usize,
    ) -> u32 {
        let mut all = Self::unopposed(reader.cpu);
        for probe in probes {
            let at = base + probe.offset();
            let (block, start) = reader.block(at);
            all = Self::combine(all, probe.test(reader.cpu, block.slide_down(at - start)));
        }
        Self::hits(reader.cpu, all).mask()
    }
}

/// Breaks off only if `BRIEFLY`.
#[inline(always)]
pub(super) fn scan<V: Vector, U: Unit, const SHAPE: Shape, const BRIEFLY: bool>(
    reader: &Simd<V, U>,
    scanner: &Scanner,
    from: usize,
) -> Result<Hits, usize> {
    let count = usize::from(SHAPE % 10);
    let fits = |len| if count == 0 { len > 1 } else { len == count };
    // SAFETY: a scanner's reach exceeds the offset of each of its probes.
    unsafe {
        match (SHAPE / 10, scanner.probes()) {
            (0, Probes::Units(probes)) if fits(probes.len()) => {
                find::<V, U, _, SHAPE, BRIEFLY>(reader, probes, scanner.reach(), from)
            }
            (1, Probes::Sets(probes)) if fits(probes.len()) => {
                find::<V, U, _, SHAPE, BRIEFLY>(reader, probes, scanner.reach(), from)
            }
            (2, Probes::Buckets(probes)) if fits(probes.len()) => {
                find::<V, U, _, SHAPE, BRIEFLY>(reader, probes, scanner.reach(), from)
            }
            (4, Probes::Wilds(probes)) if fits(probes.len()) => {
                find::<V, U, _, SHAPE, BRIEFLY>(reader, probes, scanner.reach(), from)
            }
            (3, Probes::Streak { set, len }) => Ok(find_streak(reader, set, *len, from)),
            // A panic here would cost every scan a stack frame.
            _ if BRIEFLY => Err(from),
            _ => unreachable!("the shape is the scanner's"),
        }
    }
}

/// See [`Detector`](crate::vector::Detector).
#[inline(always)]
pub(in crate::vector) fn may_hit<V: Vector, U: Unit, const SHAPE: Shape>(
    cpu: V::Cpu,
    scanner: &Scanner,
    text: &[U],
) -> bool {
    let (count, reach) = (usize::from(SHAPE % 10), scanner.reach());
    // SAFETY: a scanner's reach exceeds the offset of each of its probes.
    unsafe {
        match (SHAPE / 10, scanner.probes()) {
            (0, Probes::Units(probes)) if probes.len() == count => {
                any_hit::<V, U, _>(cpu, &probes[..count], reach, text)
            }
            (1, Probes::Sets(probes)) if probes.len() == count => {
                any_hit::<V, U, _>(cpu, &probes[..count], reach, text)
            }
            (2, Probes::Buckets(probes)) if probes.len() == count => {
                any_hit::<V, U, _>(cpu, &probes[..count], reach, text)
            }
            _ => true,
        }
    }
}

/// # Safety
/// `reach` exceeds every probe's offset.
#[inline(always)]
unsafe fn any_hit<V: Vector, U: Unit, P: Probe>(
    cpu: V::Cpu,
    probes: &[P],
    reach: usize,
    text: &[U],
) -> bool {
    use crate::vector::Blocks;
    let reach = if probes.len() == 1 { 1 } else { reach };
    let (Some(blocks), Some(last)) =
        (Blocks::in_place(text), text.len().checked_sub(BLOCK - 1 + reach))
    else {
        let mut padding = crate::vector::Padding::new();
        let reader = &Simd::<V, U>::new(cpu, V::pad(cpu, text, &mut padding), text.len());
        let mask = P::test_short_text(reader, probes, 0);
        return Hits { base: 0, mask }.within(text.len(), reach).mask != 0;
    };
    let (reader, mut any, mut base) =
        (&Simd::<V, U>::new(cpu, blocks, text.len()), V::splat(cpu, 0), 0);
    if V::REGISTERS > 1 {
        while base < last {
            // SAFETY: every probe has a whole block from any position up to `last`.
            any = any | unsafe { test(reader, probes, base) };
            base += BLOCK;
        }
        // SAFETY: as above.
        return (any | unsafe { test(reader, probes, last) }).any();
    }
    // Where a block is cheap, two at a time let the lengths of most lines take the same branches.
    loop {
        for start in [base.min(last), last.min(base + BLOCK)] {
            // SAFETY: as above.
            any = any | unsafe { test(reader, probes, start) };
        }
        if base + BLOCK >= last {
            return any.any();
        }
        base += 2 * BLOCK;
    }
}

/// Tests the block of positions from `base`.
///
/// # Safety
/// A whole block lies at `base` plus each probe's offset.
#[inline(always)]
unsafe fn test<V: Vector, U: Unit, P: Probe>(reader: &Simd<V, U>, probes: &[P], base: usize) -> V {
    let mut all = P::unopposed(reader.cpu);
    for probe in probes {
        let at = if probes.len() == 1 { base } else { base + probe.offset() };
        // SAFETY: the caller's promise.
        all = P::combine(all, probe.test_units(reader.cpu, unsafe { reader.blocks.block(at) }));
    }
    P::in_order::<V, U>(P::hits(reader.cpu, all))
}

/// There is a hit in one of the blocks from `base` on.
#[inline(always)]
fn first_hits<V: Vector>(base: usize, [a, b, c, d]: [V; 4]) -> Hits {
    let near = u64::from(a.mask()) | u64::from(b.mask()) << BLOCK;
    let far = u64::from(c.mask()) | u64::from(d.mask()) << BLOCK;
    let (base, masks) = select_unpredictable(near != 0, (base, near), (base + 2 * BLOCK, far));
    let skipped = masks.trailing_zeros();
    Hits { base: base + skipped as usize, mask: masks.wrapping_shr(skipped) as u32 }
}

/// # Safety
/// `reach` exceeds every probe's offset.
#[inline(always)]
unsafe fn find<V: Vector, U: Unit, P: Probe, const SHAPE: Shape, const BRIEFLY: bool>(
    reader: &Simd<V, U>,
    probes: &[P],
    reach: usize,
    from: usize,
) -> Result<Hits, usize> {
    let count = usize::from(SHAPE % 10);
    let probes = if count == 0 { probes } else { &probes[..count] };
    let reach = if count == 1 { 1 } else { reach };
    // With light probes, the loop's own instructions would be a third of all. Heavy ones gain
    // nothing from more blocks at a time, nor from a scan of their own for what is nearby.
    let blocks = match size_of::<U>() * count * P::WEIGHT * V::REGISTERS {
        1..=2 => 4,
        3..=18 => 2,
        _ if BRIEFLY => return Err(from),
        _ => 1,
    };
    if from + reach > reader.len {
        return Ok(Hits::NONE);
    }
    let Some(last) = (reader.blocks.last() + 1).checked_sub(reach) else {
        // One block covers every position of so short a text.
        let mask = P::test_short_text(reader, probes, from);
        return Ok(Hits { base: from, mask }.within(reader.len, reach));
    };
    let mut base = from;
    let mut stride = blocks * BLOCK - reader.blocks.misalignment(base);
    while !BRIEFLY && blocks > 1 && base + (blocks - 1) * BLOCK <= last {
        let (mut tested, mut any) = ([V::splat(reader.cpu, 0); 4], V::splat(reader.cpu, 0));
        for (index, hits) in tested.iter_mut().enumerate().take(blocks) {
            // SAFETY: every probe has a whole block from any position up to `last`.
            *hits = unsafe { test(reader, probes, base + index * BLOCK) };
            any = any | *hits;
        }
        if any.any() {
            return Ok(first_hits(base, tested));
        }
        (base, stride) = (base + stride, blocks * BLOCK);
    }
    let stop = if BRIEFLY { last.min(base + NEARBY) } else { last };
    let mut start = base.min(stop);
    loop {
        // SAFETY: as above.
        let tested = unsafe { test(reader, probes, start) };
        if tested.any() {
            // A block that overlaps the one before has no hit there, but the first may begin early.
            let base = base.max(start);
            return Ok(Hits { base, mask: (u64::from(tested.mask()) >> (base - start)) as u32 });
        }
        if start == stop {
            return if stop == last { Ok(Hits::NONE) } else { Err(stop + BLOCK) };
        }
        start = stop.min(start + BLOCK);
    }
}

#[inline(always)]
fn find_streak<V: Vector, U: Unit>(
    reader: &Simd<V, U>,
    set: &NibbleSet,
    len: usize,
    mut base: usize,
) -> Hits {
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
