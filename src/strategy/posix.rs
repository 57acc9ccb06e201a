//! POSIX patterns for which greedy matching is not known to give the right answer.

use super::budget;
use super::call::Call;
use super::order::{self, Stage};
use crate::engine::dfa::{End, Found, Starts};
use crate::engine::{Flags, Input, Outcome, Span};
use crate::error::Fault;
use crate::text::Unit;

/// A search that sees all of the text, for a pattern of any grammar.
#[inline(always)]
pub(super) fn search_by_grammar<U: Unit>(
    call: Call<U>,
    input: Input<U>,
    spans: &mut [Span],
) -> Result<Outcome, Fault> {
    match call.pattern {
        // A plan refuses the next such text sooner.
        pattern if pattern.rules_out(&input) => {
            call.plan(&input, spans.len()).map(|_| Outcome::NoMatch)
        }
        _ if call.sweep.is_some() => search_plainly(call, input, spans),
        pattern if pattern.greedy_is_exact => greedy(call, input, spans),
        pattern if pattern.summary.has_backrefs => search_with_backrefs(call, input, spans),
        _ => longest_match(call, input, spans),
    }
}

/// By the memo or the Pike VM, for a pattern of any grammar without backreferences.
#[inline(never)]
pub(super) fn search_plainly<U: Unit>(
    call: Call<U>,
    input: Input<U>,
    spans: &mut [Span],
) -> Result<Outcome, Fault> {
    if call.pattern.greedy_is_exact {
        return call.memo_or_pike(input, spans);
    }
    let longest = Input { flags: input.flags | Flags::LONGEST, ..input };
    let (mut span, wanted) = ([Span::UNMATCHED], spans.len().min(call.pattern.groups()));
    let outcome = call.memo_or_pike(longest, &mut span)?;
    let [Span { start, end }] = span;
    if matches!(outcome, Outcome::Match | Outcome::Partial) {
        Span::copy_slots(&[start, end], spans);
    }
    if outcome == Outcome::Match && wanted > 1 {
        let flags = input.flags.without(Flags::EDGES) | Flags::CONTINUOUS;
        fill_groups(call, &Input { start, flags, ..input }, end, &mut spans[..wanted])?;
    }
    Ok(outcome)
}

/// Also for partial matches and windows.
pub(super) fn search_with_backrefs<U: Unit>(
    call: Call<U>,
    input: Input<U>,
    spans: &mut [Span],
) -> Result<Outcome, Fault> {
    let Call { pattern, meter, .. } = call;
    let (steps, wanted) = (budget::steps_for(pattern, &input), spans.len().min(pattern.groups()));
    if !budget::affords_building(call, &input, steps)? {
        return Err(Fault::WorkBudget);
    }
    let searcher = call.automata(&input)?.backref_searcher(pattern, meter)?;
    searcher.search(&pattern.tree, &input, steps, meter, &mut spans[..wanted])
}

#[inline(always)]
fn greedy<U: Unit>(call: Call<U>, input: Input<U>, spans: &mut [Span]) -> Result<Outcome, Fault> {
    order::first_match(call, input, spans, Stage::Beginning)
}

fn longest_match<U: Unit>(
    call: Call<U>,
    input: Input<U>,
    spans: &mut [Span],
) -> Result<Outcome, Fault> {
    // Whether there is a match, and where the leftmost starts, is the same under both rules.
    let wanted = spans.len().min(call.pattern.groups());
    let known = if call.pattern.greedy_groups_are_exact { wanted } else { wanted.min(1) };
    let outcome = greedy(call, input, &mut spans[..known])?;
    if outcome != Outcome::Match || wanted == 0 {
        return Ok(outcome);
    }
    let Span { start, end: greedy_end } = spans[0];
    let input = Input { start, flags: input.flags | Flags::CONTINUOUS, ..input };
    if greedy_end < input.text.len() {
        spans[0].end = longest_end(call, input)?;
    }
    if wanted > 1 && (known < wanted || spans[0].end != greedy_end) {
        fill_groups(call, &input, spans[0].end, &mut spans[..wanted])?;
    }
    Ok(Outcome::Match)
}

/// The end of the longest match at the start of `input`, where there is one.
fn longest_end<U: Unit>(call: Call<U>, input: Input<U>) -> Result<usize, Fault> {
    let Call { pattern, meter, .. } = call;
    if pattern.suits_dfa()
        && let Some(dfa) = call.dfa(&input, false)?
        && let Found::At(end) =
            dfa.forward(&pattern.tree, &input, Starts::AtStart, End::Longest, meter)?
    {
        return Ok(end);
    }
    let mut span = [Span::UNMATCHED];
    call.memo_or_pike(Input { flags: input.flags | Flags::LONGEST, ..input }, &mut span)?;
    Ok(span[0].end)
}

/// The groups of the match from the start of `input` to `end`.
fn fill_groups<U: Unit>(
    call: Call<U>,
    input: &Input<U>,
    end: usize,
    spans: &mut [Span],
) -> Result<(), Fault> {
    let Call { pattern, meter, .. } = call;
    if pattern.greedy_groups_are_exact {
        // In the POSIX grammars, only `$` could tell that the text has been cut.
        let cut = if end < input.text.len() { Flags::NOT_EOL } else { Flags::NONE };
        let flags = input.flags | Flags::WHOLE | cut;
        return greedy(call, Input { text: &input.text[..end], flags, ..*input }, spans).map(drop);
    }
    let submatcher = call.automata(input)?.submatcher(pattern, meter)?;
    submatcher.fill(&pattern.tree, input, end, meter, spans)
}
