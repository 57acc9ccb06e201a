//! Searches in which it matters that the text may go on: partial matches, and windows on a longer
//! text.
//!
//! Only the plain engines note when they meet the edge. But few attempts can get that far: a
//! barrier or a DFA shows the first that may, and the usual search answers for all those before it.

use super::call::Call;
use super::pattern::Pattern;
use super::skipping::Skipping;
use super::{budget, posix};
use crate::engine::dfa::{End, Found, Starts};
use crate::engine::memo::Quota;
use crate::engine::{Flags, Input, Outcome, Span, with_spans};
use crate::error::Fault;
use crate::text::{self, Unit};

/// How far back from the edge a search reads before it is known to examine that much.
const NEAR_EDGE: usize = 256;

/// The attempts that may ask what lies at the edge.
#[derive(Clone, Copy)]
enum Reach {
    None,
    /// None before this one.
    From(usize),
    /// None before this one, which does unless it matches sooner.
    SurelyFrom(usize),
    /// The answer is open. Unless the text is a window, this is the first attempt that leaves it
    /// so.
    Unfinished(usize),
}

pub(super) fn search<U: Unit>(
    call: Call<U>,
    mut input: Input<U>,
    spans: &mut [Span],
) -> Result<Outcome, Fault> {
    let (summary, utf) = (&call.pattern.summary, call.pattern.tree.utf);
    let margin = text::longest_char::<U>(utf);
    if input.flags.any(Flags::MORE_BEFORE) && input.start < margin {
        return Ok(Outcome::NeedBefore);
    }
    if input.start.saturating_sub(margin) >= summary.behind_len {
        input.flags = input.flags.without(Flags::MORE_BEFORE);
    }
    if !input.flags.any(Flags::EDGES) {
        return posix::search_by_grammar(call, input, spans);
    }
    let result = match call.pattern.tuning.bounds && !input.flags.any(Flags::MORE_BEFORE) {
        true => search_quickly(call, input, spans),
        false => search_plainly(call, input, spans),
    };
    match result {
        // Only the whole text can say whether the budget is enough.
        Err(Fault::WorkBudget) if input.is_window() => Ok(Outcome::NeedAfter),
        result => result,
    }
}

fn search_quickly<U: Unit>(
    call: Call<U>,
    input: Input<U>,
    spans: &mut [Span],
) -> Result<Outcome, Fault> {
    let by_barrier = match call.tunes && !input.flags.any(Flags::HARD) {
        true => call.barriers()?.usual_search(call.pattern, &input),
        false => None,
    };
    let Some((usual, otherwise)) = by_barrier else {
        return search_up_to_reach(call, input, spans);
    };
    Ok(posix::search_by_grammar(call, usual, spans)?.or(otherwise))
}

fn search_up_to_reach<U: Unit>(
    call: Call<U>,
    mut input: Input<U>,
    spans: &mut [Span],
) -> Result<Outcome, Fault> {
    let reach = reach(call, &mut input, spans.len())?;
    let whole = Input { flags: input.flags.without(Flags::EDGES), ..input };
    let is_open = input.flags.any(Flags::MORE_AFTER);
    let (first, is_sure) = match reach {
        Reach::None => return posix::search_by_grammar(call, whole, spans),
        Reach::Unfinished(first) => return Ok(input.unfinished(first, spans)),
        Reach::From(first) => (first, false),
        Reach::SurelyFrom(first) => (first, true),
    };
    // A partial match is not empty.
    if first == input.text.len() && !is_open {
        return posix::search_by_grammar(call, whole, spans);
    }
    if first == input.start && !is_sure {
        return search_plainly(call, input, spans);
    }
    let groups = spans.len().clamp(1, call.pattern.groups());
    with_spans(groups, |found| {
        let outcome = posix::search_by_grammar(call, whole, found)?;
        let start = if outcome == Outcome::Match { found[0].start } else { usize::MAX };
        if start < first || start == first && !is_open {
            spans.iter_mut().zip(found).for_each(|(span, found)| *span = *found);
            return Ok(Outcome::Match);
        }
        if is_sure && first < start {
            return Ok(input.unfinished(first, spans));
        }
        search_plainly(call, Input { start: first, ..input }, spans)
    })
}

/// With backreferences, the usual search could spend its budget on attempts that do not count.
/// After `\K`, it does not say where its attempt began.
fn can_bound_reach<U: Unit>(pattern: &Pattern<U>) -> bool {
    pattern.tuning.dfa && !pattern.summary.has_backrefs && !pattern.summary.resets_start
}

/// For many searches of one text: the usual one answers for the attempts before `start`, if it is
/// given the text up to `end`.
#[derive(Clone, Copy)]
pub(crate) struct Settled {
    pub start: usize,
    pub end: usize,
}

