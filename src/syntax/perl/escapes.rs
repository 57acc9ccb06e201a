//! Escapes other than references. Each function starts after the backslash, whose offset is `at`.

use crate::charset::Members;
use crate::error::Error;
use crate::syntax::alphabet::Class;
use crate::syntax::builder::Last;
use crate::syntax::cursor::symbol;
use crate::syntax::ecma::escapes as ecma;
use crate::syntax::errors;
use crate::syntax::parser::Parser;
use crate::syntax::tree::{Assertion, Node};

type Ranges = &'static [(u32, u32)];

const HORIZONTAL_SPACE: Ranges = &[
    (0x09, 0x09),
    (0x20, 0x20),
    (0xA0, 0xA0),
    (0x1680, 0x1680),
    (0x180E, 0x180E),
    (0x2000, 0x200A),
    (0x202F, 0x202F),
    (0x205F, 0x205F),
    (0x3000, 0x3000),
];
const VERTICAL_SPACE: Ranges = &[(0x0A, 0x0D), (0x85, 0x85), (0x2028, 0x2029)];

/// Adds the term that an escape outside a class stands for.
pub(super) fn push(parser: &mut Parser, at: usize) -> Result<(), Error> {
    let mut class = Class::default();
    if parser.cursor.eat("A") {
        Ok(parser.builder.push(Node::Assert(Assertion::TextStart))?)
    } else if parser.cursor.eat("z") {
        Ok(parser.builder.push(Node::Assert(Assertion::TextEnd))?)
    } else if parser.cursor.eat("Z") {
        push_end_before_newline(parser)
    } else if parser.cursor.eat("R") {
        push_line_break(parser, at)
    } else if parser.cursor.eat("K") {
        if parser.builder.is_in_lookaround() {
            return Err(errors::RESET_IN_LOOKAROUND.at(at));
        }
        parser.builder.push(Node::ResetStart)?;
        parser.builder.last = Last::Assertion;
        Ok(())
    } else if add_space(parser, &mut class)? {
        parser.push_class(class, false, at)
    } else if ecma::push_class_or_boundary(parser, at)? {
        Ok(())
    } else {
        let ch = character(parser, at)?;
        parser.push_literal(ch, at)
    }
}

/// `\Z`, as `(?:\z|(?=\n\z))`, which shows the guards what must come next.
fn push_end_before_newline(parser: &mut Parser) -> Result<(), Error> {
    let builder = &mut parser.builder;
    let (mark, end) = (builder.mark(), Node::Assert(Assertion::TextEnd));
    [end, Node::Char('\n'.into()), end].into_iter().try_for_each(|node| builder.push(node))?;
    builder.join(mark + 1, Node::Concat)?;
    builder.wrap_last(|body| Node::Look { body, behind: false, negated: false })?;
    builder.join(mark, Node::Alternate)?;
    builder.last = Last::Assertion;
    Ok(())
}

/// `\R`, as `(?>\r\n|\v)`.
fn push_line_break(parser: &mut Parser, at: usize) -> Result<(), Error> {
    let mark = parser.builder.mark();
    parser.builder.push(Node::Char('\r'.into()))?;
    parser.builder.push(Node::Char('\n'.into()))?;
    parser.builder.join(mark, Node::Concat)?;
    parser.push_class(members_of(parser, VERTICAL_SPACE)?.into(), false, at)?;
    parser.builder.join(mark, Node::Alternate)?;
    Ok(parser.builder.wrap_last(|body| Node::Atomic { body })?)
}

/// Reads `\h`, `\v` or the negation of one into `class`, if one comes next.
pub(super) fn add_space(parser: &mut Parser, class: &mut Class) -> Result<bool, Error> {
    let Some(letter @ (b'h' | b'H' | b'v' | b'V')) = parser.cursor.peek() else { return Ok(false) };
    parser.cursor.at += 1;
    let ranges = if letter.eq_ignore_ascii_case(&b'h') { HORIZONTAL_SPACE } else { VERTICAL_SPACE };
    let mut members = members_of(parser, ranges)?;
    if letter.is_ascii_uppercase() {
        members.invert(parser.alphabet().max)?;
    }
    class.members.unite(&members)?;
    parser.expand(members.weight())?;
    Ok(true)
}

fn members_of(parser: &Parser, ranges: Ranges) -> Result<Members, Error> {
    let mut members = Members::default();
    for &(first, last) in ranges.iter().filter(|range| range.1 <= parser.alphabet().max) {
        members.add_range(first, last)?;
    }
    Ok(members)
}

/// Reads an escape that stands for one character. The caller has ruled out a reference.
pub(super) fn character(parser: &mut Parser, at: usize) -> Result<u32, Error> {
    let ch = parser.cursor.take().ok_or(errors::TRAILING_BACKSLASH.at(at))?;
    let value = match symbol(ch) {
        b'a' => 0x07,
        b'e' => 0x1B,
        b't' | b'n' | b'f' | b'r' | b'u' => {
            parser.cursor.at -= 1;
            return ecma::class_character(parser, at);
        }
        b'c' => match parser.cursor.take().map(symbol) {
            Some(key @ b' '..=b'~') => u32::from(key.to_ascii_uppercase() ^ 0x40),
            _ => return Err(errors::BAD_CONTROL.at(at)),
        },
        b'x' if parser.cursor.eat("{") => braced_number(parser, 16, at)?,
        b'x' => match parser.digits(16, 2)? {
            (_, 0) => return Err(errors::BAD_HEX.at(at)),
            (value, _) => value,
        },
        b'o' if parser.cursor.eat("{") => braced_number(parser, 8, at)?,
        b'N' if parser.cursor.eat("{U+") => braced_number(parser, 16, at)?,
        b'0'..=b'7' => {
            parser.cursor.at -= 1;
            parser.digits(8, 3)?.0
        }
        b'p' | b'P' => return Err(errors::PROPERTY_NEEDS_UNICODE.at(at)),
        b'G' => return Err(errors::SEARCH_START.at(at)),
        b'X' => return Err(errors::GRAPHEME_CLUSTER.at(at)),
        letter if letter.is_ascii_alphabetic() => return Err(errors::UNKNOWN_PERL_ESCAPE.at(at)),
        _ => ch,
    };
    parser.numbered_char(value, at)
}

fn braced_number(parser: &mut Parser, radix: u32, at: usize) -> Result<u32, Error> {
    let number = parser.spaced_number(radix)?.filter(|_| parser.cursor.eat("}"));
    number.ok_or(errors::BAD_BRACED_NUMBER.at(at))
}
