//! Searches with backreferences, which no engine can do in linear time.

use super::call::Call;
use super::learned::Tuned;
use super::pattern::Pattern;
use crate::engine::backtrack::Allowance;
use crate::engine::memo::Quota;
use crate::engine::{Input, Outcome, Span};
use crate::error::Fault;
use crate::text::Unit;

/// The default budget for a search with backreferences: about half a second, and more with the
/// length of the text, so that a pattern that is linear or nearly so never meets it.
const BASE_BUDGET: u64 = 120_000_000;
const BUDGET_PER_UNIT: u64 = 256;
/// The steps of the first round under a budget. Each round has four times more.
const FIRST_ROUND: u64 = 1 << 14;
/// Even the smallest budget may build an automaton that costs no more than this.
const FREE_BUILD_STEPS: u64 = 1 << 16;

/// The steps that one search with backreferences may take.
pub(super) fn steps_for<U: Unit>(pattern: &Pattern<U>, input: &Input<U>) -> u64 {
    let linear = ((input.text.len() - input.start) as u64).saturating_mul(BUDGET_PER_UNIT);
    let budget = pattern.work_budget.unwrap_or(BASE_BUDGET.saturating_add(linear));
    // A window that needs more is doubled, so all of them together take about one budget.
    if input.is_window() { budget.min(FIRST_ROUND + linear) } else { budget }
}

/// Whether so many steps pay for building the automaton that `input` needs.
pub(super) fn affords_building<U: Unit>(
    call: Call<U>,
    input: &Input<U>,
    steps: u64,
) -> Result<bool, Fault> {
    Ok(call.automata(input)?.build_steps() <= steps.max(FREE_BUILD_STEPS))
}

/// Neither backtracker is always the better, so they take turns, with ever more steps.
pub(super) fn take_turns<U: Unit>(
    call: Call<U>,
    tuned: Option<&Tuned<U>>,
    mut input: Input<U>,
    spans: &mut [Span],
) -> Result<Outcome, Fault> {
    let Call { pattern, meter, .. } = call;
    let (mut left, mut round) = (steps_for(pattern, &input), FIRST_ROUND);
    while left > 0 {
        // What is left after this round would be too little to get further.
        round = if left / 4 <= round { left } else { round };
        left -= round;
        // A step of the memo takes about four times as long.
        let steps = if pattern.tuning.backtracker { round / 5 } else { round };
        if affords_building(call, &input, round)? {
            let (memo, quota) = (call.memo(&input, spans.len())?, Quota { steps, ..Quota::NONE });
            if let Some(outcome) = memo.search(&pattern.tree, &mut input, quota, meter, spans)? {
                return Ok(outcome);
            }
        }
        let allowance = Allowance::fixed(round - steps, meter.share());
        if let Some(outcome) = call.backtrack(tuned, &mut input, &allowance, spans)?.outcome {
            return Ok(outcome);
        }
        round = round.saturating_mul(4);
    }
    Err(Fault::WorkBudget)
}
