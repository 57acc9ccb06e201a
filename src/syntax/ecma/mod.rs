//! The ECMAScript grammar: ECMA-262 (2025), 22.2.1, as modified by [re.grammar].
//!
//! Under the Unicode options it is exactly as strict as ECMA-262. Without them it also takes a lone
//! `]` or `}`, stacked quantifiers and any identity escape, on which programs rely.

pub(super) mod class_set;
pub(super) mod escapes;
mod groups;
pub(super) mod names;

use names::Names;

use super::builder::Last;
use super::cursor::symbol;
use super::errors;
use super::parser::{CountSyntax, Parser};
use super::tree::{Assertion, Tree, UNBOUNDED};
use crate::error::Error;
use crate::options::Options;
use crate::text::LINE_TERMINATORS;

/// What a reference by name means depends on the names of all the groups, even later ones, so a
/// pattern that has one is read a second time. `read` is this grammar's or that of `perl_syntax`.
pub(super) fn parse(
    chars: &[u32],
    options: &Options,
    max_unit: u32,
    read: fn(&mut Parser, &mut Names) -> Result<(), Error>,
) -> Result<Tree, Error> {
    let mut names = Names::new(max_unit);
    loop {
        let parser = &mut Parser::new(chars, options, max_unit)?;
        read(parser, &mut names)?;
        if !names.begin_second_reading() {
            return parser.finish(if options.nosubs { Vec::new() } else { names.into_list() });
        }
    }
}

pub(super) fn read(parser: &mut Parser, names: &mut Names) -> Result<(), Error> {
    while let Some(ch) = parser.cursor.take() {
        term(parser, names, ch, parser.cursor.at - 1)?;
    }
    Ok(())
}

#[inline(always)]
fn term(parser: &mut Parser, names: &mut Names, ch: u32, at: usize) -> Result<(), Error> {
    match symbol(ch) {
        b'\\' => atom_escape(parser, names, at),
        b'(' => groups::open(parser, names, at),
        b')' => parser.builder.close(at),
        b'|' => Ok(parser.builder.next_branch()?),
        b'*' => quantifier(parser, (0, UNBOUNDED), at),
        b'+' => quantifier(parser, (1, UNBOUNDED), at),
        b'?' => quantifier(parser, (0, 1), at),
        b'{' if opens_property(parser) => Err(errors::PROPERTY_NEEDS_UNICODE.at(at - 2)),
        b'{' => parser.count(&CountSyntax::PLAIN, at).and_then(|n| quantifier(parser, n, at)),
        b'^' => parser.push_anchor(Assertion::TextStart, Assertion::LineStart),
        b'$' => parser.push_anchor(Assertion::TextEnd, Assertion::LineEnd),
        b'.' if parser.builder.modes().dotall => parser.push_all_but(&[]),
        b'.' => parser.push_all_but(&LINE_TERMINATORS),
        b'[' if parser.options.unicode_sets => class_set::read(parser, at),
        b'[' => parser.bracket(at, Some(escapes::class_item)),
        b']' if parser.alphabet().is_unicode() => Err(errors::LONE_BRACKET.at(at)),
        b'}' if parser.alphabet().is_unicode() => Err(errors::LONE_BRACE.at(at)),
        _ => parser.push_literal(ch, at),
    }
}

fn atom_escape(parser: &mut Parser, names: &mut Names, at: usize) -> Result<(), Error> {
    if escapes::push_class_or_boundary(parser, at)? {
        Ok(())
    } else if parser.cursor.eat("k") {
        names.push_k(parser, at)
    } else if let Some(ch) = escapes::character(parser, at)? {
        parser.push_literal(ch, at)
    } else {
        let (group, _) = parser.digits(10, usize::MAX)?;
        parser.push_numbered_backref(group, at)
    }
}

/// Whether the `{` just read is that of a `\p{L}`, which outside Unicode mode is a malformed count.
fn opens_property(parser: &Parser) -> bool {
    let mut before = parser.cursor.since(0).iter().rev().skip(1).map(|&ch| symbol(ch));
    parser.cursor.peek().is_some_and(|next| next.is_ascii_alphabetic())
        && matches!(before.next(), Some(b'p' | b'P'))
        && before.take_while(|&ch| ch == b'\\').count() % 2 == 1
}

#[inline]
fn quantifier(parser: &mut Parser, (min, max): (u32, u32), at: usize) -> Result<(), Error> {
    if parser.alphabet().is_unicode() && matches!(parser.builder.last, Last::Repeat(_)) {
        return Err(errors::STACKED_QUANTIFIER.at(at));
    }
    let greedy = !parser.cursor.eat("?");
    parser.builder.repeat(min, max, greedy, at)
}
