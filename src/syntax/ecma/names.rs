//! Named groups, and references to them.

use super::escapes;
use crate::error::{Error, ErrorKind};
use crate::memory::{OutOfMemory, TryGrow, try_collect};
use crate::syntax::cursor::symbol;
use crate::syntax::errors;
use crate::syntax::leaves::LazyMap;
use crate::syntax::parser::{Parser, located};
use crate::syntax::tree::{GroupName, Node};
use crate::text::{self, Unit};
use crate::unicode;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reading {
    First,
    FirstWithReferences,
    /// Every name is known.
    Second,
}

pub(in crate::syntax) struct Names {
    list: Vec<GroupName>,
    /// The groups of each name, in order.
    groups: LazyMap<Vec<u32>, Vec<u32>>,
    reading: Reading,
    max_unit: u32,
}

impl Names {
    #[inline]
    pub fn new(max_unit: u32) -> Self {
        Self { list: Vec::new(), groups: LazyMap::default(), reading: Reading::First, max_unit }
    }

    /// Returns false if no second reading is needed, or if it has been made.
    pub fn begin_second_reading(&mut self) -> bool {
        std::mem::replace(&mut self.reading, Reading::Second) == Reading::FirstWithReferences
    }

    pub fn into_list(self) -> Vec<GroupName> {
        self.list
    }

    /// Reads the name of the group that opens at `at`, and `close`.
    pub fn define(&mut self, parser: &mut Parser, close: &str, at: usize) -> Result<(), Error> {
        let name = self.read(parser, close)?.ok_or(errors::BAD_GROUP_NAME.at(at))?;
        if self.reading == Reading::Second {
            return Ok(());
        }
        let group = parser.builder.group_count + 1;
        self.groups.try_reserve(1).map_err(OutOfMemory::from)?;
        let namesakes = self.groups.entry(try_collect(name.iter().copied())?).or_default();
        // The earlier namesakes exclude each other, so what excludes the last excludes them all.
        if namesakes.last().is_some_and(|&last| !parser.builder.is_in_other_branch(last)) {
            return Err(errors::DUPLICATE_NAME.at(at));
        }
        namesakes.try_push(group)?;
        Ok(self.list.try_push(GroupName { name, group })?)
    }

    /// Reads what follows the `\k` at `at`. Outside Unicode mode, in a pattern that names no
    /// group, `\k` is a `k`.
    pub fn push_k(&mut self, parser: &mut Parser, at: usize) -> Result<(), Error> {
        let after_k = parser.cursor;
        let name = if parser.cursor.eat("<") { self.read(parser, ">")? } else { None };
        let is_reference = parser.alphabet().is_unicode() || !self.list.is_empty();
        match name {
            Some(name) if is_reference || self.reading != Reading::Second => {
                self.push_reference(parser, &name, at)
            }
            None if is_reference => Err(errors::BAD_NAMED_REFERENCE.at(at)),
            _ => {
                parser.cursor = after_k;
                self.ask_for_second_reading();
                parser.push_literal(b'k'.into(), at)
            }
        }
    }

    pub fn push_reference(
        &mut self,
        parser: &mut Parser,
        name: &[u32],
        at: usize,
    ) -> Result<(), Error> {
        if self.reading != Reading::Second {
            self.ask_for_second_reading();
            return Ok(parser.builder.push(Node::Empty)?);
        }
        let groups = self.groups.get(name).ok_or(errors::NO_SUCH_NAME.at(at))?;
        parser.expand(groups.len())?;
        let mark = parser.builder.mark();
        groups.iter().try_for_each(|&group| parser.push_backref(group, at))?;
        // At most one of the groups is set. A reference to any other is empty, or in Perl fails.
        let parent = if parser.options.perl_syntax { Node::Alternate } else { Node::Concat };
        Ok(parser.builder.join(mark, parent)?)
    }

    fn ask_for_second_reading(&mut self) {
        if self.reading == Reading::First {
            self.reading = Reading::FirstWithReferences;
        }
    }

    /// Reads a name and `close`. Returns the name in code units, if it is an identifier.
    pub fn read(&self, parser: &mut Parser, close: &str) -> Result<Option<Vec<u32>>, Error> {
        const BYTE: u32 = u8::MAX as u32;
        const HALF: u32 = u16::MAX as u32;
        match self.max_unit {
            BYTE => read_name::<u8>(parser, close),
            HALF => read_name::<u16>(parser, close),
            _ => read_name::<u32>(parser, close),
        }
    }
}

/// A name is Unicode text whatever the options (RegExpIdentifierName).
fn read_name<U: Unit>(parser: &mut Parser, close: &str) -> Result<Option<Vec<u32>>, Error> {
    let start = parser.cursor.at;
    let mut units: Vec<U> = Vec::new();
    while !parser.cursor.eat(close) {
        let Some((ch, is_code_point)) = name_char(parser)? else { return Ok(None) };
        let (encoded, len) = text::encode(ch, is_code_point);
        units.try_extend(&encoded[..len])?;
    }
    let mut at = 0;
    while at < units.len() {
        let (ch, len) = text::char_at(&units, at, true);
        if !unicode::is_identifier_char(ch, at == 0).map_err(located(start))? {
            return Ok(None);
        }
        at += len;
    }
    Ok(if at == 0 { None } else { Some(try_collect(units.into_iter().map(Into::into))?) })
}

/// The next character of a name, and whether it is a code point rather than a code unit.
fn name_char(parser: &mut Parser) -> Result<Option<(u32, bool)>, Error> {
    if parser.cursor.eat("\\u") {
        return match escapes::code_point(parser, 0) {
            Err(error) if error.kind() == ErrorKind::Escape => Ok(None),
            other => Ok(Some((other?, true))),
        };
    }
    // Stopping at the next escape keeps a pattern of many unfinished `\k<` linear.
    let ch = parser.cursor.take().filter(|&ch| symbol(ch) != b'\\');
    Ok(ch.map(|ch| (ch, parser.alphabet().is_unicode())))
}
