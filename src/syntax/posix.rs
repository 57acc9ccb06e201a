//! The grammars `basic`, `extended`, `awk`, `grep` and `egrep` (POSIX.1, XBD 9.3 and 9.4).

use super::alphabet::Class;
use super::bracket::{Item, ReadEscape};
use super::builder::{GroupKind, Last};
use super::cursor::symbol;
use super::errors;
use super::parser::{CountSyntax, Parser};
use super::tree::{Assertion, Node, Tree, UNBOUNDED};
use crate::error::Error;
use crate::options::{Grammar, Options};

pub(super) fn parse(chars: &[u32], options: &Options, max_unit: u32) -> Result<Tree, Error> {
    let mut parser = Parser::new(chars, options, max_unit)?;
    while let Some(ch) = parser.cursor.take() {
        let at = parser.cursor.at - 1;
        match options.grammar {
            Grammar::Basic | Grammar::Grep => basic_term(&mut parser, ch, at)?,
            _ => extended_term(&mut parser, ch, at)?,
        }
    }
    parser.finish(Vec::new())
}

/// In the basic grammars, `*`, `^` and `$` are special only in some places.
fn basic_term(parser: &mut Parser, ch: u32, at: usize) -> Result<(), Error> {
    let last = parser.builder.last;
    match symbol(ch) {
        b'*' if !matches!(last, Last::Nothing | Last::Assertion) => {
            parser.builder.repeat(0, UNBOUNDED, true, at)
        }
        b'^' if last == Last::Nothing => push_anchor(parser, Assertion::TextStart),
        b'$' if ends_basic_branch(parser) => push_anchor(parser, Assertion::TextEnd),
        b'\\' if parser.cursor.eat("(") => open_group(parser, at),
        b'\\' if parser.cursor.eat(")") => parser.builder.close(at),
        b'\\' if parser.cursor.eat("{") => push_count(parser, &CountSyntax::BASIC, at),
        _ => common_term(parser, ch, at),
    }
}

fn ends_basic_branch(parser: &Parser) -> bool {
    let cursor = &parser.cursor;
    cursor.rest().is_empty() || cursor.sees("\\)") || splits_lines(parser) && cursor.sees("\n")
}

fn extended_term(parser: &mut Parser, ch: u32, at: usize) -> Result<(), Error> {
    match symbol(ch) {
        b'*' => parser.builder.repeat(0, UNBOUNDED, true, at),
        b'+' => parser.builder.repeat(1, UNBOUNDED, true, at),
        b'?' => parser.builder.repeat(0, 1, true, at),
        b'{' => push_count(parser, &CountSyntax::PLAIN, at),
        b'^' => push_anchor(parser, Assertion::TextStart),
        b'$' => {
            push_anchor(parser, Assertion::TextEnd)?;
            // XBD 9.4.3 leaves a quantifier undefined after `^`, but not after `$`.
            parser.builder.last = Last::Atom;
            Ok(())
        }
        b'|' => Ok(parser.builder.next_branch()?),
        b'(' => open_group(parser, at),
        b')' if parser.builder.is_in_group() => parser.builder.close(at),
        _ => common_term(parser, ch, at),
    }
}

fn common_term(parser: &mut Parser, ch: u32, at: usize) -> Result<(), Error> {
    let is_awk = parser.options.grammar == Grammar::Awk;
    match symbol(ch) {
        b'.' => parser.push_all_but(&[0]),
        b'[' => parser.bracket(at, is_awk.then_some(awk_item as ReadEscape)),
        b'\n' if splits_lines(parser) => Ok(parser.builder.next_branch()?),
        b'\\' if is_awk => awk_escape(parser, at).and_then(|ch| parser.push_literal(ch, at)),
        b'\\' => match parser.digit(10)? {
            Some(group) => push_backref(parser, group, at),
            None => escaped_punctuation(parser, at).and_then(|ch| parser.push_literal(ch, at)),
        },
        _ => parser.push_literal(ch, at),
    }
}

fn splits_lines(parser: &Parser) -> bool {
    matches!(parser.options.grammar, Grammar::Grep | Grammar::Egrep)
}

fn push_anchor(parser: &mut Parser, anchor: Assertion) -> Result<(), Error> {
    Ok(parser.builder.push(Node::Assert(anchor))?)
}

fn open_group(parser: &mut Parser, at: usize) -> Result<(), Error> {
    parser.builder.open(GroupKind::Capture, parser.builder.modes(), at)
}

fn push_count(parser: &mut Parser, syntax: &CountSyntax, at: usize) -> Result<(), Error> {
    let (min, max) = parser.count(syntax, at)?;
    parser.builder.repeat(min, max, true, at)
}

fn push_backref(parser: &mut Parser, group: u32, at: usize) -> Result<(), Error> {
    match group {
        0 => Err(errors::NO_SUCH_GROUP.at(at)),
        _ if !parser.builder.is_closed(group) => Err(errors::GROUP_NOT_CLOSED.at(at)),
        _ => parser.push_backref(group, at),
    }
}

/// An escaped letter or digit is refused: tools disagree on whether `\w` is a class or a `w`.
fn escaped_punctuation(parser: &mut Parser, at: usize) -> Result<u32, Error> {
    match parser.cursor.take() {
        None => Err(errors::TRAILING_BACKSLASH.at(at)),
        Some(ch) if symbol(ch).is_ascii_alphanumeric() => Err(errors::UNKNOWN_POSIX_ESCAPE.at(at)),
        Some(ch) => Ok(ch),
    }
}

/// The escapes of XCU awk, "Regular Expressions". A digit begins an octal number.
fn awk_escape(parser: &mut Parser, at: usize) -> Result<u32, Error> {
    let control = match parser.cursor.peek() {
        Some(b'a') => 0x07,
        Some(b'b') => 0x08,
        Some(b't') => 0x09,
        Some(b'n') => 0x0A,
        Some(b'v') => 0x0B,
        Some(b'f') => 0x0C,
        Some(b'r') => 0x0D,
        _ => {
            return match parser.digits(8, 3)? {
                (_, 0) => escaped_punctuation(parser, at),
                (value, _) => parser.numbered_char(value, at),
            };
        }
    };
    parser.cursor.at += 1;
    Ok(control)
}

fn awk_item(parser: &mut Parser, _: &mut Class, at: usize) -> Result<Item, Error> {
    awk_escape(parser, at).map(Item::Char)
}
