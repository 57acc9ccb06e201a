//! Tuned code for one kind of search, and what is known of it beforehand.

use super::pattern::{self, Pattern, START_EFFORT};
use super::scout::Scout;
use super::screen::Screen;
use super::trial::{self, Trial};
use crate::charset::ByteSet;
use crate::compile::{self, Ending, Facts, FirstSet, Form, Pc, Signatures};
use crate::engine::backtrack::{Allowance, Config, Report, Routine};
use crate::engine::prefilter::{self, EqualPair, Frequencies, Prefilter, ReverseScan, Sample};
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

    #[inline(always)]
    pub fn index(self) -> usize {
        2 * self.ending as usize + usize::from(self.groups)
    }
}

pub(super) struct Plan<U: Unit> {
    pub routine: Routine<U>,
    pub allowance: Allowance,
    /// The lengths of text that can match: the least, and how many more.
    min_len: usize,
    len_range: usize,
    screen: Option<Screen>,
    /// The signatures with which a match that is not empty can start.
    non_empty_starts: ByteSet,
    /// `Some(None)` until the DFA first needs the scout that suits it.
    scout: Option<Option<Box<Scout<U>>>>,
    /// The routine gives the answer, and has passed its trial.
    pub is_proven: bool,
    pub prefers_dfa: bool,
    pub trial: Trial,
}

impl<U: Unit> Plan<U> {
    pub fn new(pattern: &Pattern<U>, kind: Kind, sample: &Sample) -> Result<Self, OutOfMemory> {
        let Pattern { tree, tuning, summary, .. } = pattern;
        let frequencies = &Frequencies::new(sample);
        let is_anchored = kind.ending == Ending::AtTextEnd || summary.anchored;
        let scans = tuning.prefilter && !is_anchored;
        let facts = Facts::of(tree)?;
        let form = Form::Compact { groups: kind.groups, top_level: true };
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
        let routine = match scans {
            true => scanning_routine(pattern, config, &facts, sample, frequencies)?,
            false => {
                let mut routine = Routine::new(config, None, summary, pattern.kernels)?;
                routine.adapt(sample, frequencies, pattern.starts, pattern.kernels);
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
        let (has_scout, prefers_dfa) =
            (Scout::suits(pattern, &routine), pattern.suits_dfa() && tuning.dfa_first);
        Ok(Self {
            non_empty_starts,
            scout: has_scout.then_some(None),
            screen: Screen::new(first, last, sample, frequencies),
            routine,
            min_len: summary.min_len,
            len_range: if kind.ending == Ending::AtTextEnd { summary.max_len } else { usize::MAX }
                .saturating_sub(summary.min_len),
            allowance: Allowance {
                binds_each_attempt: has_scout,
                ..pattern.allowance(pattern.suits_dfa())
            },
            is_proven: false,
            prefers_dfa,
            trial: Trial::over(if pattern.suits_dfa() { tuning.trial_searches } else { 0 }),
        })
    }

    /// Whether the length of the text, or its first or last unit, shows that nothing matches.
    #[inline(always)]
    pub fn rules_out(&self, input: &Input<U>) -> bool {
        (input.text.len() - input.start).wrapping_sub(self.min_len) > self.len_range
            || self.screen.as_ref().is_some_and(|screen| screen.refuses(input))
    }

    /// Whether a match that is not empty can start with `unit`.
    #[inline(always)]
    pub fn may_take_first(&self, unit: U) -> bool {
        self.non_empty_starts.contains(text::signature(unit.into()))
    }

    pub fn scout(&mut self, pattern: &Pattern<U>) -> Result<Option<&mut Scout<U>>, OutOfMemory> {
        Ok(match &mut self.scout {
            None => None,
            Some(Some(scout)) => Some(scout),
            Some(vacant) => Some(vacant.insert(Box::new(Scout::new(pattern, &self.routine)?))),
        })
    }

    /// Books one search that filled `spans` spans. If it was not `finished`, the DFA runs anyway.
    #[inline(never)]
    pub fn book(&mut self, report: &Report, input: &Input<U>, spans: usize, finished: bool) {
        let saving = match finished {
            true => trial::saving(report, input, spans, self.scout.is_some()),
            false => report.steps as i64,
        };
        self.prefers_dfa = self.trial.book(saving).unwrap_or(self.prefers_dfa);
    }

    /// The text has changed its nature, or the first trial was lucky.
    pub fn reopen_trial(&mut self, searches: u32) {
        if !self.trial.is_open() {
            (self.trial, self.is_proven) = (Trial::over(searches), false);
        }
    }

    /// The DFA has declined, so the backtracker is the best there is short of the plain engines.
    pub fn rule_out_dfa(&mut self, allowance: Allowance) {
        (self.prefers_dfa, self.trial, self.allowance) = (false, Trial::default(), allowance);
    }
}

/// Code that finds its starts in whichever way is cheapest for texts like those of `sample`.
fn scanning_routine<U: Unit>(
    pattern: &Pattern<U>,
    config: Config,
    facts: &Facts,
    sample: &Sample,
    frequencies: &Frequencies,
) -> Result<Routine<U>, OutOfMemory> {
    let (Config { program, signatures, .. }, summary) = (config, &pattern.summary);
    let prefilter = Prefilter::plan(program, facts, signatures, frequencies)?;
    let mut routine = Routine::new(config, prefilter, summary, pattern.kernels)?;
    if let Some(equal_pair) = EqualPair::find(&pattern.tree, program) {
        routine.consider(equal_pair);
    }
    routine.adapt(sample, frequencies, pattern.starts, pattern.kernels);
    if summary.anchored_at_end && summary.tail_len == usize::MAX {
        let goes_far = |units| !sample.has_long_texts() && frequencies.of(units) > COMMON_UNITS;
        if let Some(tail) = ReverseScan::to_end(program, facts, signatures, goes_far)? {
            routine.start_from_end(tail, pattern.kernels);
        }
    }
    Ok(routine)
}
