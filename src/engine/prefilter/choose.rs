//! Picks the cheapest scanner for a set of prefixes.
//!
//! Costs are processor cycles for a block of text: the probes, plus the hits that are expected
//! times the cost of an attempt.

use super::Frequencies;
use crate::charset::ByteSet;
use crate::compile::Prefixes;
use crate::vector::{
    BLOCK, BucketProbe, MAX_BUCKET_PROBES, Probes, SetProbe, UnitProbe, WildProbe,
};

const UNIT_PROBE_COST: f32 = 0.8;
const WILD_PROBE_COST: f32 = 1.1;
const SET_PROBE_COST: f32 = 2.2;
const BUCKET_PROBE_COST: f32 = 1.8;
const STREAK_COST: f32 = 7.0;
/// How much more a probe costs for each further byte of a unit.
const NARROWING_COST: f32 = 0.8;
/// Mostly a mispredicted branch or two.
pub(super) const ATTEMPT_COST: f32 = 70.0;

/// Units near each other are not independent, so each further probe rules out less than it would
/// alone: its frequency is raised to this power.
const DEPENDENCE: f32 = 0.75;

/// A letter in all its cases.
const MAX_UNIT_PROBE_MEMBERS: usize = 3;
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

/// One column of the prefixes, with all of them merged.
#[derive(Clone, Copy)]
struct Column {
    index: usize,
    set: ByteSet,
    frequency: f32,
}

