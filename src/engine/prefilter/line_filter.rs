//! Refuses a line in which the prefilter would find nothing, before any engine is set up. That is
//! the commonest search of all in a table of rules.

use super::{Frequencies, Prefilter};
use crate::charset::ByteSet;
use crate::engine::Input;
use crate::text::{self, Unit};
use crate::vector::{BLOCK, Detector, Kernels};

/// In a longer text the setting up hardly counts, and a hit should end the scan.
const MAX_LEN: usize = 16 * BLOCK;
/// A line that passes is scanned again, so no more than this share of them should.
const MAX_PASSING: f32 = 0.35;

pub(crate) struct LineFilter<U> {
    detector: Detector<U>,
    /// The signatures with which a match that the scanner would miss can begin the text.
    unscanned_starts: ByteSet,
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
        Some(Self { detector: Detector::new(&prefilter.scanner, kernels)?, unscanned_starts })
    }

    #[inline(always)]
    pub fn refuses(&self, input: &Input<U>) -> bool {
        let Some(&first) = input.text.first() else { return false };
        input.text.len() <= MAX_LEN
            && !input.is_anchored()
            && !self.unscanned_starts.contains(text::signature(first.into()))
            && !self.detector.may_hit(input.text)
    }
}
