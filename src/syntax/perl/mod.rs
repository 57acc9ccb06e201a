//! The ECMAScript grammar under `perl_syntax`: what PCRE2 and ECMAScript read differently is read
//! as in pcre2pattern(3), and what only one of them has keeps its meaning.
//!
//! What the engines cannot match is refused by name. Nothing is ever read as something else.

mod class;
mod escapes;
mod groups;
mod quantifiers;
mod references;
mod spacing;

use super::cursor::symbol;
use super::ecma::class_set;
use super::ecma::names::Names;
use super::parser::Parser;
use super::tree::{Assertion, UNBOUNDED};
use crate::error::Error;

/// All that `.` and `\N` do not match.
const NEWLINE: &[u32] = &[0x0A];

pub(super) fn read(parser: &mut Parser, names: &mut Names) -> Result<(), Error> {
    loop {
        parser.skip_ignored()?;
        let at = parser.cursor.at;
        let Some(ch) = parser.cursor.take() else { return Ok(()) };
        term(parser, names, ch, at)?;
    }
}

fn term(parser: &mut Parser, names: &mut Names, ch: u32, at: usize) -> Result<(), Error> {
    match symbol(ch) {
        b'\\' => escape(parser, names, at),
        b'(' => groups::open(parser, names, at),
        b')' => parser.builder.close(at),
        b'|' => Ok(parser.builder.next_branch()?),
        b'*' => quantifiers::apply(parser, (0, UNBOUNDED), at),
        b'+' => quantifiers::apply(parser, (1, UNBOUNDED), at),
        b'?' => quantifiers::apply(parser, (0, 1), at),
        b'{' => match quantifiers::count(parser, at)? {
            Some(bounds) => quantifiers::apply(parser, bounds, at),
            None => parser.push_literal(ch, at),
        },
        b'^' => parser.push_anchor(Assertion::TextStart, Assertion::LineStart),
        b'$' => parser.push_anchor(Assertion::TextEnd, Assertion::LineEnd),
        b'.' if parser.builder.modes().dotall => parser.push_all_but(&[]),
        b'.' => parser.push_all_but(NEWLINE),
        b'[' if parser.options.unicode_sets => class_set::read(parser, at),
        b'[' => class::read(parser, at),
        _ => parser.push_literal(ch, at),
    }
}

/// Reads what follows the backslash at `at`, outside a class.
fn escape(parser: &mut Parser, names: &mut Names, at: usize) -> Result<(), Error> {
    if parser.cursor.eat("Q") {
        while !parser.cursor.eat("\\E")
            && let Some(ch) = parser.cursor.take()
        {
            parser.push_literal(ch, at)?;
        }
    } else if parser.cursor.sees("N") && !parser.cursor.sees("N{U+") {
        parser.cursor.at += 1;
        quantifiers::require_no_name(parser, at)?;
        parser.push_all_but(NEWLINE)?;
    } else if !references::push_escaped(parser, names, at)? {
        escapes::push(parser, at)?;
    }
    Ok(())
}