pub(super) fn settled<U: Unit>(call: Call<U>, input: &Input<U>) -> Result<Settled, Fault> {
    let (edge, end) = (text::whole_chars(input.text, call.pattern.tree.utf), input.text.len());
    let nothing = Settled { start: input.start, end };
    if edge <= input.start || !call.pattern.tuning.bounds {
        return Ok(nothing);
    }
    // Beyond this, reading back would cost more than the searches do.
    let can_skip = skipping_for(call, input, call.pattern.groups())?.is_some();
    let fair = if can_skip { 0 } else { (edge - input.start) / 16 };
    let floor = edge.saturating_sub(NEAR_EDGE.max(fair));
    if can_bound_reach(call.pattern)
        && let Some(Reach::From(start) | Reach::SurelyFrom(start)) =
            reach_back(call, input, edge, floor)?
    {
        return Ok(Settled { start, end });
    }
    let cut = call.barriers()?.after_last(input.text, input.start);
    Ok(cut.map_or(nothing, |cut| Settled { start: cut, end: cut }))
}

/// It may move the start of `input` past attempts that fail.
fn reach<U: Unit>(call: Call<U>, input: &mut Input<U>, spans: usize) -> Result<Reach, Fault> {
    let Call { pattern, meter, .. } = call;
    let (tree, unknown) = (&pattern.tree, Ok(Reach::From(input.start)));
    let edge = text::whole_chars(input.text, tree.utf);
    if edge <= input.start || !can_bound_reach(pattern) {
        return unknown;
    }
    let anchored = input.is_anchored() || pattern.summary.anchored;
    let skipping = if anchored { None } else { skipping_for(call, input, spans)? };
    if !anchored
        && skipping.is_none()
        && let Some(reach) = reach_back(call, input, edge, edge.saturating_sub(NEAR_EDGE))?
    {
        return Ok(reach);
    }
    // To read further back is fair only if the search would get as far as the edge.
    let dfa = if pattern.suits_dfa() { call.dfa(input, false)? } else { None };
    let Some(dfa) = dfa else { return unknown };
    let (is_open, flags) = (input.flags.any(Flags::MORE_AFTER), input.flags | Flags::MORE_AFTER);
    let mut window = Input { text: &input.text[..edge], start: input.start, flags };
    let end = if pattern.greedy_is_exact { End::Preferred } else { End::Longest };
    let found = match skipping {
        Some(skipping) => skipping.forward(pattern, dfa, &mut window, end, meter)?,
        None => dfa.forward(tree, &window, Starts::new(anchored), end, meter)?,
    };
    input.start = window.start;
    match found {
        Found::Nothing | Found::At(_) => Ok(Reach::None),
        Found::Undecided if input.is_window() || is_open && anchored => {
            Ok(Reach::Unfinished(input.start))
        }
        Found::Undecided => Ok(match reach_back(call, input, edge, 0)? {
            Some(Reach::SurelyFrom(first)) if is_open && pattern.greedy_is_exact => {
                Reach::Unfinished(first)
            }
            Some(Reach::SurelyFrom(first)) if first == input.start => Reach::SurelyFrom(first),
            Some(reach) if !anchored => reach,
            _ => Reach::From(input.start),
        }),
        _ => Ok(Reach::From(input.start)),
    }
}

/// On a long text, to skip forwards is cheaper than to read far back.
fn skipping_for<'a, U: Unit>(
    call: Call<'a, U>,
    input: &Input<U>,
    spans: usize,
) -> Result<Option<&'a Skipping<U>>, Fault> {
    if !call.pattern.greedy_is_exact || input.text.len() - input.start <= NEAR_EDGE {
        return Ok(None);
    }
    let skipping = call.plan(input, spans)?.and_then(|tuned| tuned.skipping.as_ref());
    Ok(skipping.filter(|skipping| skipping.serves_windows()))
}

/// Reads back from the edge, as far as `floor`.
fn reach_back<U: Unit>(
    call: Call<U>,
    input: &Input<U>,
    edge: usize,
    floor: usize,
) -> Result<Option<Reach>, Fault> {
    let Call { pattern, meter, .. } = call;
    let Some(reversed) = call.dfa(input, true)? else { return Ok(None) };
    // An assertion at the edge, or half a character, may or may not make a partial match.
    let is_exact = pattern.suits_dfa()
        && (input.flags.any(Flags::MORE_AFTER)
            || !reversed.has_assertions() && edge == input.text.len());
    Ok(match reversed.first_start_reaching(&pattern.tree, input, edge, floor, meter)? {
        Found::At(first) if is_exact => Some(Reach::SurelyFrom(first)),
        Found::At(first) => Some(Reach::From(first)),
        Found::Nothing => Some(Reach::From(edge)),
        _ => None,
    })
}

fn search_plainly<U: Unit>(
    call: Call<U>,
    mut input: Input<U>,
    spans: &mut [Span],
) -> Result<Outcome, Fault> {
    let Call { pattern, meter, .. } = call;
    if !pattern.summary.has_backrefs {
        return posix::search_plainly(call, input, spans);
    }
    if !pattern.greedy_is_exact {
        return posix::search_with_backrefs(call, input, spans);
    }
    let quota = Quota { steps: budget::steps_for(pattern, &input) / 2, ..Quota::NONE };
    if !budget::affords_building(call, &input, quota.steps)? {
        return Err(Fault::WorkBudget);
    }
    let memo = call.memo(&input, spans.len())?;
    memo.search(&pattern.tree, &mut input, quota, meter, spans)?.ok_or(Fault::WorkBudget)
}
