//! The search for a scanner's next hit.

use super::lanes::{Available, Lanes};
use super::{Avx2, low_bits};
use crate::text::Unit;
use crate::vector::{BLOCK, BucketProbe, Hits, NibbleSet, Probes, Scanner, SetProbe, UnitProbe};

trait Probe: Copy {
    fn offset(&self) -> usize;

    /// Lanes that stay non-zero, once those of all the probes are combined, are hits.
    fn test(&self, avx2: Available, block: Lanes) -> Lanes;

    #[inline(always)]
    fn mask(_: Available, tested: Lanes) -> u32 {
        tested.mask()
    }
}

impl Probe for UnitProbe {
    #[inline(always)]
    fn offset(&self) -> usize {
        self.offset
    }

    #[inline(always)]
    fn test(&self, avx2: Available, block: Lanes) -> Lanes {
        (block | avx2.splat(self.fold)).equals(avx2.splat(self.value))
    }
}

impl Probe for SetProbe {
    #[inline(always)]
    fn offset(&self) -> usize {
        self.offset
    }

    #[inline(always)]
    fn test(&self, _: Available, block: Lanes) -> Lanes {
        block.within(&self.set)
    }
}

impl Probe for BucketProbe {
    #[inline(always)]
    fn offset(&self) -> usize {
        self.offset
    }

    #[inline(always)]
    fn test(&self, avx2: Available, block: Lanes) -> Lanes {
        (block & avx2.splat(0x0F)).look_up(avx2.table(&self.low))
            & block.high_nibbles().look_up(avx2.table(&self.high))
    }

    #[inline(always)]
    fn mask(avx2: Available, tested: Lanes) -> u32 {
        !tested.equals(avx2.splat(0)).mask()
    }
}

#[inline(always)]
pub(super) fn scan<U: Unit>(reader: &Avx2<U>, scanner: &Scanner, from: usize) -> Hits {
    let reach = scanner.reach();
    macro_rules! by_count {
        ($probes:expr; $($count:literal)*) => {
            match $probes.len() {
                // SAFETY: the reader proves the features, and `reach` exceeds every offset.
                $($count => unsafe { find::<U, _, $count>(reader, $probes, reach, from) },)*
                _ => unreachable!("no scanner has this many probes"),
            }
        };
    }
    match scanner.probes() {
        Probes::Units(probes) => by_count!(probes; 1 2 3),
        Probes::Sets(probes) => by_count!(probes; 1 2 3 4),
        Probes::Buckets(probes) => by_count!(probes; 2 3 4 5 6),
        // SAFETY: the reader proves the features.
        Probes::Streak { set, len } => unsafe { find_streak(reader, set, *len, from) },
    }
}

/// # Safety
/// The processor has the features, and `reach` exceeds every probe's offset.
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt")]
#[inline(never)]
unsafe fn find<U: Unit, P: Probe, const N: usize>(
    reader: &Avx2<U>,
    probes: &[P],
    reach: usize,
    mut base: usize,
) -> Hits {
    let (avx2, Some(probes)) = (reader.avx2, probes.first_chunk::<N>()) else { return Hits::NONE };
    let test = |block: &dyn Fn(usize) -> Lanes| {
        let mut all = probes[0].test(avx2, block(probes[0].offset()));
        for probe in &probes[1..] {
            all = all & probe.test(avx2, block(probe.offset()));
        }
        all
    };
    // SAFETY: called only where `base + reach - 1` is at most `last`.
    let test_whole = |base: usize| test(&|offset| unsafe { reader.block_unchecked(base + offset) });
    let whole_below = (reader.last + 2).saturating_sub(reach);
    // Hits often lie close together, so the first block is tested alone.
    if base < whole_below {
        let mask = P::mask(avx2, test_whole(base));
        if mask != 0 {
            return Hits { base, mask }.within(reader.len, reach);
        }
        base += BLOCK;
        while base + BLOCK < whole_below {
            let (first, second) = (test_whole(base), test_whole(base + BLOCK));
            if P::mask(avx2, first | second) != 0 {
                return match P::mask(avx2, first) {
                    0 => Hits { base: base + BLOCK, mask: P::mask(avx2, second) },
                    mask => Hits { base, mask },
                };
            }
            base += 2 * BLOCK;
        }
    }
    while base + reach <= reader.len {
        let tested = test(&|offset| {
            let (block, start) = reader.block(base + offset);
            block.slide_down(base + offset - start)
        });
        let hits = Hits { base, mask: P::mask(avx2, tested) }.within(reader.len, reach);
        if hits.mask != 0 {
            return hits;
        }
        base += BLOCK;
    }
    Hits::NONE
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt")]
#[inline(never)]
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
