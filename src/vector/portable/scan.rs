//! The prefilter's scanners, in loops over a block that a compiler can unroll or vectorise.

use arrayvec::ArrayVec;

use super::Portable;
use crate::text::{self, Unit};
use crate::vector::{
    BLOCK, BucketProbe, Hits, MAX_BUCKET_PROBES, NibbleSet, Probes, Reader, Scanner, UnitProbe,
    WildProbe,
};

/// A position is refused once it has all eight bits: one for each bucket.
const REFUSED: u8 = 0xFF;
/// A scan of fewer positions is over before tables would pay.
const WORTH_TABLES: usize = 4 * BLOCK;

impl<U: Unit> Portable<'_, U> {
    #[inline(never)]
    pub(super) fn find(&self, scanner: &Scanner, from: usize) -> Hits {
        let end = (self.0.len() + 1).saturating_sub(scanner.reach());
        let unless = |fits: bool| if fits { 0 } else { REFUSED };
        match scanner.probes() {
            _ if from >= end => Hits::NONE,
            Probes::Units(probes) if size_of::<U>() == 1 && probes[0].care.count_zeros() < 2 => {
                only(self.find_bytes(probes, from, end))
            }
            Probes::Units(probes) => self.find_by_blocks(
                probes,
                from,
                end,
                |probe| probe.offset,
                |probe, unit| unless(probe.fits(unit as u8)),
            ),
            Probes::Wilds(probes) => self.find_by_blocks(
                probes,
                from,
                end,
                |probe| probe.0.offset,
                |WildProbe(probe), unit| unless(probe.fits(unit as u8) | (unit >= 0x7F)),
            ),
            Probes::Sets(probes) => only((from..end).find(|at| {
                probes.iter().all(|probe| self.holds(&probe.set, at + usize::from(probe.offset)))
            })),
            Probes::Buckets(probes) if end - from < WORTH_TABLES => self.find_by_blocks(
                probes,
                from,
                end,
                |probe| probe.offset,
                |probe, unit| refusals(probe, text::signature(unit)),
            ),
            Probes::Buckets(probes) => {
                let tables: ArrayVec<_, MAX_BUCKET_PROBES> =
                    probes.iter().map(|probe| (probe.offset, table_of(probe))).collect();
                self.find_by_blocks(
                    &tables,
                    from,
                    end,
                    |table| table.0,
                    |(_, table), unit| table[usize::from(text::signature(unit))],
                )
            }
            Probes::Streak { set, len } => only(self.find_streak(set, *len, from)),
        }
    }

    /// The hits of the first block that has any. Every probe can read at each position below `end`.
    #[inline(always)]
    fn find_by_blocks<P>(
        &self,
        probes: &[P],
        from: usize,
        end: usize,
        offset: impl Fn(&P) -> u8,
        refusals: impl Fn(&P, u32) -> u8,
    ) -> Hits {
        let mut base = from;
        while base + BLOCK <= end {
            let mut refused = [0; BLOCK];
            for probe in probes {
                let units = &self.0[base + usize::from(offset(probe))..][..BLOCK];
                for (refused, &unit) in refused.iter_mut().zip(units) {
                    *refused |= refusals(probe, unit.into());
                }
            }
            if refused != [REFUSED; BLOCK] {
                let add = |mask: u32, &refused: &u8| mask << 1 | u32::from(refused != REFUSED);
                return Hits { base, mask: refused.iter().rev().fold(0, add) };
            }
            base += BLOCK;
        }
        only((base..end).find(|at| {
            let unit = |probe| self.0[at + usize::from(offset(probe))].into();
            let add =
                |all, probe| Some(all | refusals(probe, unit(probe))).filter(|&all| all != REFUSED);
            probes.iter().try_fold(0, add).is_some()
        }))
    }

    /// The first probe fits one byte or two.
    fn find_bytes(&self, probes: &[UnitProbe], from: usize, end: usize) -> Option<usize> {
        let fits = |&at: &usize| {
            probes.iter().all(|probe| probe.fits(self.signature(at + usize::from(probe.offset))))
        };
        let UnitProbe { offset, value, care } = probes[0];
        let bytes = &text::as_bytes(self.0)[offset.into()..][from..end];
        memchr::memchr2_iter(value, value | !care, bytes).map(|index| from + index).find(fits)
    }

    fn find_streak(&self, set: &NibbleSet, len: usize, from: usize) -> Option<usize> {
        let mut start = from;
        while start + len <= self.0.len() {
            match self.run_start(set, start, start + len) {
                found if found == start => return Some(start),
                after_gap => start = after_gap,
            }
        }
        None
    }
}

fn only(hit: Option<usize>) -> Hits {
    hit.map_or(Hits::NONE, |base| Hits { base, mask: 1 })
}

/// The buckets that refuse `signature`.
#[inline(always)]
fn refusals(probe: &BucketProbe, signature: u8) -> u8 {
    let low = if signature & probe.wild == 0 { probe.low[usize::from(signature % 16)] } else { 0 };
    low | probe.high[usize::from(signature / 16)]
}

fn table_of(probe: &BucketProbe) -> [u8; 256] {
    let row = |high: usize| std::array::from_fn(|low| refusals(probe, (16 * high + low) as u8));
    let mut table = [0; 256];
    table
        .as_chunks_mut::<16>()
        .0
        .iter_mut()
        .enumerate()
        .for_each(|(high, place)| *place = row(high));
    table
}
