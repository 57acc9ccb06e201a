//! Searches with backreferences, which no engine can do in linear time.

use super::plan::Kind;
use super::route::Session;
use crate::engine::backtrack::Allowance;
use crate::engine::memo::Limits;
use crate::engine::{Input, Outcome, Span};
use crate::error::Fault;
use crate::text::Unit;

/// The default budget for a search with backreferences: about half a second, and more with the
/// length of the text, so that a pattern that is linear or nearly so never meets it.
const BASE_BUDGET: u64 = 120_000_000;
const BUDGET_PER_UNIT: u64 = 256;
/// The steps of the first round under a budget. Each round has four times more.
const FIRST_ROUND: u64 = 1 << 14;

impl<U: Unit> Session<'_, U> {
    /// The steps that one search with backreferences may take.
    pub(super) fn budget(&self, input: &Input<U>) -> u64 {
        let units = (input.text.len() - input.start) as u64;
        self.pattern
            .work_budget
            .unwrap_or(BASE_BUDGET.saturating_add(units.saturating_mul(BUDGET_PER_UNIT)))
    }

    /// Neither backtracker is always the better, so they take turns, with ever more steps.
    pub(super) fn search_within_budget(
        &mut self,
        mut input: Input<U>,
        spans: &mut [Span],
    ) -> Result<Outcome, Fault> {
        let (pattern, kind) = (self.pattern, Kind::of(input.flags, spans.len()));
        let (mut left, mut round) = (self.budget(&input), FIRST_ROUND);
        while left > 0 {
            // What is left after this round would be too little to get further.
            round = if left / 4 <= round { left } else { round };
            left -= round;
            // A step of the memo takes about four times as long.
            let steps = if pattern.tuning.backtracker { round / 5 } else { round };
            let limits = Limits { steps, ..Limits::NONE };
            if let Some(outcome) = self.cache.automata().memo(pattern, &mut input, limits, spans)? {
                return Ok(outcome);
            }
            let allowance = Allowance::fixed(round - steps, usize::MAX);
            if let Some(outcome) = self.backtrack(kind, &input, &allowance, spans)? {
                return Ok(outcome);
            }
            (input.start, round) = (self.cache.report.start, round.saturating_mul(4));
        }
        Err(Fault::Complexity)
    }
}
