//! Picks the cheapest scanner for a set of prefixes.
//!
//! Costs are processor cycles for a block of text: the probes, plus the hits that are expected
//! times the cost of an attempt.

use std::iter::successors;
use std::ops::RangeInclusive;

use arrayvec::ArrayVec;

use super::Frequencies;
use super::selection::{Selection, blend, damped};
use crate::charset::ByteSet;
use crate::compile::Prefixes;
use crate::vector::{
    BLOCK, BucketProbe, Kernels, MAX_BUCKET_PROBES, Probes, SetProbe, UnitProbe, WildProbe,
};

const UNIT_PROBE_COST: f32 = 0.8;
const WILD_PROBE_COST: f32 = 1.1;
const SET_PROBE_COST: f32 = 2.6;
const BUCKET_PROBE_COST: f32 = 2.1;
const RUN_SCAN_COST: f32 = 4.4;
pub(super) const STREAK_COST: f32 = 7.0;
/// Setting that scan up takes as long as so many attempts, which counts where texts are short.
const STREAK_SETUP: f32 = 0.5;
const MIN_STREAK_LEN: usize = 3;
/// A streak's set may be this much commoner than its first column, to take in the next ones.
const STREAK_WIDENING: f32 = 1.3;
/// How much more a probe costs for each further byte of a unit.
const NARROWING_COST: f32 = 0.8;
/// Mostly a mispredicted branch or two.
pub(super) const ATTEMPT_COST: f32 = 70.0;

/// A letter in all its cases, or two letters in both.
const MAX_UNIT_PROBE_MEMBERS: usize = 4;
const BUCKETS: usize = 8;

pub(super) struct Choice {
    pub probes: Probes,
    /// Offsets count from the unit before the prefixes' position, not from that position.
    pub looks_back: bool,
    pub cost: f32,
    pub hit_rate: f32,
}

pub(super) struct Chooser<'a> {
    pub prefixes: &'a Prefixes,
    pub frequencies: &'a Frequencies,
    pub unit_size: usize,
    pub attempt_cost: f32,
}

