//! Takes any search at all to the rules that it follows: ECMAScript's or POSIX's, on the whole text
//! or on a part of it.

use super::call::Call;
use super::{edge, posix};
use crate::engine::{Flags, Input, Outcome, Span};
use crate::error::Fault;
use crate::text::{self, Unit};

/// Those of a search that follows an empty match.
pub(super) const RESUMING: Flags = Flags(Flags::AFTER_EMPTY.0 | Flags::SKIP_ONE.0);
/// Flags that no plan handles.
pub(super) const UNUSUAL: Flags = Flags(RESUMING.0 | edge::FLAGS.0);

#[inline(never)]
pub(super) fn search<U: Unit>(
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
            return Ok(Outcome::NeedAfter);
        }
        if start == text.len() || !flags.any(RESUMING) && input.is_anchored() {
            return Ok(Outcome::NoMatch);
        }
        if flags.any(Flags::AFTER_EMPTY) && !inside_char {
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
    if input.flags.any(edge::FLAGS) {
        edge::search(call, input, spans)
    } else {
        posix::search_by_grammar(call, input, spans)
    }
}
