//! The ECMAScript grammar: ECMA-262 (2025), 22.2.1, as modified by [re.grammar].
//!
//! Under the Unicode options it is exactly as strict as ECMA-262. Without them it also takes a lone
//! `]` or `}`, stacked quantifiers and any identity escape, on which programs rely.

mod class_set;
mod escapes;
mod groups;
mod names;

use names::Names;

use super::alphabet::ClassEscape;
use super::builder::Last;
use super::cursor::symbol;
use super::errors;
use super::parser::{CountSyntax, Parser, located};
use super::tree::{Assertion, Node, Tree, UNBOUNDED};
use crate::error::Error;
use crate::options::Options;
use crate::text::LINE_TERMINATORS;

/// What `\k` means depends on the names of all the groups, even later ones, so a pattern that has
/// it is read a second time.
pub(super) fn parse(chars: &[u32], options: &Options, max_unit: u32) -> Result<Tree, Error> {
    let mut names = Names::new(max_unit);
    loop {
        let parser = &mut Parser::new(chars, options, max_unit)?;
        let mut pattern = Pattern { parser, names: &mut names, highest_reference: (0, 0) };
        pattern.read()?;
        if !names.begin_second_reading() {
            return parser.finish(if options.nosubs { Vec::new() } else { names.into_list() });
        }
    }
}

struct Pattern<'a, 'p> {
    parser: &'a mut Parser<'p>,
    names: &'a mut Names,
    /// The highest group referred to by number, and where. It may open later.
    highest_reference: (u32, usize),
}

impl Pattern<'_, '_> {
    #[inline(never)]
    fn read(&mut self) -> Result<(), Error> {
        while let Some(ch) = self.parser.cursor.take() {
            self.term(ch, self.parser.cursor.at - 1)?;
        }
        match self.highest_reference {
            (group, at) if group > self.parser.builder.group_count => {
                Err(errors::NO_SUCH_GROUP.at(at))
            }
            _ => Ok(()),
        }
    }

    #[inline(always)]
    fn term(&mut self, ch: u32, at: usize) -> Result<(), Error> {
        let parser = &mut *self.parser;
        match symbol(ch) {
            b'\\' => self.atom_escape(at),
            b'(' => groups::open(parser, self.names, at),
            b')' => parser.builder.close(at),
            b'|' => Ok(parser.builder.next_branch()?),
            b'*' => quantifier(parser, (0, UNBOUNDED), at),
            b'+' => quantifier(parser, (1, UNBOUNDED), at),
            b'?' => quantifier(parser, (0, 1), at),
            b'{' if opens_property(parser) => Err(errors::PROPERTY_NEEDS_UNICODE.at(at - 2)),
            b'{' => parser.count(&CountSyntax::PLAIN, at).and_then(|n| quantifier(parser, n, at)),
            b'^' => anchor(parser, Assertion::TextStart, Assertion::LineStart),
            b'$' => anchor(parser, Assertion::TextEnd, Assertion::LineEnd),
            b'.' if parser.builder.modes().dotall => parser.push_all_but(&[]),
            b'.' => parser.push_all_but(&LINE_TERMINATORS),
            b'[' if parser.options.unicode_sets => class_set::read(parser, at),
            b'[' => parser.bracket(at, Some(escapes::class_item)),
            b']' if parser.alphabet().is_unicode() => Err(errors::LONE_BRACKET.at(at)),
            b'}' if parser.alphabet().is_unicode() => Err(errors::LONE_BRACE.at(at)),
            _ => parser.push_literal(ch, at),
        }
    }

    fn atom_escape(&mut self, at: usize) -> Result<(), Error> {
        let parser = &mut *self.parser;
        let (letter, icase) = (parser.cursor.peek(), parser.icase());
        let leaf = if let Some(escape) = letter.and_then(ClassEscape::of) {
            parser.leaves.escape(escape, icase)
        } else if matches!(letter, Some(b'b' | b'B')) {
            parser.leaves.word_boundary(icase, letter == Some(b'B'))
        } else if letter == Some(b'k') {
            return self.names.push_reference(parser, at);
        } else if escapes::sees_property(parser) {
            return escapes::push_property(parser, at);
        } else {
            return self.character_or_reference(at);
        };
        parser.cursor.at += 1;
        Ok(parser.builder.push(leaf.map_err(located(at))?)?)
    }

    fn character_or_reference(&mut self, at: usize) -> Result<(), Error> {
        let parser = &mut *self.parser;
        if let Some(ch) = escapes::character(parser, at)? {
            return parser.push_literal(ch, at);
        }
        let (group, _) = parser.digits(10, usize::MAX)?;
        if group > self.highest_reference.0 {
            self.highest_reference = (group, at);
        }
        parser.push_backref(group, at)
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

fn anchor(parser: &mut Parser, of_text: Assertion, of_line: Assertion) -> Result<(), Error> {
    let assertion = if parser.builder.modes().multiline { of_line } else { of_text };
    Ok(parser.builder.push(Node::Assert(assertion))?)
}
