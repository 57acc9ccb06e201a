//! Takes any search at all to the rules that it follows: ECMAScript's or POSIX's, on the whole text
//! or on a part of it.

use super::call::Call;
use super::{edge, posix};
use crate::engine::{Flags, Input, Outcome, Span, with_spans};
use crate::error::Fault;
use crate::text::{self, Unit};

/// Those of a search that follows an empty match.
pub(super) const RESUMING: Flags = Flags(Flags::AFTER_EMPTY.0 | Flags::SKIP_ONE.0);
/// Flags that no plan handles.
pub(super) const UNUSUAL: Flags = Flags(RESUMING.0 | Flags::EDGES.0);

#[inline(always)]
pub(super) fn search<U: Unit>(
    call: Call<U>,
    mut input: Input<U>,
    spans: &mut [Span],
) -> Result<Outcome, Fault> {
    if input.flags.any(Flags::HARD) {
        input.flags = input.flags.without(Flags::HARD | Flags::PARTIAL);
        // The last window is the one that matters.
        if !input.flags.any(Flags::MORE_AFTER) {
            return search_for_certain_match(call, input, spans);
        }
    }
    resume(call, input, spans)
}

/// Any text could go on with a match, so a partial one is empty only in place of an empty match.
#[inline(never)]
fn search_for_certain_match<U: Unit>(
    call: Call<U>,
    input: Input<U>,
    spans: &mut [Span],
) -> Result<Outcome, Fault> {
    let open = Input { flags: input.flags | Flags::MORE_AFTER | Flags::HARD, ..input };
    with_spans(spans.len().clamp(1, call.pattern.groups()), |found| {
        let (outcome, len) = (resume(call, open, found)?, input.text.len());
        if outcome == Outcome::Partial && found[0].start == len {
            let flags = if input.start < len { input.flags.without(RESUMING) } else { input.flags };
            match resume(call, Input { start: len, flags, ..input }, &mut [])? {
                Outcome::Match => {}
                outcome => return Ok(outcome),
            }
        }
        let written = match outcome {
            Outcome::Match => found.len(),
            Outcome::Partial => 1,
            _ => 0,
        };
        spans.iter_mut().zip(&found[..written]).for_each(|(span, found)| *span = *found);
        Ok(outcome)
    })
}

/// Moves on to the first start that counts.
#[inline(never)]
fn resume<U: Unit>(
    call: Call<U>,
    mut input: Input<U>,
    spans: &mut [Span],
) -> Result<Outcome, Fault> {
    let (Input { text, start, flags }, utf) = (input, call.pattern.tree.utf);
    input.flags = flags.without(RESUMING);
    let inside_char = text::char_start(text, start, utf) != start;
    if flags.any(RESUMING) || inside_char {
        let longer = Input { flags: input.flags | Flags::NOT_NULL | Flags::CONTINUOUS, ..input };
        if input.is_open_at(start, utf) {
            return Ok(input.unfinished(start, spans));
        }
        if start == text.len() || !flags.any(RESUMING) && input.is_anchored() {
            return Ok(Outcome::NoMatch);
        }
        if call.pattern.tries_longer(flags) && !inside_char {
            match from_boundary(call, longer, spans)? {
                Outcome::NoMatch => {}
                outcome => return Ok(outcome),
            }
        }
        input.start = text::next_index(text, start, utf);
    }
    from_boundary(call, input, spans)
}

#[inline(always)]
fn from_boundary<U: Unit>(
    call: Call<U>,
    input: Input<U>,
    spans: &mut [Span],
) -> Result<Outcome, Fault> {
    if input.flags.any(Flags::EDGES) {
        edge::search(call, input, spans)
    } else {
        posix::search_by_grammar(call, input, spans)
    }
}