impl Chooser<'_> {
    pub fn best(&self) -> Option<Choice> {
        let merged: Vec<ByteSet> =
            (0..=self.prefixes.depth).map(|column| self.prefixes.union(column)).collect();
        let mut best = self.units(&merged, false);
        let cost = |best: &Option<Choice>| best.as_ref().map_or(f32::MAX, |best| best.cost);
        let mut consider = |least_cost: f32, make: &dyn Fn() -> Option<Choice>| {
            if self.cost(least_cost, 1, 0.0) < cost(&best) {
                best = make().filter(|choice| choice.cost < cost(&best)).or(best.take());
            }
        };
        if self.unit_size > 1 {
            consider(WILD_PROBE_COST, &|| self.units(&merged, true));
        }
        consider(SET_PROBE_COST, &|| self.sets(&merged));
        consider(2.0 * BUCKET_PROBE_COST, &|| self.buckets());
        consider(STREAK_COST, &|| self.streak(&merged));
        best
    }

    fn cost(&self, probe_cost: f32, probes: usize, hit_rate: f32) -> f32 {
        let narrowing = 1.0 + NARROWING_COST * (self.unit_size - 1) as f32;
        probe_cost * Kernels::best().relative_cost() * narrowing * probes as f32
            + hit_rate * BLOCK as f32 * self.attempt_cost
    }

    /// The cheapest scanner that `make` builds from some columns of `rows`, given their hit rate.
    fn cheapest(
        &self,
        rows: &[ByteSet],
        probe_cost: f32,
        counts: RangeInclusive<usize>,
        make: impl Fn(&[usize], f32) -> (Probes, f32),
    ) -> Option<Choice> {
        let mut selection = Selection::new(rows, self.prefixes.depth + 1, self.frequencies);
        let (mut best, mut best_cost) = (None, f32::MAX);
        for count in 1..=*counts.end() {
            if self.cost(probe_cost, count, 0.0) >= best_cost || selection.narrow().is_none() {
                break;
            }
            if !counts.contains(&count)
                || self.cost(probe_cost, count, selection.rate()) >= best_cost
            {
                continue;
            }
            let (probes, hit_rate) = make(&selection.columns, selection.rate());
            let cost = self.cost(probe_cost, count, hit_rate);
            if cost < best_cost {
                let looks_back = selection.columns.contains(&0);
                (best, best_cost) = (Some(Choice { probes, looks_back, cost, hit_rate }), cost);
            }
        }
        best
    }

    /// Probes for single units, which are all `wild` or none.
    fn units(&self, merged: &[ByteSet], wild: bool) -> Option<Choice> {
        let admitted =
            |&set| self.as_unit(set, wild).map_or(ByteSet::FULL, |(_, admitted)| admitted);
        let row: Vec<ByteSet> = merged.iter().map(admitted).collect();
        let most = if self.unit_size == 1 { 6 } else { 3 };
        let probe_cost = if wild { WILD_PROBE_COST } else { UNIT_PROBE_COST };
        self.cheapest(&row, probe_cost, 1..=most, |columns, rate| {
            let placed = columns.iter().filter_map(|&column| {
                let (probe, _) = self.as_unit(merged[column], wild)?;
                Some(UnitProbe { offset: offset(column, columns), ..probe })
            });
            match wild {
                true => (Probes::Wilds(placed.map(WildProbe).collect()), rate),
                false => (Probes::Units(placed.collect()), rate),
            }
        })
    }

    /// The narrowest probe that admits all of a small set, and all that it admits.
    fn as_unit(&self, set: ByteSet, wild: bool) -> Option<(UnitProbe, ByteSet)> {
        let unseen = if wild { !ByteSet::ASCII } else { ByteSet::EMPTY };
        let set = set & !unseen;
        let first = set.iter().next().filter(|_| set.len() <= MAX_UNIT_PROBE_MEMBERS)?;
        let fold = set
            .iter()
            .fold(u8::from(self.unit_size > 1) << 7, |fold, member| fold | member ^ first);
        let subsets = successors(Some(fold), |&bits| Some(bits.checked_sub(1)? & fold));
        let admitted: ByteSet = subsets.map(|bits| first & !fold | bits).collect();
        Some((UnitProbe { offset: 0, value: first & !fold, care: !fold }, admitted | unseen))
    }

    fn sets(&self, merged: &[ByteSet]) -> Option<Choice> {
        self.cheapest(merged, SET_PROBE_COST, 1..=4, |columns, rate| {
            let probe =
                |&column| SetProbe { offset: offset(column, columns), set: merged[column].into() };
            (Probes::Sets(columns.iter().map(probe).collect()), rate)
        })
    }

    fn streak(&self, merged: &[ByteSet]) -> Option<Choice> {
        let (mut set, mut len) = (*merged.get(1)?, 0);
        let widest = STREAK_WIDENING * self.frequencies.of(set);
        for &column in &merged[1..] {
            // Each further unit gains less, so a long streak takes in no more kinds of them.
            let is_wider = column.intersects(&!set);
            if is_wider && (len >= 2 * MIN_STREAK_LEN || self.frequencies.of(set | column) > widest)
            {
                break;
            }
            (set, len) = (set | column, len + 1);
        }
        if len < MIN_STREAK_LEN || set == ByteSet::FULL {
            return None;
        }
        // A streak gives all its hits at once, and one attempt mostly deals with them all.
        let (frequency, sampled) = (self.frequencies.of(set), self.frequencies.sampled());
        let expected = hit_rate(std::iter::repeat_n(frequency, len)) * (1.0 - frequency);
        let seen = sampled.split(|&unit| !set.contains(unit)).filter(|run| run.len() >= len);
        let rate = blend(expected, seen.count(), sampled.len());
        Some(Choice {
            probes: Probes::Streak { set: set.into(), len },
            looks_back: false,
            cost: self.cost(
                STREAK_COST,
                1,
                rate + STREAK_SETUP / self.frequencies.text_len.max(1.0),
            ),
            hit_rate: rate,
        })
    }

    fn buckets(&self) -> Option<Choice> {
        let fill = |columns: &[usize], rate: f32| {
            let (probes, sharing) = self.fill_buckets(columns);
            (probes, rate + sharing)
        };
        self.cheapest(self.prefixes.sets(), BUCKET_PROBE_COST, 2..=MAX_BUCKET_PROBES, fill)
    }

    /// Puts each prefix in the bucket whose hit rate it raises least. Also returns the rate of the
    /// hits that fit a bucket and none of its prefixes.
    fn fill_buckets(&self, columns: &[usize]) -> (Probes, f32) {
        let is_wild = |&column: &usize| {
            self.prefixes.rows().any(|row| row[column] | ByteSet::ASCII == ByteSet::FULL)
        };
        let wild: Vec<bool> = columns.iter().map(is_wild).collect();
        let (mut buckets, mut exact_rate) = ([Bucket::default(); BUCKETS], 0.0);
        for row in self.prefixes.rows() {
            let prefix: ArrayVec<Nibbles, MAX_BUCKET_PROBES> = columns
                .iter()
                .zip(&wild)
                .map(|(&column, &wild)| Nibbles::of(row[column], wild))
                .collect();
            exact_rate += hit_rate(columns.iter().map(|&column| self.frequencies.of(row[column])));
            // All empty buckets are alike.
            let open = buckets.iter().take_while(|bucket| bucket.rate > 0.0).count() + 1;
            let joined = buckets.iter().take(open).enumerate().map(|(index, bucket)| {
                let wider = bucket.with(&prefix, self.frequencies);
                (index, wider, wider.rate - bucket.rate)
            });
            if let Some((index, bucket, _)) = joined.min_by(|a, b| a.2.total_cmp(&b.2)) {
                buckets[index] = bucket;
            }
        }
        let probes = columns.iter().enumerate().map(|(place, &column)| {
            let refusing = |half: fn(Nibbles) -> u16| {
                std::array::from_fn(|nibble| {
                    let admits =
                        |bucket: usize| (half(buckets[bucket].columns[place]) >> nibble & 1) as u8;
                    !(0..BUCKETS).fold(0, |bits, bucket| bits | admits(bucket) << bucket)
                })
            };
            let (low, high) = (refusing(|nibbles| nibbles.low), refusing(|nibbles| nibbles.high));
            BucketProbe {
                offset: offset(column, columns),
                low,
                high,
                wild: u8::from(wild[place]) << 7,
            }
        });
        let rate: f32 = buckets.iter().map(|bucket| bucket.rate).sum();
        (Probes::Buckets(probes.collect()), (rate - exact_rate).max(0.0))
    }
}

