//! Counts, possessive repeats, and repeats of assertions.

use crate::error::Error;
use crate::syntax::builder::Last;
use crate::syntax::errors;
use crate::syntax::parser::{Parser, checked_count};
use crate::syntax::tree::Node;

/// Reads the bounds of a count after the brace at `at`. Reads nothing if it begins none.
pub(super) fn count(parser: &mut Parser, at: usize) -> Result<Option<(u32, u32)>, Error> {
    let after_brace = parser.cursor;
    let min = parser.spaced_number(10)?;
    let max = if parser.cursor.eat(",") { parser.spaced_number(10)? } else { min };
    if min.or(max).is_none() || !parser.cursor.eat("}") {
        parser.cursor = after_brace;
        return Ok(None);
    }
    checked_count(min.unwrap_or(0), max, at).map(Some)
}

/// After the `\N` at `at` a brace must begin a count, since `\N{...}` would name a character.
pub(super) fn require_no_name(parser: &mut Parser, at: usize) -> Result<(), Error> {
    let after_letter = parser.cursor;
    if parser.cursor.eat("{") && count(parser, after_letter.at)?.is_none() {
        return Err(errors::CHARACTER_NAME.at(at));
    }
    parser.cursor = after_letter;
    Ok(())
}

/// Reads the `?` or `+` that may follow the quantifier at `at`, and repeats the last term.
pub(super) fn apply(parser: &mut Parser, (min, max): (u32, u32), at: usize) -> Result<(), Error> {
    parser.skip_ignored()?;
    let possessive = parser.cursor.eat("+");
    let greedy = possessive || parser.cursor.eat("?") == parser.builder.modes().ungreedy;
    let builder = &mut parser.builder;
    if builder.last == Last::Assertion && min == 0 && max > 0 {
        // As a repeat it would never be tried, since an optional iteration may not be empty.
        builder.offer_nothing_instead(greedy)?;
    } else if builder.last == Last::Assertion {
        builder.last = Last::Atom;
        builder.repeat(min.min(1), max.min(1), greedy, at)?;
    } else {
        builder.repeat(min, max, greedy, at)?;
    }
    if possessive {
        builder.wrap_last(|body| Node::Atomic { body })?;
    }
    Ok(())
}
