//! Bracket expressions, which the grammars share but for their escapes (POSIX.1, XBD 9.3.5).

use super::alphabet::Class;
use super::cursor::{Cursor, symbol};
use super::errors;
use super::parser::{Parser, located};
use crate::error::Error;

/// One item of a bracket expression.
pub(super) enum Item {
    Char(u32),
    /// A collating element, of one character or several.
    Element(Vec<u32>),
    /// A class, which has been added already and cannot end a range.
    Added,
}

impl Item {
    pub fn chars(&self) -> Option<&[u32]> {
        match self {
            Self::Char(ch) => Some(std::slice::from_ref(ch)),
            Self::Element(chars) => Some(chars),
            Self::Added => None,
        }
    }
}

/// Reads what follows a backslash at the given offset.
pub(super) type ReadEscape<'p> = fn(&mut Parser<'p>, &mut Class, usize) -> Result<Item, Error>;

/// After a `[`, reads `:name:]`, `.name.]` or `=name=]`. Returns the delimiter and the name.
pub(super) fn delimited_name<'p>(cursor: &mut Cursor<'p>) -> Option<(u8, &'p [u32])> {
    let mut ahead = *cursor;
    let delimiter = symbol(ahead.take()?);
    let close = match delimiter {
        b':' => ":]",
        b'.' => ".]",
        b'=' => "=]",
        _ => return None,
    };
    let start = ahead.at;
    if !ahead.sees(close) {
        // Any character may be the first, so that each can name itself.
        ahead.take()?;
        while !ahead.sees(close) && !matches!(ahead.peek()?, b'[' | b']') {
            ahead.at += 1;
        }
    }
    let name = ahead.since(start);
    ahead.eat(close).then(|| {
        *cursor = ahead;
        (delimiter, name)
    })
}

impl<'p> Parser<'p> {
    /// Reads the bracket expression that opens at `at`. Without `escape` a backslash is ordinary.
    pub fn bracket(&mut self, at: usize, escape: Option<ReadEscape<'p>>) -> Result<(), Error> {
        let negated = self.cursor.eat("^");
        let mut class = Class::default();
        // In POSIX a `]` that comes first is a member.
        let mut may_close = !self.is_posix();
        while !(may_close && self.cursor.eat("]")) {
            may_close = true;
            let item_at = self.cursor.at;
            let first = self.item(&mut class, escape, at)?;
            if !self.sees_range_dash() {
                first.chars().map_or(Ok(()), |element| class.add_element(element))?;
                continue;
            }
            self.cursor.at += 1;
            let last = self.item(&mut class, escape, at)?;
            let ends = first.chars().zip(last.chars()).ok_or(errors::CLASS_IN_RANGE.at(item_at))?;
            self.alphabet().add_range(&mut class, ends, self.icase()).map_err(located(item_at))?;
        }
        self.push_class(class, negated, at)
    }

    #[inline]
    fn sees_range_dash(&self) -> bool {
        self.cursor.sees("-") && self.cursor.peek_past(1).is_some_and(|next| next != b']')
    }

    #[inline(always)]
    fn item(
        &mut self,
        class: &mut Class,
        escape: Option<ReadEscape<'p>>,
        opened_at: usize,
    ) -> Result<Item, Error> {
        let at = self.cursor.at;
        let ch = self.cursor.take().ok_or(errors::UNCLOSED_BRACKET.at(opened_at))?;
        match (symbol(ch), escape) {
            (b'\\', Some(read)) => read(self, class, at),
            (b'[', _) => self.named_item(class, at),
            _ => Ok(Item::Char(ch)),
        }
    }

    #[inline(never)]
    pub fn named_item(&mut self, class: &mut Class, at: usize) -> Result<Item, Error> {
        let alphabet = *self.alphabet();
        let item = match delimited_name(&mut self.cursor) {
            Some((b':', name)) => {
                let weight = alphabet.add_named(class, name, self.icase(), false);
                self.expand(weight.map_err(located(at))?).map(|()| Item::Added)
            }
            Some((b'=', name)) => alphabet.add_equivalents(class, name).map(|()| Item::Added),
            Some((_, name)) => alphabet.collating_element(name).map(Item::Element),
            None if self.sees_unclosed_name() => Err(errors::UNCLOSED_NAME),
            None => Ok(Item::Char(b'['.into())),
        };
        item.map_err(located(at))
    }

    /// POSIX reserves `[:`, `[.` and `[=`. ECMAScript allows `[[.]`, but `[[:alpha]]` is a slip
    /// that no implementation of `<regex>` accepts.
    fn sees_unclosed_name(&self) -> bool {
        let has_letter = self.cursor.peek_past(1).is_some_and(|next| next.is_ascii_alphabetic());
        matches!(self.cursor.peek(), Some(b':' | b'.' | b'='))
            && (self.is_posix() || has_letter && !self.alphabet().is_unicode())
    }
}
