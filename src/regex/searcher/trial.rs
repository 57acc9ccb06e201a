//! The account that decides between the backtracker and the DFA. Costs are in steps of the former.

use super::pattern::DFA_BUILD_STEPS;
use crate::engine::Input;
use crate::engine::backtrack::Report;

/// A search that must find a start takes a longer way than a test.
const DFA_STEPS_PER_TEST: i64 = 14;
const DFA_STEPS_PER_SEARCH: i64 = 24;
const DFA_STEPS_PER_UNIT: f32 = 1.25;
/// With a scout the DFA still reads all that the backtracker tries, at up to this multiple.
const SCOUTED_DFA_FACTOR: i64 = 2;
const STEPS_PER_SCOUTING: i64 = 100;
/// A trial is slow, so it ends at the first review that finds the backtracker this far ahead.
const SEARCHES_PER_REVIEW: u32 = 32;
const CLEAR_LEAD: i64 = 512;

#[derive(Default)]
pub(super) struct Trial {
    searches_left: u32,
    /// How much more the backtracker has worked than the DFA would have.
    deficit: i64,
}

impl Trial {
    pub fn over(searches: u32) -> Self {
        Self { searches_left: searches, deficit: 0 }
    }

    pub fn is_open(&self) -> bool {
        self.searches_left > 0
    }

    /// Books what the DFA would have saved on one search. At the end, says whether it has won.
    pub fn book(&mut self, saving: i64) -> Option<bool> {
        self.deficit += saving;
        self.searches_left -= 1;
        let is_clear = self.deficit > DFA_BUILD_STEPS as i64
            || self.searches_left.is_multiple_of(SEARCHES_PER_REVIEW) && self.deficit < -CLEAR_LEAD;
        (is_clear || !self.is_open()).then(|| std::mem::take(self).deficit > 0)
    }
}

/// The steps that the DFA would have saved on a search that has filled `spans` spans.
pub(super) fn saving<U>(report: &Report, input: &Input<U>, spans: usize, scouted: bool) -> i64 {
    let finds_start = spans > 0 && !input.is_anchored();
    // The DFA finds no groups. Failed attempts count for more, being full of mispredicted branches.
    let saved = if spans > 1 { report.wasted } else { report.steps } + report.wasted / 2;
    // It reads a match a second time to find its start.
    let reread = if finds_start { report.furthest.saturating_sub(report.start) } else { 0 };
    let mut reading = ((report.furthest - input.start + reread) as f32 * DFA_STEPS_PER_UNIT) as i64;
    if scouted {
        reading = reading.min(SCOUTED_DFA_FACTOR * report.steps as i64 + STEPS_PER_SCOUTING);
    }
    saved as i64 - reading - if finds_start { DFA_STEPS_PER_SEARCH } else { DFA_STEPS_PER_TEST }
}
