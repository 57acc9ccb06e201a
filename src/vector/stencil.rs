//! A test of up to a block of units in a row, each against a set of its own.

use arrayvec::ArrayVec;

use super::{BLOCK, Interval, NibbleSet};
use crate::charset::ByteSet;

/// The bit in which the cases of an ASCII letter differ.
const CASE: u8 = 0x20;

/// One byte for each place, after a block of places that admit anything. A window into it is the
/// stencil moved up by some lanes.
pub(super) type Places = [u8; 2 * BLOCK];

/// A unit fits its place if `signature | fold` is in the place's interval, and the signature is in
/// each set that names the place.
#[derive(Debug)]
pub(crate) struct Stencil {
    pub(super) folds: Places,
    pub(super) firsts: Places,
    pub(super) widths: Places,
    /// The sets that are not intervals, each with a bit for every place that it applies to.
    pub(super) sets: ArrayVec<(NibbleSet, u32), 2>,
    len: usize,
}

impl Stencil {
    pub fn new() -> Self {
        let (zeros, widths) = ([0; 2 * BLOCK], [u8::MAX; 2 * BLOCK]);
        Self { folds: zeros, firsts: zeros, widths, sets: ArrayVec::new(), len: 0 }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Adds `count` places that admit `members`, and says whether there was room.
    #[must_use]
    pub fn push(&mut self, members: ByteSet, count: usize) -> bool {
        if count > BLOCK - self.len {
            return false;
        }
        let places = BLOCK + self.len..BLOCK + self.len + count;
        if let Some((interval, fold)) = folded_interval(members) {
            self.folds[places.clone()].fill(fold);
            self.firsts[places.clone()].fill(interval.first);
            self.widths[places].fill(interval.width);
        } else {
            let (set, bits) = (members.into(), (((1u64 << count) - 1) << self.len) as u32);
            if let Some(known) = self.sets.iter_mut().find(|known| known.0 == set) {
                known.1 |= bits;
            } else if self.sets.try_push((set, bits)).is_err() {
                return false;
            }
        }
        self.len += count;
        true
    }

    #[inline(always)]
    pub(super) fn admits(&self, place: usize, signature: u8) -> bool {
        let index = BLOCK + place;
        let interval = Interval { first: self.firsts[index], width: self.widths[index] };
        interval.contains(signature | self.folds[index])
            && self.sets.iter().all(|(set, bits)| bits >> place & 1 == 0 || set.contains(signature))
    }
}

fn folded_interval(members: ByteSet) -> Option<(Interval, u8)> {
    Interval::of(members).map(|interval| (interval, 0)).or_else(|| {
        let case_blind = members.iter().all(|member| members.contains(member ^ CASE));
        let folded = members.iter().map(|member| member | CASE).collect();
        Some((Interval::of(folded).filter(|_| case_blind)?, CASE))
    })
}
