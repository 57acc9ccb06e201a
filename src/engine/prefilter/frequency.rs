//! How common each signature is: a guess, corrected by samples of the text that a regex meets.

use crate::charset::ByteSet;
use crate::text::{self, Unit};
use crate::vector::BLOCK;

/// Enough to tell English from Russian, a log or DNA.
const SAMPLE_SIZE: usize = 1024;
/// A long text is sampled in this many places, since its head is often unlike the rest.
const SAMPLE_PLACES: usize = 8;
/// The guess counts as much as this many sampled units.
const GUESS_WEIGHT: f32 = 256.0;
/// What a sample has missed may still be this common.
const LEAST_SHARE: f32 = 0.3 / SAMPLE_SIZE as f32;

pub(crate) struct Sample {
    counts: [u16; 256],
    size: usize,
    texts: usize,
    /// A unit from the page that most of those outside ASCII lie in, and its lead in the vote.
    common_unit: (u32, usize),
    /// Those of the texts that are shorter than a block.
    short_texts: usize,
    /// The signatures with which the sampled texts began, and ended.
    pub firsts: ByteSet,
    pub lasts: ByteSet,
}

impl Sample {
    pub fn new() -> Self {
        Self {
            counts: [0; 256],
            size: 0,
            texts: 0,
            common_unit: (0, 0),
            short_texts: 0,
            firsts: ByteSet::EMPTY,
            lasts: ByteSet::EMPTY,
        }
    }

    pub fn is_full(&self) -> bool {
        self.size >= SAMPLE_SIZE
    }

    /// Whether enough texts are shorter than a block that a branch on it is hard to predict.
    pub fn has_many_short_texts(&self) -> bool {
        self.short_texts * 8 > self.texts
    }

    /// Whether it is of a few long texts, and not of many lines.
    pub fn has_long_texts(&self) -> bool {
        self.size > self.texts * SAMPLE_SIZE / 3
    }

    /// Samples `whole` from `start` on.
    pub fn add<U: Unit>(&mut self, whole: &[U], start: usize) {
        self.texts += 1;
        self.short_texts += usize::from(whole.len() < BLOCK);
        let text = &whole[start..];
        let place_len = SAMPLE_SIZE / SAMPLE_PLACES;
        for place in text.chunks(text.len().div_ceil(SAMPLE_PLACES).max(place_len)) {
            for &unit in place.iter().take(place_len) {
                self.counts[usize::from(text::signature(unit.into()))] += 1;
                if size_of::<U>() > 1 && unit.into() >= 0x80 {
                    self.vote_for(unit.into());
                }
            }
            self.size += place.len().min(place_len);
        }
        if let (Some(&first), Some(&last)) = (text.first(), text.last()) {
            self.firsts.insert(text::signature(first.into()));
            self.lasts.insert(text::signature(last.into()));
        }
        // So that empty subjects fill the sample too.
        self.size += 8;
    }

    /// Boyer and Moore's majority vote.
    fn vote_for(&mut self, unit: u32) {
        self.common_unit = match self.common_unit {
            (_, 0) => (unit, 1),
            (leader, lead) if leader >> 8 == unit >> 8 => (leader, lead + 1),
            (leader, lead) => (leader, lead - 1),
        };
    }
}

pub(crate) struct Frequencies {
    /// The share of the text that each signature makes up.
    shares: [f32; 256],
    /// A wide unit of the text's main script, or zero.
    pub common_unit: u32,
}

impl Frequencies {
    pub fn new(sample: &Sample) -> Self {
        let total = sample.counts.iter().copied().map(u32::from).sum::<u32>() as f32 + GUESS_WEIGHT;
        let shares = std::array::from_fn(|signature| {
            (f32::from(sample.counts[signature]) + GUESSED_COUNTS[signature]) / total
        });
        Self { shares, common_unit: sample.common_unit.0 }
    }

    pub fn of(&self, set: ByteSet) -> f32 {
        let sum =
            |set: ByteSet| set.iter().map(|member| self.shares[usize::from(member)]).sum::<f32>();
        let share = if set.len() > 128 { 1.0 - sum(!set) } else { sum(set) };
        (share + LEAST_SHARE).min(1.0)
    }
}

/// The guess, scaled to add up to its weight.
static GUESSED_COUNTS: [f32; 256] = {
    let (mut counts, mut sum, mut signature) = ([0.0; 256], 0.0, 0);
    while signature < 256 {
        sum += guess(signature as u8);
        signature += 1;
    }
    while signature > 0 {
        signature -= 1;
        counts[signature] = guess(signature as u8) * GUESS_WEIGHT / sum;
    }
    counts
};

const fn letter(lower: u8) -> f32 {
    match lower {
        b'e' => 85.0,
        b't' | b'a' | b'o' => 58.0,
        b'i' | b'n' | b's' | b'r' => 46.0,
        b'h' | b'l' | b'd' => 30.0,
        b'u' | b'c' | b'm' => 20.0,
        b'f' | b'g' | b'p' | b'w' | b'y' | b'b' => 14.0,
        b'v' | b'k' => 7.0,
        _ => 1.5,
    }
}

/// Roughly the occurrences in a thousand units of English mixed with logs and markup.
const fn guess(signature: u8) -> f32 {
    match signature {
        b' ' => 130.0,
        b'a'..=b'z' => letter(signature),
        b'A'..=b'Z' => 0.5 + letter(signature | 0x20) / 20.0,
        b'\n' | b'.' | b',' => 14.0,
        b'0'..=b'9' | b'"' | b'-' | b'/' | b':' | b'\'' | b'\r' => 6.0,
        b'!'..=b'~' | b'\t' => 1.5,
        _ => 0.005,
    }
}
