//! Refuses a text by its first or last unit, before any engine is set up.

use crate::charset::ByteSet;
use crate::engine::Input;
use crate::engine::prefilter::{Frequencies, Sample};
use crate::text::{self, Unit};

/// A check of the last unit that passes more often than this only adds a mispredicted branch. That
/// of the first makes the same branch as the code would, sooner.
const RARE_ENDING: f32 = 0.25;

/// For each signature: may the unit at the search's start have it, and may the last of the text?
pub(super) struct EndFilter {
    first: [bool; 256],
    last: [bool; 256],
}

impl EndFilter {
    /// `None` if it would have refused none of the sampled texts.
    pub fn new(
        first: ByteSet,
        last: ByteSet,
        sample: &Sample,
        frequencies: &Frequencies,
    ) -> Option<Self> {
        let last = if frequencies.of(last) < RARE_ENDING { last } else { ByteSet::FULL };
        let table = |set: ByteSet| std::array::from_fn(|signature| set.contains(signature as u8));
        (sample.firsts.intersects(&!first) || sample.lasts.intersects(&!last))
            .then(|| Self { first: table(first), last: table(last) })
    }

    #[inline(always)]
    pub fn refuses<U: Unit>(&self, input: &Input<U>) -> bool {
        let (Some(&first), Some(&last)) = (input.text.get(input.start), input.text.last()) else {
            return false;
        };
        !(self.first[usize::from(text::signature(first.into()))]
            & self.last[usize::from(text::signature(last.into()))])
    }
}
