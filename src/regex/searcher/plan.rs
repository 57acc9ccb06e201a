//! Tuned code for one kind of search, and the account that decides between it and the DFA.

use super::pattern::{DFA_BUILD_STEPS, Pattern, START_EFFORT};
use super::scout::Scout;
use super::screen::Screen;
use crate::charset::ByteSet;
use crate::compile::{self, Ending, Facts, Form, Outlook, Pc, Signatures};
use crate::engine::backtrack::{Allowance, Order, Report, Routine};
use crate::engine::prefilter::{self, Approach, Frequencies, Prefilter, Sample, Twins};
use crate::engine::{Flags, Input};
use crate::memory::OutOfMemory;
use crate::text::{self, Unit};

/// The DFA's cost, in steps of the backtracker. One that must find a start takes a longer way.
const DFA_STEPS_PER_TEST: i64 = 14;
const DFA_STEPS_PER_SEARCH: i64 = 24;
const DFA_STEPS_PER_UNIT: f32 = 1.25;
/// With a scout it still reads all that the backtracker tries, at up to this multiple of the cost.
const SCOUTED_DFA_FACTOR: i64 = 2;
const STEPS_PER_SCOUTING: i64 = 100;
/// A trial is slow, so it ends at the first review that finds the backtracker this far ahead.
const SEARCHES_PER_REVIEW: u32 = 32;
const CLEAR_LEAD: i64 = 512;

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
    /// Searches left in the current trial.
    pub on_trial: u32,
    /// How much more the backtracker has worked than the DFA would have.
    deficit: i64,
}

impl<U: Unit> Plan<U> {
    pub fn new(pattern: &Pattern<U>, kind: Kind, sample: &Sample) -> Result<Self, OutOfMemory> {
        let Pattern { tree, tuning, summary, .. } = pattern;
        let frequencies = &Frequencies::new(sample);
        let is_anchored = kind.ending == Ending::AtTextEnd || summary.anchored;
        let scans = tuning.prefilter && !is_anchored;
        let facts = Facts::of(tree)?;
        let form = Form::Compact { groups: kind.groups, spine: true };
        let (program, signatures) =
            (&compile::build(tree, &facts, form)?, &Signatures::new::<U>(tree)?);
        let order = Order {
            program,
            signatures,
            ending: kind.ending,
            frequencies: tuning.foresight.then_some(frequencies),
            glances: false,
            may_skip: tuning.foresight
                && !(summary.has_backrefs && program.opens_with_group())
                && kind.ending != Ending::AtTextEnd,
        };
        let prefilter =
            if scans { Prefilter::plan(program, &facts, signatures, frequencies)? } else { None };
        let first = match is_anchored && tuning.prefilter {
            true => Outlook::at(program, signatures, kind.ending, Pc::ENTRY, START_EFFORT).next,
            false => ByteSet::FULL,
        };
        let last = match kind.ending == Ending::AtTextEnd || summary.anchored_at_end {
            true if tuning.bounds => prefilter::last_units(program, &facts, signatures)?,
            _ => ByteSet::FULL,
        };
        let mut routine = Routine::new(order, prefilter, summary, pattern.kernels)?;
        if let Some(twins) = Twins::find(tree, program).filter(|_| scans) {
            routine.consider(twins);
        }
        routine.adapt(sample, frequencies, pattern.starts, pattern.kernels);
        if scans && summary.anchored_at_end && summary.tail_len == usize::MAX {
            let goes_far = |units| !sample.has_long_texts() && frequencies.of(units) > COMMON_UNITS;
            if let Some(tail) = Approach::to_end(program, &facts, signatures, goes_far)? {
                routine.start_from_end(tail, pattern.kernels);
            }
        }
        let non_empty_starts = match (summary.min_len, summary.max_len) {
            (_, 0) => ByteSet::EMPTY,
            // With this ending, no match is taken to end before the next unit.
            (0, _) if tuning.prefilter => {
                Outlook::at(program, signatures, Ending::AtTextEnd, Pc::ENTRY, START_EFFORT).next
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
            on_trial: if pattern.suits_dfa() { tuning.trial_searches } else { 0 },
            deficit: 0,
        })
    }

    /// Whether the length of the text, or its first or last unit, shows that nothing matches.
    #[inline(always)]
    pub fn rules_out(&self, input: &Input<U>) -> bool {
        (input.text.len() - input.start).wrapping_sub(self.min_len) > self.len_range
            || self.screen.as_ref().is_some_and(|screen| screen.refuses(input))
    }

    #[inline(always)]
    pub fn may_match_from(&self, unit: U) -> bool {
        self.non_empty_starts.contains(text::signature(unit.into()))
    }

    pub fn scout(&mut self, pattern: &Pattern<U>) -> Result<Option<&mut Scout<U>>, OutOfMemory> {
        Ok(match &mut self.scout {
            None => None,
            Some(Some(scout)) => Some(scout),
            Some(vacant) => Some(vacant.insert(Box::new(Scout::new(pattern, &self.routine)?))),
        })
    }

    /// The steps that the DFA would have saved on a search that the backtracker has finished.
    fn saving(&self, report: &Report, input: &Input<U>, spans: usize) -> i64 {
        let (start, finds_start) = (input.start, spans > 0 && !input.is_anchored());
        // The DFA finds no groups, and reads a match a second time to find its start.
        let saved = if spans > 1 { report.wasted } else { report.steps } + report.wasted / 2;
        let reread = if finds_start { report.furthest.saturating_sub(report.start) } else { 0 };
        let mut scanning = ((report.furthest - start + reread) as f32 * DFA_STEPS_PER_UNIT) as i64;
        if self.scout.is_some() {
            scanning = scanning.min(SCOUTED_DFA_FACTOR * report.steps as i64 + STEPS_PER_SCOUTING);
        }
        let calling = if finds_start { DFA_STEPS_PER_SEARCH } else { DFA_STEPS_PER_TEST };
        saved as i64 - calling - scanning
    }

    /// Books one search that filled `spans` spans. If it was not `finished`, the DFA runs anyway.
    #[inline(never)]
    pub fn book(&mut self, report: &Report, input: &Input<U>, spans: usize, finished: bool) {
        self.deficit +=
            if finished { self.saving(report, input, spans) } else { report.steps as i64 };
        self.on_trial -= 1;
        let is_clear = self.deficit > DFA_BUILD_STEPS as i64
            || self.on_trial.is_multiple_of(SEARCHES_PER_REVIEW) && self.deficit < -CLEAR_LEAD;
        if self.on_trial == 0 || is_clear {
            self.prefers_dfa = self.deficit > 0;
            (self.on_trial, self.deficit) = (0, 0);
        }
    }

    /// The text has changed its nature, or the first trial was lucky.
    pub fn reopen_trial(&mut self, searches: u32) {
        if self.on_trial == 0 {
            (self.on_trial, self.is_proven) = (searches, false);
        }
    }

    /// The DFA has declined, so the backtracker is the best there is short of the plain engines.
    pub fn rule_out_dfa(&mut self, allowance: Allowance) {
        (self.prefers_dfa, self.on_trial, self.allowance) = (false, 0, allowance);
    }
}
