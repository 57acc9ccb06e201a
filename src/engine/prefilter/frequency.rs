//! How common each signature is: a guess, corrected by samples of the text that a regex meets.

use super::sample::Sample;
use crate::charset::ByteSet;

/// The guess counts as much as this many sampled units.
const GUESS_WEIGHT: f32 = 256.0;
/// What a sample has missed is counted as if it had been seen so many times.
const MISSED_COUNT: f32 = 0.3;
/// The end of a list of places.
const NOWHERE: u16 = u16::MAX;

pub(crate) struct Frequencies {
    /// The share of the text that each signature makes up.
    shares: [f32; 256],
    missed_share: f32,
    sampled: Vec<u8>,
    /// The first place of each signature in the sample, and from each place the next.
    first_places: [u16; 256],
    next_places: Vec<u16>,
    /// The mean length of the texts.
    pub(super) text_len: f32,
    /// A wide unit of the text's main script, or zero.
    pub common_unit: u32,
}

impl Frequencies {
    pub fn new(sample: &Sample) -> Self {
        let (mut first_places, mut next_places) =
            ([NOWHERE; 256], vec![0; sample.signatures.len()]);
        let (sampled, mut counts) = (sample.signatures.clone(), [0u16; 256]);
        for (at, (&signature, next)) in sampled.iter().zip(&mut next_places).enumerate().rev() {
            *next = std::mem::replace(&mut first_places[usize::from(signature)], at as u16);
            counts[usize::from(signature)] += 1;
        }
        let total = sampled.len() as f32 + GUESS_WEIGHT;
        let shares = std::array::from_fn(|signature| {
            (f32::from(counts[signature]) + GUESSED_COUNTS[signature]) / total
        });
        Self {
            shares,
            missed_share: MISSED_COUNT / total,
            text_len: sample.mean_len(),
            sampled,
            first_places,
            next_places,
            common_unit: sample.common_unit,
        }
    }

    /// The share of the text that is expected to be in `set`.
    pub fn of(&self, set: ByteSet) -> f32 {
        self.with_margin(self.sum(set))
    }

    pub(super) fn sum(&self, set: ByteSet) -> f32 {
        let sum =
            |set: ByteSet| set.iter().map(|member| self.shares[usize::from(member)]).sum::<f32>();
        if set.0[2] & set.0[3] == !0 { 1.0 - sum(!set) } else { sum(set) }
    }

    pub(super) fn with_margin(&self, share: f32) -> f32 {
        (share + self.missed_share).min(1.0)
    }

    pub(super) fn sampled(&self) -> &[u8] {
        &self.sampled
    }

    /// Where the sample has `signature`, in ascending order.
    pub(super) fn places_of(&self, signature: u8) -> impl Iterator<Item = usize> {
        let place = |place: u16| (place != NOWHERE).then_some(usize::from(place));
        let first = place(self.first_places[usize::from(signature)]);
        std::iter::successors(first, move |&at| place(self.next_places[at]))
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
