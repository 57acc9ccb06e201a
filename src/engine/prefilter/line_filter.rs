//! Refuses a line in which the prefilter would find nothing, before any engine is set up. That is
//! the commonest search of all in a table of rules.

use super::{Frequencies, Prefilter};
use crate::charset::ByteSet;
use crate::engine::{Flags, Input};
use crate::text::{self, Unit};
use crate::vector::{BLOCK, Detector, Kernels};

/// In a longer text the setting up hardly counts, and a hit should end the scan.
const MAX_LEN: usize = 16 * BLOCK;
/// Shorter texts are fields, which an anchored pattern mostly refuses by their length or their
/// ends.
const MIN_ANCHORED_LEN: usize = 24;
/// A line that passes is scanned again, so no more than this share of them should.
const MAX_PASSING: f32 = 0.35;

pub(crate) struct LineFilter<U> {
    detector: Detector<U>,
    /// For each signature: can a match that the scanner would miss begin the text with it?
    unscanned_starts: [bool; 256],
}

impl<U: Unit> LineFilter<U> {
    /// `None` unless it is expected to refuse most texts, or is `forced`.
    pub fn new(
        prefilter: &Prefilter,
        frequencies: &Frequencies,
        kernels: Kernels,
        forced: bool,
    ) -> Option<Self> {
        let unscanned_starts = match prefilter.first_scanned {
            0 => ByteSet::EMPTY,
            1 => prefilter.first_units,
            _ => return None,
        };
        let passing = prefilter.hit_rate * frequencies.text_len + frequencies.of(unscanned_starts);
        if !forced && (passing > MAX_PASSING || frequencies.text_len > MAX_LEN as f32) {
            return None;
        }
        let unscanned_starts = std::array::from_fn(|index| unscanned_starts.contains(index as u8));
        Some(Self { detector: Detector::new(&prefilter.scanner, kernels)?, unscanned_starts })
    }

    /// Whether the texts are lines that an attempt at their start may take longer over than a scan.
    pub fn suits_anchored(frequencies: &Frequencies) -> bool {
        size_of::<U>() == 1
            && (MIN_ANCHORED_LEN..=MAX_LEN).contains(&(frequencies.text_len as usize))
    }

    #[inline(always)]
    pub fn refuses(&self, input: &Input<U>) -> bool {
        let Some(&first) = input.text.first() else { return false };
        input.text.len() <= MAX_LEN
            && !input.flags.any(Flags::CONTINUOUS)
            && !self.unscanned_starts[usize::from(text::signature(first.into()))]
            && !self.detector.may_hit(input.text)
    }
}
