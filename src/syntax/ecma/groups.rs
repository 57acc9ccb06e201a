//! What can follow an opening parenthesis.

use super::names::Names;
use crate::error::Error;
use crate::syntax::builder::{GroupKind, Modes};
use crate::syntax::cursor::Cursor;
use crate::syntax::errors;
use crate::syntax::parser::Parser;

/// Opens the group whose parenthesis is at `at`.
#[inline]
pub(super) fn open(parser: &mut Parser, names: &mut Names, at: usize) -> Result<(), Error> {
    let mut modes = parser.builder.modes();
    let cursor = &mut parser.cursor;
    let kind = if !cursor.eat("?") {
        GroupKind::Capture
    } else if cursor.eat(":") {
        GroupKind::Plain
    } else if let Some(look) = GroupKind::read_lookaround(cursor) {
        look
    } else if cursor.eat("<") {
        names.define(parser, ">", at)?;
        GroupKind::Capture
    } else {
        read_modifiers(cursor, &mut modes).map_err(|error| error.at(at))?;
        GroupKind::Plain
    };
    parser.builder.open(kind, modes, at)
}

/// Reads `ims-ims:`.
fn read_modifiers(cursor: &mut Cursor, modes: &mut Modes) -> Result<(), Error> {
    let is_modifier = |next| matches!(next, b'i' | b'm' | b's');
    let added = cursor.take_while(is_modifier);
    let removed = if cursor.eat("-") { cursor.take_while(is_modifier) } else { &[] };
    let is_empty = added.is_empty() && removed.is_empty();
    if !cursor.eat(":") {
        let is_bare = !is_empty && cursor.sees(")");
        return Err(if is_bare { errors::BARE_MODIFIER } else { errors::UNKNOWN_GROUP });
    }
    let Modes { icase, multiline, dotall, .. } = modes;
    for (letter, mode) in [('i', icase), ('m', multiline), ('s', dotall)] {
        let count = |list: &[u32]| list.iter().filter(|&&ch| ch == letter.into()).count();
        match (count(added), count(removed)) {
            (0, 0) if !is_empty => {}
            (1, 0) => *mode = true,
            (0, 1) => *mode = false,
            _ => return Err(errors::BAD_MODIFIERS),
        }
    }
    Ok(())
}
