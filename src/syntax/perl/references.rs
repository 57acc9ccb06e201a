//! Backreferences, in all their spellings.

use crate::error::Error;
use crate::syntax::ecma::names::Names;
use crate::syntax::errors;
use crate::syntax::parser::Parser;

/// Adds the reference that follows the backslash at `at`. Reads nothing if none does.
pub(super) fn push_escaped(
    parser: &mut Parser,
    names: &mut Names,
    at: usize,
) -> Result<bool, Error> {
    let after_backslash = parser.cursor;
    match parser.cursor.peek() {
        Some(first @ b'1'..=b'9') => {
            let (group, _) = parser.digits(10, usize::MAX)?;
            if group >= 10 && first < b'8' && group > parser.builder.group_count {
                // It is an octal escape.
                parser.cursor = after_backslash;
                return Ok(false);
            }
            parser.push_numbered_backref(group, at)?;
        }
        Some(b'g') => push_g(parser, names, at)?,
        Some(b'k') => {
            let quotes = [("k<", ">"), ("k'", "'"), ("k{", "}")];
            let quotes = quotes.into_iter().find(|(open, _)| parser.cursor.eat(open));
            push_named(parser, names, quotes.ok_or(errors::BAD_NAMED_REFERENCE.at(at))?.1, at)?;
        }
        _ => return Ok(false),
    }
    Ok(true)
}

/// Reads a name and `close`, for the reference at `at`.
pub(super) fn push_named(
    parser: &mut Parser,
    names: &mut Names,
    close: &str,
    at: usize,
) -> Result<(), Error> {
    let name = names.read(parser, close)?.ok_or(errors::BAD_PERL_REFERENCE.at(at))?;
    names.push_reference(parser, &name, at)
}

/// `\g2`, `\g{2}`, `\g{-1}`, `\g{+1}` or `\g{name}`.
fn push_g(parser: &mut Parser, names: &mut Names, at: usize) -> Result<(), Error> {
    parser.cursor.at += 1;
    if matches!(parser.cursor.peek(), Some(b'<' | b'\'')) {
        return Err(errors::RECURSION.at(at));
    }
    let braced = parser.cursor.eat("{");
    if braced {
        parser.skip_blanks();
    }
    let sign = ["-", "+"].into_iter().find(|sign| parser.cursor.eat(sign));
    let number = match parser.number(10)? {
        None if braced && sign.is_none() => return push_named(parser, names, "}", at),
        number => number.ok_or(errors::BAD_PERL_REFERENCE.at(at))?,
    };
    if braced {
        parser.skip_blanks();
        if !parser.cursor.eat("}") {
            return Err(errors::BAD_PERL_REFERENCE.at(at));
        }
    }
    let opened = parser.builder.group_count;
    let group = match sign {
        Some("-") => (opened + 1).saturating_sub(number),
        Some(_) => opened.saturating_add(number),
        None => number,
    };
    if number == 0 || group == 0 {
        return Err(errors::NO_SUCH_GROUP.at(at));
    }
    parser.push_numbered_backref(group, at)
}