impl Chooser<'_> {
    pub fn best(&self) -> Option<Choice> {
        let mut columns: Vec<Column> = (0..=self.prefixes.depth)
            .map(|index| (index, self.prefixes.union(index)))
            .filter(|&(_, set)| set != ByteSet::FULL)
            .map(|(index, set)| Column { index, set, frequency: self.frequencies.of(set) })
            .collect();
        let streak = self.streak(&columns);
        columns.sort_by(|a, b| a.frequency.total_cmp(&b.frequency));
        [
            self.units(&columns, false),
            self.units(&columns, true),
            self.sets(&columns),
            streak,
            self.buckets(),
        ]
        .into_iter()
        .flatten()
        .min_by(|a, b| a.cost.total_cmp(&b.cost))
    }

    fn cost(&self, probe_cost: f32, probes: usize, hit_rate: f32) -> f32 {
        probe_cost * (1.0 + NARROWING_COST * (self.unit_size - 1) as f32) * probes as f32
            + hit_rate * BLOCK as f32 * self.attempt_cost
    }

    /// How many of the rarest columns are worth a probe, and the cost of that scanner.
    fn worthwhile(&self, rarest: &[Column], probe_cost: f32, most: usize) -> Option<(usize, f32)> {
        let cost = |count| (count, self.cost(probe_cost, count, rate_of(&rarest[..count])));
        (1..=rarest.len().min(most)).map(cost).min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// Probes for single units, which are all `wild` or none.
    fn units(&self, columns: &[Column], wild: bool) -> Option<Choice> {
        if wild && self.unit_size == 1 {
            return None;
        }
        let mut probes: Vec<_> =
            columns.iter().filter_map(|column| self.as_unit(column, wild)).collect();
        probes.sort_by(|a, b| a.1.frequency.total_cmp(&b.1.frequency));
        let rarest: Vec<Column> = probes.iter().map(|&(_, column)| column).collect();
        // Beyond three, the merged columns of several prefixes are worse than their buckets.
        let most = if self.prefixes.rows().len() == 1 && self.unit_size == 1 { 6 } else { 3 };
        let probe_cost = if wild { WILD_PROBE_COST } else { UNIT_PROBE_COST };
        let (count, cost) = self.worthwhile(&rarest, probe_cost, most)?;
        let looks_back = rarest[..count].iter().any(|column| column.index == 0);
        let placed = probes[..count].iter().map(|&(probe, column)| UnitProbe {
            offset: offset(column.index, looks_back),
            ..probe
        });
        let probes = if wild {
            Probes::Wilds(placed.map(WildProbe).collect())
        } else {
            Probes::Units(placed.collect())
        };
        Some(Choice { probes, looks_back, cost, hit_rate: rate_of(&rarest[..count]) })
    }

    /// The narrowest probe that admits all of a small set, and how often it fits.
    fn as_unit(&self, column: &Column, wild: bool) -> Option<(UnitProbe, Column)> {
        let unseen = if wild { !ByteSet::ASCII } else { ByteSet::EMPTY };
        let set = column.set & !unseen;
        let first = set.iter().next().filter(|_| set.len() <= MAX_UNIT_PROBE_MEMBERS)?;
        let fold = set
            .iter()
            .fold(u8::from(self.unit_size > 1) << 7, |fold, member| fold | member ^ first);
        let admitted = (0..=fold).map(|bits| first & !fold | bits & fold).collect::<ByteSet>();
        let probe = UnitProbe { offset: 0, value: first & !fold, care: !fold };
        Some((probe, Column { frequency: self.frequencies.of(admitted | unseen), ..*column }))
    }

    fn sets(&self, rarest: &[Column]) -> Option<Choice> {
        let (count, cost) = self.worthwhile(rarest, SET_PROBE_COST, 4)?;
        let looks_back = rarest[..count].iter().any(|column| column.index == 0);
        let probes = rarest[..count].iter().map(|column| SetProbe {
            offset: offset(column.index, looks_back),
            set: column.set.into(),
        });
        Some(Choice {
            probes: Probes::Sets(probes.collect()),
            looks_back,
            cost,
            hit_rate: rate_of(&rarest[..count]),
        })
    }

    fn streak(&self, in_order: &[Column]) -> Option<Choice> {
        let from_start = &in_order[in_order.iter().position(|column| column.index == 1)?..];
        let first = from_start[0];
        let same =
            |(step, column): &(usize, &Column)| column.index == step + 1 && column.set == first.set;
        let len = from_start.iter().enumerate().take_while(same).count();
        // A streak gives all its hits at once, and one attempt mostly deals with them all.
        let rate = hit_rate(std::iter::repeat_n(first.frequency, len)) * (1.0 - first.frequency);
        (len > 2).then(|| Choice {
            probes: Probes::Streak { set: first.set.into(), len },
            looks_back: false,
            cost: self.cost(STREAK_COST, 1, rate),
            hit_rate: rate,
        })
    }

    fn buckets(&self) -> Option<Choice> {
        let rows = self.prefixes.rows();
        let mut rates = vec![1.0; rows.len()];
        let (mut columns, mut best) = (Vec::new(), None::<Choice>);
        while columns.len() < self.prefixes.depth.min(MAX_BUCKET_PROBES) {
            let remaining = |column: usize| {
                let each = rows.clone().zip(&rates);
                each.map(move |(row, rate)| rate * self.frequencies.of(row[column]))
            };
            let unused = (0..=self.prefixes.depth).filter(|column| !columns.contains(column));
            let totals = unused.map(|column| (column, remaining(column).sum::<f32>()));
            let (column, _) = totals.min_by(|a, b| a.1.total_cmp(&b.1))?;
            rates = remaining(column).collect();
            columns.push(column);
            if columns.len() > 1 {
                let choice = self.fill_buckets(&columns);
                if best.as_ref().is_some_and(|best| best.cost <= choice.cost) {
                    break;
                }
                best = Some(choice);
            }
        }
        best
    }

    /// Puts each prefix in the bucket whose hit rate it raises least.
    fn fill_buckets(&self, columns: &[usize]) -> Choice {
        let mut buckets = [([Nibbles::default(); MAX_BUCKET_PROBES], 0.0); BUCKETS];
        let is_wild = |&column: &usize| {
            self.prefixes.rows().any(|row| row[column] | ByteSet::ASCII == ByteSet::FULL)
        };
        let wild: Vec<bool> = columns.iter().map(is_wild).collect();
        for row in self.prefixes.rows() {
            let prefix: Vec<Nibbles> = columns
                .iter()
                .zip(&wild)
                .map(|(&column, &wild)| Nibbles::of(row[column], wild))
                .collect();
            let joined = buckets.iter().enumerate().map(|(index, &(mut bucket, old_rate))| {
                bucket.iter_mut().zip(&prefix).for_each(|(nibbles, other)| nibbles.add(*other));
                let each = bucket[..columns.len()].iter();
                let rate = hit_rate(each.map(|nibbles| self.frequencies.of(nibbles.admitted())));
                (index, bucket, rate, rate - old_rate)
            });
            if let Some((index, bucket, rate, _)) = joined.min_by(|a, b| a.3.total_cmp(&b.3)) {
                buckets[index] = (bucket, rate);
            }
        }
        let looks_back = columns.contains(&0);
        let probes = columns.iter().enumerate().map(|(place, &column)| {
            let refusing = |half: fn(Nibbles) -> u16| {
                std::array::from_fn(|nibble| {
                    let admits =
                        |bucket: usize| (half(buckets[bucket].0[place]) >> nibble & 1) as u8;
                    !(0..BUCKETS).fold(0, |bits, bucket| bits | admits(bucket) << bucket)
                })
            };
            let (low, high) = (refusing(|nibbles| nibbles.low), refusing(|nibbles| nibbles.high));
            BucketProbe {
                offset: offset(column, looks_back),
                low,
                high,
                wild: u8::from(wild[place]) << 7,
            }
        });
        let rate = buckets.iter().map(|bucket| bucket.1).sum();
        let cost = self.cost(BUCKET_PROBE_COST, columns.len(), rate);
        Choice { probes: Probes::Buckets(probes.collect()), looks_back, cost, hit_rate: rate }
    }
}

/// The cost of trying each run of a set with this frequency, once. Runs are taken to be a few
/// units long, and an attempt that begins with its run in hand is cheap.
pub(crate) fn cost_of_runs(frequency: f32) -> f32 {
    SET_PROBE_COST + frequency.min(1.0 - frequency) * BLOCK as f32 * ATTEMPT_COST / 2.0
}

/// The cost of trying each place at which a pattern's opening run, which may be empty, stops.
pub(crate) fn cost_of_stops(frequency: f32) -> f32 {
    2.0 * (1.0 - frequency) * BLOCK as f32 * ATTEMPT_COST
}

fn offset(column: usize, looks_back: bool) -> u8 {
    column as u8 - u8::from(!looks_back)
}

fn rate_of(columns: &[Column]) -> f32 {
    hit_rate(columns.iter().map(|column| column.frequency))
}

fn hit_rate(mut frequencies: impl Iterator<Item = f32>) -> f32 {
    frequencies.next().unwrap_or(1.0) * frequencies.product::<f32>().max(0.0).powf(DEPENDENCE)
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
        for high in (0..16).filter(|high| self.high >> high & 1 != 0) {
            set.0[high / 4] |=
                u64::from(if self.wild && high >= 8 { !0 } else { self.low }) << (high % 4 * 16);
        }
        set
    }
}
