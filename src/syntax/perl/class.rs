//! Classes in brackets. A `]` that comes first is a member, and so is a `-` beside a class.

use super::escapes;
use crate::charset::Members;
use crate::error::Error;
use crate::syntax::alphabet::Class;
use crate::syntax::bracket::{Item, delimited_name};
use crate::syntax::cursor::symbol;
use crate::syntax::ecma::escapes as ecma;
use crate::syntax::errors;
use crate::syntax::parser::{Parser, located};

const DASH: u32 = b'-' as u32;

struct Reader<'a, 'p> {
    parser: &'a mut Parser<'p>,
    class: Class,
    opened_at: usize,
    /// Between `\Q` and `\E`.
    is_quoting: bool,
}

/// Reads the class that opens at `at`.
pub(super) fn read(parser: &mut Parser, at: usize) -> Result<(), Error> {
    let mut reader = Reader { parser, class: Class::default(), opened_at: at, is_quoting: false };
    let negated = reader.eat("^");
    reader.member()?;
    while !reader.eat("]") {
        reader.member()?;
    }
    reader.parser.push_class(reader.class, negated, at)
}

impl Reader<'_, '_> {
    fn skip_quote_marks(&mut self) {
        loop {
            if self.parser.cursor.eat("\\E") {
                self.is_quoting = false;
            } else if !self.is_quoting && self.parser.cursor.eat("\\Q") {
                self.is_quoting = true;
            } else {
                return;
            }
        }
    }

    fn sees(&mut self, syntax: &str) -> bool {
        self.skip_quote_marks();
        !self.is_quoting && self.parser.cursor.sees(syntax)
    }

    fn eat(&mut self, syntax: &str) -> bool {
        self.sees(syntax) && self.parser.cursor.eat(syntax)
    }

    /// Reads one item, or a range of two.
    fn member(&mut self) -> Result<(), Error> {
        let at = self.parser.cursor.at;
        let item = self.item()?;
        let Some(first) = item.chars() else {
            let has_dash = self.eat("-");
            return if has_dash { self.class.add_element(&[DASH]) } else { Ok(()) };
        };
        if self.eat("-") {
            let last = if self.sees("]") { Item::Added } else { self.item()? };
            if let Some(last) = last.chars() {
                let (alphabet, icase) = (self.parser.alphabet(), self.parser.icase());
                return alphabet
                    .add_range(&mut self.class, (first, last), icase)
                    .map_err(located(at));
            }
            self.class.add_element(&[DASH])?;
        }
        self.class.add_element(first)
    }

    fn item(&mut self) -> Result<Item, Error> {
        self.skip_quote_marks();
        let at = self.parser.cursor.at;
        let ch = self.parser.cursor.take().ok_or(errors::UNCLOSED_BRACKET.at(self.opened_at))?;
        match symbol(ch) {
            b'\\' if !self.is_quoting => self.escape(at),
            b'[' if !self.is_quoting => self.named_item(at),
            _ => Ok(Item::Char(ch)),
        }
    }

    fn escape(&mut self, at: usize) -> Result<Item, Error> {
        let Self { parser, class, .. } = self;
        if escapes::add_space(parser, class)? || ecma::add_class(parser, class, at)? {
            Ok(Item::Added)
        } else if parser.cursor.sees("b") {
            ecma::class_character(parser, at).map(Item::Char)
        } else {
            escapes::character(parser, at).map(Item::Char)
        }
    }

    /// Reads what follows the `[` at `at`. Unless that is a whole name, the `[` is a member.
    fn named_item(&mut self, at: usize) -> Result<Item, Error> {
        let Self { parser, class, .. } = self;
        let mut after = parser.cursor;
        match delimited_name(&mut after).filter(|_| parser.cursor.peek_past(1) != Some(b']')) {
            Some((b':', name)) => {
                let weight = add_named(parser, class, name).map_err(located(at))?;
                parser.cursor = after;
                parser.expand(weight).map(|()| Item::Added)
            }
            Some(_) => parser.named_item(class, at),
            None => Ok(Item::Char(b'['.into())),
        }
    }
}

/// Adds `[:name:]` or `[:^name:]`, with the two names that Perl has beyond the standard's.
/// Returns its weight.
fn add_named(parser: &Parser, class: &mut Class, name: &[u32]) -> Result<usize, Error> {
    let (alphabet, caret) = (parser.alphabet(), [b'^'.into()]);
    let (name, negated) = name.strip_prefix(&caret).map_or((name, false), |rest| (rest, true));
    let is_called = |known: &str| name.iter().map(|&ch| symbol(ch)).eq(known.bytes());
    if is_called("ascii") {
        let mut members = Members::default();
        members.add_range(0, 0x7F)?;
        return alphabet.add_members(class, members, parser.icase(), negated).map(|()| 0);
    }
    let name = if is_called("word") { &[b'w'.into()] } else { name };
    alphabet.add_named(class, name, parser.icase(), negated)
}
