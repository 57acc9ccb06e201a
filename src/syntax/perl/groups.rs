//! What can follow an opening parenthesis.

use super::references;
use crate::error::Error;
use crate::syntax::builder::{GroupKind, Last, Modes};
use crate::syntax::cursor::{Cursor, symbol};
use crate::syntax::ecma::names::Names;
use crate::syntax::errors;
use crate::syntax::parser::Parser;

/// Reads the group, the reference or the change of modes whose parenthesis is at `at`.
pub(super) fn open(parser: &mut Parser, names: &mut Names, at: usize) -> Result<(), Error> {
    let mut modes = parser.builder.modes();
    let cursor = &mut parser.cursor;
    if let Some(error) = unsupported(cursor) {
        return Err(error.at(at));
    }
    let kind = if !cursor.eat("?") {
        if modes.named_groups_only { GroupKind::Plain } else { GroupKind::Capture }
    } else if cursor.eat(">") {
        GroupKind::Atomic
    } else if let Some(look) = GroupKind::read_lookaround(cursor) {
        look
    } else if cursor.eat("P=") {
        return references::push_named(parser, names, ")", at);
    } else if cursor.eat("<") || cursor.eat("P<") {
        names.define(parser, ">", at)?;
        GroupKind::Capture
    } else if cursor.eat("'") {
        names.define(parser, "'", at)?;
        GroupKind::Capture
    } else {
        read_modifiers(cursor, &mut modes).map_err(|error| error.at(at))?;
        if cursor.eat(")") {
            parser.builder.set_modes(modes);
            parser.builder.last = Last::Nothing;
            return Ok(());
        }
        if !cursor.eat(":") {
            return Err(errors::UNKNOWN_PERL_GROUP.at(at));
        }
        GroupKind::Plain
    };
    parser.builder.open(kind, modes, at)
}

fn unsupported(cursor: &Cursor) -> Option<Error> {
    match (cursor.peek()?, cursor.peek_past(1)?, cursor.peek_past(2)) {
        (b'*', b':' | b'A'..=b'Z' | b'a'..=b'z', _) => Some(errors::VERB),
        (b'?', b'R' | b'&' | b'0'..=b'9', _)
        | (b'?', b'+' | b'-', Some(b'0'..=b'9'))
        | (b'?', b'P', Some(b'>')) => Some(errors::RECURSION),
        (b'?', b'(', _) => Some(errors::CONDITIONAL),
        (b'?', b'|', _) => Some(errors::BRANCH_RESET),
        (b'?', b'C' | b'{', _) | (b'?', b'?', Some(b'{')) => Some(errors::CALLOUT),
        _ => None,
    }
}

/// Reads `imnsxJU-imnsxJU`, or `^imnsxJU`.
fn read_modifiers(cursor: &mut Cursor, modes: &mut Modes) -> Result<(), Error> {
    let resets = cursor.eat("^");
    if resets {
        *modes = Modes { ungreedy: modes.ungreedy, ..Modes::default() };
    }
    let added = cursor.take_while(|next| next.is_ascii_alphabetic());
    if added.windows(2).any(|pair| pair.iter().all(|&ch| symbol(ch) == b'x')) {
        return Err(errors::UNKNOWN_MODIFIER);
    }
    switch(modes, added, true)?;
    if !resets && cursor.eat("-") {
        switch(modes, cursor.take_while(|next| next.is_ascii_alphabetic()), false)?;
    }
    Ok(())
}

fn switch(modes: &mut Modes, letters: &[u32], on: bool) -> Result<(), Error> {
    for &letter in letters {
        match symbol(letter) {
            b'i' => modes.icase = on,
            b'm' => modes.multiline = on,
            b'n' => modes.named_groups_only = on,
            b's' => modes.dotall = on,
            b'x' => modes.extended = on,
            b'U' => modes.ungreedy = on,
            // Groups in different alternatives may always share a name.
            b'J' => {}
            _ => return Err(errors::UNKNOWN_MODIFIER),
        }
    }
    Ok(())
}
