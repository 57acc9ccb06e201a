//! The strategy for one kind of search: tuned code, and what is known of it beforehand. It never
//! changes.

use super::end_filter::EndFilter;
use super::pattern::{self, Pattern, START_EFFORT};
use crate::charset::ByteSet;
use crate::compile::{self, Ending, Facts, FirstSet, Form, Pc, Signatures};
use crate::engine::backtrack::{Config, Routine};
use crate::engine::prefilter::{
    self, EqualPair, Frequencies, LineFilter, Prefilter, ReverseScan, Sample,
};
use crate::engine::{Flags, Input};
use crate::memory::OutOfMemory;
use crate::text::{self, Unit};

/// A walk back over units as common as this crosses most of a line, and saves nothing.
const COMMON_UNITS: f32 = 0.97;

/// What a search asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Kind {
    pub ending: Ending,
    pub groups: bool,
}

impl Kind {
    pub const COUNT: usize = 6;
    /// Flags that only code with a checked ending heeds.
    pub const CHECKED_FLAGS: Flags = Flags(Flags::NOT_NULL.0 | Flags::NOT_BOW.0 | Flags::NOT_EOW.0);

    #[inline(always)]
    pub fn of(flags: Flags, spans: usize) -> Self {
        let ending = match (flags.any(Self::CHECKED_FLAGS), flags.any(Flags::WHOLE)) {
            (true, _) => Ending::Checked,
            (false, true) => Ending::AtTextEnd,
            (false, false) => Ending::Anywhere,
        };
        Self { ending, groups: spans > 1 }
    }

    #[cfg(feature = "testing")]
    pub fn all() -> impl Iterator<Item = Self> {
        let endings = [Ending::Anywhere, Ending::AtTextEnd, Ending::Checked].into_iter();
        endings.flat_map(|ending| [false, true].map(|groups| Self { ending, groups }))
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        2 * self.ending as usize + usize::from(self.groups)
    }
}

pub(super) struct Plan<U: Unit> {
    pub routine: Routine<U>,
    /// The lengths of text that can match: the least, and how many more.
    min_len: usize,
    len_range: usize,
    /// No match begins after this.
    last_start: usize,
    pub end_filter: Option<EndFilter>,
    pub line_filter: Option<LineFilter<U>>,
    /// The signatures with which a match that is not empty can start.
    non_empty_starts: ByteSet,
}

impl<U: Unit> Plan<U> {
    pub fn new(pattern: &Pattern<U>, kind: Kind, sample: &Sample) -> Result<Self, OutOfMemory> {
        let Pattern { tree, tuning, summary, .. } = pattern;
        let frequencies = &Frequencies::new(sample);
        let is_anchored = kind.ending == Ending::AtTextEnd || summary.anchored;
        let scans = tuning.prefilter && !is_anchored;
        let facts = Facts::of(tree)?;
        let form = Form::Compact { groups: kind.groups, top_level: true, unrolls: tuning.rewrites };
        let (program, signatures) =
            (&compile::build(tree, &facts, form)?, &Signatures::new::<U>(tree)?);
        let config = Config {
            program,
            signatures,
            ending: kind.ending,
            frequencies: tuning.guards.then_some(frequencies),
            quick_guards: false,
            may_skip: tuning.guards
                && pattern::may_skip(program, summary)
                && kind.ending != Ending::AtTextEnd,
        };
        let starts = pattern.first_set(program, signatures).next;
        let routine = match scans {
            true => scanning_routine(pattern, config, &facts, sample, frequencies, starts)?,
            false => {
                let mut routine = Routine::new(config, None, summary, pattern.kernels)?;
                routine.adapt(sample, frequencies, starts, pattern.kernels);
                routine
            }
        };
        let first = match is_anchored && tuning.prefilter {
            true => FirstSet::at(program, signatures, kind.ending, Pc::ENTRY, START_EFFORT).next,
            false => ByteSet::FULL,
        };
        let last = match kind.ending == Ending::AtTextEnd || summary.anchored_at_end {
            true if tuning.bounds => prefilter::last_units(program, &facts, signatures)?,
            _ => ByteSet::FULL,
        };
        let non_empty_starts = match (summary.min_len, summary.max_len) {
            (_, 0) => ByteSet::EMPTY,
            // With this ending, no match is taken to end before the next unit.
            (0, _) if tuning.prefilter => {
                FirstSet::at(program, signatures, Ending::AtTextEnd, Pc::ENTRY, START_EFFORT).next
            }
            _ => ByteSet::FULL,
        };
        // An anchored search has no use for starts, but a line must hold its inner literals too.
        let forced = tuning.dfa_first;
        let inner = match is_anchored && (forced || LineFilter::<U>::suits_anchored(frequencies)) {
            true if tuning.prefilter => Prefilter::plan(program, &facts, signatures, frequencies)?,
            _ => None,
        };
        let line_filter = (routine.prefilter().filter(|_| summary.tail_len == usize::MAX))
            .or(inner.as_ref().filter(|inner| inner.distance_varies()))
            .and_then(|prefilter| LineFilter::new(prefilter, frequencies, pattern.kernels, forced));
        Ok(Self {
            line_filter,
            non_empty_starts,
            end_filter: EndFilter::new(first, last, sample, frequencies),
            routine,
            last_start: if summary.anchored { 0 } else { usize::MAX },
            min_len: summary.min_len,
            len_range: if kind.ending == Ending::AtTextEnd { summary.max_len } else { usize::MAX }
                .saturating_sub(summary.min_len),
        })
    }

    /// Whether the length of the text, its first or last unit or a scan shows that nothing matches.
    #[inline(always)]
    pub fn rules_out(&self, input: &Input<U>) -> bool {
        (input.text.len() - input.start).wrapping_sub(self.min_len) > self.len_range
            || input.start > self.last_start
            || self.end_filter.as_ref().is_some_and(|filter| filter.refuses(input))
            || size_of::<U>() == 1
                && self.line_filter.as_ref().is_some_and(|filter| filter.refuses(input))
    }

    /// Whether a match that is not empty can start with `unit`.
    #[inline(always)]
    pub fn may_take_first(&self, unit: U) -> bool {
        self.non_empty_starts.contains(text::signature(unit.into()))
    }
}

/// Code that finds its starts in whichever way is cheapest for texts like those of `sample`.
fn scanning_routine<U: Unit>(
    pattern: &Pattern<U>,
    config: Config,
    facts: &Facts,
    sample: &Sample,
    frequencies: &Frequencies,
    starts: ByteSet,
) -> Result<Routine<U>, OutOfMemory> {
    let (Config { program, signatures, .. }, summary) = (config, &pattern.summary);
    let prefilter = Prefilter::plan(program, facts, signatures, frequencies)?;
    let mut routine = Routine::new(config, prefilter, summary, pattern.kernels)?;
    if let Some(equal_pair) = EqualPair::find(&pattern.tree, program) {
        routine.consider(equal_pair);
    }
    routine.adapt(sample, frequencies, starts, pattern.kernels);
    if summary.touches_an_edge && summary.tail_len == usize::MAX {
        let goes_far = |units| !sample.has_long_texts() && frequencies.of(units) > COMMON_UNITS;
        if let Some(tail) = ReverseScan::to_end(program, facts, signatures, goes_far)? {
            routine.start_from_end(tail, pattern.kernels);
        }
    }
    Ok(routine)
}