/// The cost of trying each run of a set, once. Runs are taken to be a few
/// units long, and an attempt that begins with its run in hand is cheap.
pub(crate) fn cost_of_runs(frequencies: &Frequencies, set: ByteSet) -> f32 {
    let frequency = frequencies.of(set);
    let runs = frequency.min(1.0 - frequency) + frequency / frequencies.text_len.max(1.0);
    RUN_SCAN_COST * Kernels::best().relative_cost() + runs * BLOCK as f32 * ATTEMPT_COST / 2.0
}

/// The cost of trying each place at which a pattern's opening run, which may be empty, stops.
pub(crate) fn cost_of_stops(frequency: f32) -> f32 {
    2.0 * (1.0 - frequency) * BLOCK as f32 * ATTEMPT_COST
}

/// See [`Choice::looks_back`].
fn offset(column: usize, columns: &[usize]) -> u8 {
    column as u8 - u8::from(!columns.contains(&0))
}

fn hit_rate(mut frequencies: impl Iterator<Item = f32>) -> f32 {
    frequencies.next().unwrap_or(1.0) * damped(frequencies.product())
}

/// Some prefixes, merged column by column.
#[derive(Clone, Copy, Default)]
struct Bucket {
    columns: [Nibbles; MAX_BUCKET_PROBES],
    shares: [f32; MAX_BUCKET_PROBES],
    rate: f32,
}

impl Bucket {
    fn with(mut self, prefix: &[Nibbles], frequencies: &Frequencies) -> Self {
        for ((nibbles, share), &other) in self.columns.iter_mut().zip(&mut self.shares).zip(prefix)
        {
            let known = nibbles.admitted();
            nibbles.add(other);
            *share += frequencies.sum(nibbles.admitted() & !known);
        }
        let shares = self.shares[..prefix.len()].iter();
        Self { rate: hit_rate(shares.map(|&share| frequencies.with_margin(share))), ..self }
    }
}

/// The values that each nibble of a bucket's signatures may have, one bit each.
#[derive(Clone, Copy, Default)]
struct Nibbles {
    low: u16,
    high: u16,
    /// `low` holds for ASCII alone.
    wild: bool,
}

impl Nibbles {
    fn of(set: ByteSet, wild: bool) -> Self {
        let mut nibbles = Self::default();
        for high in 0..16 {
            let low = (set.0[high / 4] >> (high % 4 * 16)) as u16;
            nibbles.add(Self {
                low: if wild && high >= 8 { 0 } else { low },
                high: u16::from(low != 0) << high,
                wild,
            });
        }
        nibbles
    }

    fn add(&mut self, other: Self) {
        self.low |= other.low;
        self.high |= other.high;
        self.wild |= other.wild;
    }

    fn admitted(self) -> ByteSet {
        let mut set = ByteSet::EMPTY;
        let mut highs = self.high;
        while highs != 0 {
            let high = highs.trailing_zeros() as usize;
            highs &= highs - 1;
            set.0[high / 4] |=
                u64::from(if self.wild && high >= 8 { !0 } else { self.low }) << (high % 4 * 16);
        }
        set
    }
}
