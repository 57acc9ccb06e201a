//! The account that decides between the backtracker and the DFA. Costs are in steps of the former.
//!
//! Threads write to it only while it is open. An entry that is lost in a race does no harm, since
//! either engine gives the right answer.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicU8, AtomicU32};

use super::pattern::Pattern;
use crate::engine::Input;
use crate::engine::backtrack::Report;
use crate::text::Unit;

/// Roughly the cost of building a small DFA.
pub(super) const DFA_BUILD_STEPS: u64 = 10_000;
/// In units. See [`Trial::book`].
pub(super) const LONG_TEXT: usize = 4096;
/// A search that must find a start takes a longer way than a test.
const DFA_STEPS_PER_TEST: i64 = 20;
const DFA_STEPS_PER_SEARCH: i64 = 28;
const DFA_STEPS_PER_FOUR_UNITS: i64 = 5;
/// When it skips, the DFA still reads all that the backtracker tries, at up to this multiple.
const SKIPPING_DFA_FACTOR: i64 = 2;
const STEPS_PER_SKIP: i64 = 100;
/// A trial is slow, so it ends at the first review that finds the backtracker this far ahead.
const SEARCHES_PER_REVIEW: u32 = 32;
const CLEAR_LEAD: i32 = 512;
/// After so many, the writing ends for good.
const MAX_RETRIALS: u8 = 16;

const OPEN: u8 = 0;
const BACKTRACKER: u8 = 1;
const DFA: u8 = 2;
const DFA_RULED_OUT: u8 = 3;

pub(super) struct Trial {
    /// A warm search may go straight to the backtracker.
    is_direct: AtomicBool,
    may_be_direct: bool,
    verdict: AtomicU8,
    retrials_left: AtomicU8,
    searches: u32,
    searches_left: AtomicU32,
    /// How much more the backtracker has worked than the DFA would have.
    deficit: AtomicI32,
}

impl Trial {
    pub fn new<U: Unit>(pattern: &Pattern<U>) -> Self {
        let (tuning, searches) = (&pattern.tuning, pattern.tuning.trial_searches);
        let trial = Self {
            is_direct: false.into(),
            may_be_direct: tuning.backtracker && pattern.greedy_is_exact,
            verdict: OPEN.into(),
            retrials_left: MAX_RETRIALS.into(),
            searches,
            searches_left: searches.into(),
            deficit: 0.into(),
        };
        if !pattern.suits_dfa() {
            trial.decide(DFA_RULED_OUT);
        } else if tuning.dfa_first {
            trial.decide(DFA);
        }
        trial
    }

    #[inline(always)]
    pub fn is_direct(&self) -> bool {
        self.is_direct.load(Relaxed)
    }

    #[inline(always)]
    pub fn is_open(&self) -> bool {
        self.verdict.load(Relaxed) == OPEN
    }

    #[inline(always)]
    pub fn prefers_dfa(&self) -> bool {
        self.verdict.load(Relaxed) == DFA
    }

    #[inline(always)]
    pub fn has_ruled_out_dfa(&self) -> bool {
        self.verdict.load(Relaxed) == DFA_RULED_OUT
    }

    /// Books what the DFA would have saved on one search. It `is_last` if it ends a long text,
    /// which shows as much as many searches do.
    #[inline(never)]
    pub fn book(&self, saving: i64, is_last: bool) {
        let saving = saving.clamp(i32::MIN.into(), i32::MAX.into()) as i32;
        let deficit = self.deficit.load(Relaxed).saturating_add(saving);
        let left = self.searches_left.load(Relaxed).saturating_sub(1);
        self.deficit.store(deficit, Relaxed);
        self.searches_left.store(left, Relaxed);
        let is_clear = deficit > DFA_BUILD_STEPS as i32
            || left.is_multiple_of(SEARCHES_PER_REVIEW) && deficit < -CLEAR_LEAD;
        if is_clear || left == 0 || is_last && deficit <= 0 {
            self.decide(if deficit > 0 { DFA } else { BACKTRACKER });
        }
    }

    /// The backtracker has given up: the text has changed its nature, or the trial was lucky.
    pub fn reopen(&self) {
        if self.verdict.load(Relaxed) == BACKTRACKER
            && let Some(left) = self.retrials_left.load(Relaxed).checked_sub(1)
        {
            self.retrials_left.store(left, Relaxed);
            self.searches_left.store(self.searches, Relaxed);
            self.deficit.store(0, Relaxed);
            self.decide(OPEN);
        }
    }

    /// The DFA has declined, so the backtracker is the best there is short of the plain engines.
    pub fn rule_out_dfa(&self) {
        if !self.has_ruled_out_dfa() {
            self.decide(DFA_RULED_OUT);
        }
    }

    fn decide(&self, verdict: u8) {
        self.verdict.store(verdict, Relaxed);
        let leads = matches!(verdict, BACKTRACKER | DFA_RULED_OUT);
        self.is_direct.store(self.may_be_direct && leads, Relaxed);
    }
}

/// The steps that the DFA would have saved on a search that has filled `spans` spans.
pub(super) fn saving<U>(report: &Report, input: &Input<U>, spans: usize, skips: bool) -> i64 {
    if report.outcome.is_none() {
        // The DFA runs anyway.
        return report.steps as i64;
    }
    let finds_start = spans > 0 && !input.is_anchored();
    // The DFA finds no groups. Failed attempts count for more, being full of mispredicted branches.
    let saved = if spans > 1 { report.wasted } else { report.steps } + report.wasted / 2;
    // It reads a match a second time to find its start.
    let reread = if finds_start { report.furthest.saturating_sub(report.start) } else { 0 };
    let mut reading =
        (report.furthest - input.start + reread) as i64 * DFA_STEPS_PER_FOUR_UNITS / 4;
    if skips {
        reading = reading.min(SKIPPING_DFA_FACTOR * report.steps as i64 + STEPS_PER_SKIP);
    }
    saved as i64 - reading - if finds_start { DFA_STEPS_PER_SEARCH } else { DFA_STEPS_PER_TEST }
}
