//! The order in which the engines are tried.

use super::budget;
use super::call::Call;
use super::learned::Tuned;
use crate::engine::dfa::{End, Found, Starts};
use crate::engine::{Flags, Input, Outcome, Span};
use crate::error::Fault;
use crate::text::Unit;

/// The DFA reads a text of up to this length sooner than it exchanges places with the prefilter.
const LINE_LEN: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    Beginning,
    /// The backtracker has been run directly, and has given up.
    AfterBacktracker,
}

/// The first match in the order of the alternatives. Each engine that declines hands over to one
/// that is slower at its best and faster at its worst, with `input` narrowed by what it found out.
pub(super) fn first_match<U: Unit>(
    call: Call<U>,
    mut input: Input<U>,
    spans: &mut [Span],
    stage: Stage,
) -> Result<Outcome, Fault> {
    let (pattern, tuned) = (call.pattern, call.plan(&input, spans.len())?);

    // No engine at all, if the text lacks a literal that the pattern needs.
    let is_refused = |input| {
        tuned.map_or_else(|| pattern.refuses_uncompiled(input), |tuned| tuned.plan.rules_out(input))
    };
    if stage == Stage::Beginning && is_refused(&input) {
        return Ok(Outcome::NoMatch);
    }

    // The backtracker, unless its trial has shown the DFA to be cheaper.
    if pattern.tuning.backtracker && !tuned.is_some_and(|tuned| tuned.trial.prefers_dfa()) {
        if stage == Stage::Beginning
            && let Some(outcome) = call.backtrack_on_trial(tuned, &mut input, spans)?
        {
            return Ok(outcome);
        }
        tuned.inspect(|tuned| tuned.trial.reopen());
    }

    // With backreferences, the backtracker and the memo by turns.
    if pattern.summary.has_backrefs {
        return budget::take_turns(call, tuned, input, spans);
    }

    if pattern.summary.anchored {
        input.flags = input.flags | Flags::CONTINUOUS;
    }
    if pattern.suits_dfa() {
        // Knuth, Morris and Pratt's search, for one long literal.
        if let Some(literal) = call.long_literal(&input)? {
            return Ok(Outcome::of(literal.find(&input, call.meter)?, spans));
        }
        // The DFA, which finds the ends of the match.
        if let Some(outcome) = find_by_dfa(call, tuned, &mut input, spans)? {
            return Ok(outcome);
        }
        // The backtracker again, with more steps, for the groups.
        let allowance = call.last_allowance(&input)?;
        if let Some(outcome) = call.backtrack(tuned, &mut input, &allowance, spans)?.outcome {
            return Ok(outcome);
        }
    }

    // The memo, and the Pike VM if that takes too much memory.
    call.memo_or_pike(input, spans)
}

/// The DFA's commonest job, with nothing else set up: whether a line matches. `None` leaves the
/// search to [`first_match`].
#[inline(never)]
pub(super) fn test_line_by_dfa<U: Unit>(
    call: Call<U>,
    input: &Input<U>,
) -> Result<Option<Outcome>, Fault> {
    if input.start > 0 || input.text.len() > LINE_LEN {
        return Ok(None);
    }
    let Some(dfa) = call.dfa(input, false)? else { return Ok(None) };
    let starts = Starts::new(input.is_anchored() || call.pattern.summary.anchored);
    Ok(match dfa.forward_in_line(&call.pattern.tree, input, starts, call.meter)? {
        Found::Nothing => Some(Outcome::NoMatch),
        Found::At(_) => Some(Outcome::Match),
        _ => None,
    })
}

/// `None` if the DFA declines, or if groups are wanted: then `input` is narrowed to the match.
#[inline(always)]
fn find_by_dfa<U: Unit>(
    call: Call<U>,
    tuned: Option<&Tuned<U>>,
    input: &mut Input<U>,
    spans: &mut [Span],
) -> Result<Option<Outcome>, Fault> {
    let (Call { pattern, meter, .. }, anchored) = (call, input.is_anchored());
    let (tree, summary) = (&pattern.tree, &pattern.summary);
    let Some(dfa) = call.dfa(input, false)? else { return Ok(None) };
    let only_groups = anchored && spans.len() > 1 && tree.group_count > 0;
    let wanted = if spans.is_empty() || only_groups { End::Earliest } else { End::Preferred };
    let may_skip =
        !anchored && (input.text.len() - input.start > LINE_LEN || pattern.tuning.dfa_first);
    let end = match tuned.and_then(|tuned| tuned.skipping.as_ref()).filter(|_| may_skip) {
        Some(skipping) => skipping.forward(pattern, dfa, input, wanted, meter)?,
        None => dfa.forward(tree, input, Starts::new(anchored), wanted, meter)?,
    };
    let start = match end {
        Found::Nothing => return Ok(Some(Outcome::NoMatch)),
        Found::At(_) if spans.is_empty() => return Ok(Some(Outcome::Match)),
        Found::At(_) if anchored => Found::At(input.start),
        Found::At(end) if summary.min_len == summary.max_len => Found::At(end - summary.min_len),
        Found::At(end) => match call.dfa(input, true)? {
            Some(reversed) => reversed.backward(tree, input, end, meter)?,
            None => return Ok(None),
        },
        declined => declined,
    };
    let (Found::At(start), Found::At(end)) = (start, end) else {
        if let (Found::Declined { for_good: true }, Some(tuned)) = (start, tuned) {
            tuned.trial.rule_out_dfa();
        }
        return Ok(None);
    };
    if spans.len() == 1 || tree.group_count == 0 {
        return Ok(Some(Outcome::of(Some(Span { start, end }), spans)));
    }
    (input.start, input.flags) = (start, input.flags | Flags::CONTINUOUS);
    Ok(None)
}
