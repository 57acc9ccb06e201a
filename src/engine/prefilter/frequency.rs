//! How common each signature is: a guess, corrected by samples of the text that a regex meets.

use super::sample::{SAMPLE_SIZE, Sample};
use crate::charset::ByteSet;

/// The guess counts as much as this many sampled units.
const GUESS_WEIGHT: f32 = 256.0;
/// What a sample has missed may still be this common.
const LEAST_SHARE: f32 = 0.3 / SAMPLE_SIZE as f32;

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
        Self { shares, common_unit: sample.common_unit }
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
