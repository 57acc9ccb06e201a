//! Picks the columns of some prefixes one at a time, each the one that leaves the fewest hits.
//!
//! Hits are both counted in the sample and worked out from the frequencies. Only the count shows
//! that a word is common, and only the frequencies tell rare words apart.

use arrayvec::ArrayVec;

use super::Frequencies;
use super::sample::STRETCH_LEN;
use crate::charset::ByteSet;
use crate::vector::MAX_BUCKET_PROBES;

/// Where hits are common, the sample is cut short so that about this many are followed.
const MOST_SEEN: f32 = 96.0;
const FEW_STRETCHES: u32 = 6;

/// Units near each other are not independent, so each further probe rules out less than it would
/// alone: its frequency is raised to the power of three quarters.
pub(super) fn damped(frequency: f32) -> f32 {
    let root = frequency.sqrt();
    root * root.sqrt()
}

pub(super) struct Selection<'a> {
    /// Row after row.
    sets: &'a [ByteSet],
    width: usize,
    frequencies: &'a Frequencies,
    /// The frequency of each of the sets.
    shares: Vec<f32>,
    pub columns: ArrayVec<usize, MAX_BUCKET_PROBES>,
    /// Those not picked yet that rule something out.
    unused: Vec<usize>,
    /// For each row, the share of the positions at which it is expected to fit.
    expected: Vec<f32>,
    /// Where in the sample a row fits: the index of its first set, and of the unit under that.
    seen: Vec<(usize, usize)>,
    /// How many units of the sample were searched.
    searched: usize,
}

impl<'a> Selection<'a> {
    pub fn new(sets: &'a [ByteSet], width: usize, frequencies: &'a Frequencies) -> Self {
        let tells =
            |&column: &usize| sets.chunks_exact(width).any(|row| row[column] != ByteSet::FULL);
        Self {
            sets,
            width,
            frequencies,
            shares: sets.iter().map(|&set| frequencies.of(set)).collect(),
            columns: ArrayVec::new(),
            unused: (0..width).filter(tells).collect(),
            expected: vec![1.0; sets.len() / width],
            seen: Vec::new(),
            searched: 0,
        }
    }

    /// Picks one more column, unless none is left.
    pub fn narrow(&mut self) -> Option<()> {
        let rates = self.unused.iter().map(|&column| self.rate_with(column)).enumerate();
        let (index, _) = rates.min_by(|a, b| a.1.total_cmp(&b.1))?;
        let column = self.unused.remove(index);
        for row in 0..self.expected.len() {
            self.expected[row] = self.expected_with(row, column);
        }
        if self.columns.is_empty() {
            self.search_sample(column);
        } else {
            let mut seen = std::mem::take(&mut self.seen);
            seen.retain(|&place| self.fits(place, column));
            self.seen = seen;
        }
        self.columns.try_push(column).ok()
    }

    /// The share of the positions at which some row fits in all the columns picked.
    pub fn rate(&self) -> f32 {
        // Hits in just a few stretches of a long text are mostly clusters, which cost as one.
        let stretch = |&(_, at): &(usize, usize)| 1u64 << (at / STRETCH_LEN % 64);
        let stretches = self.seen.iter().map(stretch).fold(0, |all, bit| all | bit).count_ones();
        let is_cluster = stretches <= FEW_STRETCHES && self.searched > 16 * STRETCH_LEN;
        let seen = if is_cluster { stretches as usize } else { self.places_seen() };
        blend(self.expected.iter().sum(), seen, self.searched)
    }

    /// Several rows may fit at one place.
    fn places_seen(&self) -> usize {
        if self.expected.len() == 1 {
            return self.seen.len();
        }
        let mut places: Vec<u32> = self.seen.iter().map(|&(_, at)| at as u32).collect();
        places.sort_unstable();
        places.dedup();
        places.len()
    }

    fn rate_with(&self, column: usize) -> f32 {
        let expected = (0..self.expected.len()).map(|row| self.expected_with(row, column)).sum();
        if self.columns.is_empty() {
            return expected;
        }
        let seen = self.seen.iter().filter(|&&place| self.fits(place, column)).count();
        // The frequencies also break ties.
        blend(expected, seen, self.searched) + expected / 16.0
    }

    fn expected_with(&self, row: usize, column: usize) -> f32 {
        let share = self.shares[row * self.width + column];
        // Where a character occurs once, it often does so again.
        let set = |column: usize| self.sets[row * self.width + column];
        match self.columns.iter().any(|&other| set(other) == set(column)) {
            _ if self.columns.is_empty() => share,
            true => self.expected[row] * share.sqrt().sqrt(),
            false => self.expected[row] * damped(share),
        }
    }

    fn fits(&self, (row, at): (usize, usize), column: usize) -> bool {
        let unit = self.frequencies.sampled().get(at.wrapping_add(column));
        unit.is_some_and(|&signature| self.sets[row + column].contains(signature))
    }

    fn search_sample(&mut self, column: usize) {
        let affordable = MOST_SEEN / self.expected.iter().sum::<f32>();
        self.searched = self.frequencies.sampled().len().min(affordable as usize);
        for row in (0..self.sets.len()).step_by(self.width) {
            for signature in self.sets[row + column].iter() {
                let places = self.frequencies.places_of(signature);
                let searched = places.take_while(|&at| at < self.searched);
                self.seen.extend(searched.map(|at| (row, at.wrapping_sub(column))));
            }
        }
    }
}

/// The rate of something that was `seen` so often in so many units. Below a hit or two the sample
/// says little, and the `expected` rate stands in.
pub(super) fn blend(expected: f32, seen: usize, searched: usize) -> f32 {
    let searched = searched as f32;
    match searched {
        0.0 => expected,
        _ => (seen as f32 + (expected * searched).min(1.5)) / searched,
    }
}
