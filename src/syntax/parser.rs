//! The state of a parse, and the constructs that all six grammars have.

use std::cmp::Reverse;

use super::alphabet::{Alphabet, Class};
use super::builder::{Builder, Last, Modes};
use super::cursor::Cursor;
use super::leaves::Leaves;
use super::tree::{Assertion, GroupName, Node, Tree, UNBOUNDED};
use super::{errors, limits};
use crate::error::Error;
use crate::options::{Grammar, Options};
use crate::sort::sort_by;

/// How a grammar closes a count, and what it advises when one is wrong.
pub(super) struct CountSyntax {
    close: &'static str,
    unclosed: Error,
    malformed: Error,
    misplaced: Error,
}

impl CountSyntax {
    pub const PLAIN: Self = Self {
        close: "}",
        unclosed: errors::UNCLOSED_COUNT,
        malformed: errors::BAD_COUNT,
        misplaced: errors::NOTHING_TO_COUNT,
    };
    pub const BASIC: Self = Self {
        close: "\\}",
        unclosed: errors::UNCLOSED_BASIC_COUNT,
        malformed: errors::BAD_BASIC_COUNT,
        misplaced: errors::NOTHING_TO_COUNT_BASIC,
    };
}

/// Gives an offset to an error that the pattern caused. A failure of the traits has none.
pub(super) fn located(at: usize) -> impl Fn(Error) -> Error {
    use crate::error::ErrorKind::{Space, Stack, Traits};
    move |error| if matches!(error.kind(), Space | Stack | Traits) { error } else { error.at(at) }
}

/// The bounds of the count at `at`, if they are in order and within the limit.
#[inline]
pub(super) fn checked_count(min: u32, max: Option<u32>, at: usize) -> Result<(u32, u32), Error> {
    match max {
        _ if min.max(max.unwrap_or(0)) > limits::MAX_COUNT => Err(limits::COUNT_TOO_LARGE.at(at)),
        Some(max) if max < min => Err(errors::REVERSED_COUNT.at(at)),
        _ => Ok((min, max.unwrap_or(UNBOUNDED))),
    }
}

pub(super) struct Parser<'p> {
    pub cursor: Cursor<'p>,
    pub builder: Builder,
    pub leaves: Leaves<'p>,
    pub options: &'p Options,
    expansion: usize,
    /// The highest group referred to by number, and where. It may open later.
    highest_reference: (u32, usize),
}

impl<'p> Parser<'p> {
    #[inline(always)]
    pub fn new(chars: &'p [u32], options: &'p Options, max_unit: u32) -> Result<Self, Error> {
        let &Options { icase, multiline, dotall, nosubs, .. } = options;
        let modes = Modes { icase, multiline, dotall, ..Modes::default() };
        Ok(Self {
            cursor: Cursor::new(chars),
            builder: Builder::new(chars.len(), modes, nosubs)?,
            leaves: Leaves::new(Alphabet::new(options, max_unit)),
            options,
            expansion: 0,
            highest_reference: (0, 0),
        })
    }

    #[inline(always)]
    pub fn finish(&mut self, names: Vec<GroupName>) -> Result<Tree, Error> {
        if self.highest_reference.0 > self.builder.group_count {
            return Err(errors::NO_SUCH_GROUP.at(self.highest_reference.1));
        }
        Ok(Tree {
            nodes: self.builder.finish()?,
            sets: std::mem::take(&mut self.leaves.sets),
            word_sets: self.leaves.word_sets,
            group_count: if self.options.nosubs { 0 } else { self.builder.group_count },
            names,
            utf: self.alphabet().is_unicode(),
            posix: self.is_posix(),
            unset_is_empty: !self.is_posix() && !self.options.perl_syntax,
            traits: self.options.traits.clone(),
        })
    }

    #[inline]
    pub fn alphabet(&self) -> &Alphabet<'p> {
        &self.leaves.alphabet
    }

    #[inline]
    pub fn icase(&self) -> bool {
        self.builder.modes().icase
    }

    pub fn is_posix(&self) -> bool {
        self.options.grammar != Grammar::EcmaScript
    }

    /// Counts items towards the expansion limit.
    pub fn expand(&mut self, items: usize) -> Result<(), Error> {
        self.expansion += items;
        if self.expansion > limits::MAX_EXPANSION {
            return Err(limits::EXPANDS_TOO_FAR.at(self.cursor.at));
        }
        limits::check_reading(self.expansion, self.options)
    }

    /// Reads one digit, if one comes next.
    #[inline]
    pub fn digit(&mut self, radix: u32) -> Result<Option<u32>, Error> {
        let Some(ch) = self.cursor.current() else { return Ok(None) };
        let value = self.alphabet().digit_value(ch, radix)?;
        self.cursor.at += usize::from(value.is_some());
        Ok(value)
    }

    /// Reads up to `most` digits. Returns their value, which saturates, and how many there were.
    pub fn digits(&mut self, radix: u32, most: usize) -> Result<(u32, usize), Error> {
        let (mut value, mut count) = (0_u32, 0);
        while count < most
            && let Some(digit) = self.digit(radix)?
        {
            value = value.saturating_mul(radix).saturating_add(digit);
            count += 1;
        }
        Ok((value, count))
    }

    pub fn number(&mut self, radix: u32) -> Result<Option<u32>, Error> {
        let (value, count) = self.digits(radix, usize::MAX)?;
        Ok((count > 0).then_some(value))
    }

    /// The character that a numeric escape at `at` stands for.
    pub fn numbered_char(&self, value: u32, at: usize) -> Result<u32, Error> {
        if value > self.alphabet().max { Err(errors::ESCAPE_TOO_LARGE.at(at)) } else { Ok(value) }
    }

    /// Reads the bounds of a count whose opening brace is at `at`.
    pub fn count(&mut self, syntax: &CountSyntax, at: usize) -> Result<(u32, u32), Error> {
        if matches!(self.builder.last, Last::Nothing | Last::Assertion) {
            return Err(syntax.misplaced.clone().at(at));
        }
        let min = self.number(10)?;
        let max = if min.is_some() && self.cursor.eat(",") { self.number(10)? } else { min };
        let Some(min) = min.filter(|_| self.cursor.eat(syntax.close)) else {
            let cut_short = self.cursor.rest().is_empty();
            return Err(if cut_short { &syntax.unclosed } else { &syntax.malformed }
                .clone()
                .at(at));
        };
        checked_count(min, max, at)
    }

    #[inline(always)]
    pub fn push_literal(&mut self, ch: u32, at: usize) -> Result<(), Error> {
        if self.alphabet().is_exact(self.icase()) {
            return Ok(self.builder.push(Node::Char(ch))?);
        }
        self.push_variants(ch, at)
    }

    fn push_variants(&mut self, ch: u32, at: usize) -> Result<(), Error> {
        let node = self.leaves.variants(ch, self.icase()).map_err(located(at))?;
        Ok(self.builder.push(node)?)
    }

    pub fn push_all_but(&mut self, excluded: &'static [u32]) -> Result<(), Error> {
        let node = self.leaves.all_but(excluded)?;
        Ok(self.builder.push(node)?)
    }

    pub fn push_anchor(&mut self, of_text: Assertion, of_line: Assertion) -> Result<(), Error> {
        let assertion = if self.builder.modes().multiline { of_line } else { of_text };
        Ok(self.builder.push(Node::Assert(assertion))?)
    }

    /// The group may open later.
    pub fn push_numbered_backref(&mut self, group: u32, at: usize) -> Result<(), Error> {
        if group > self.highest_reference.0 {
            self.highest_reference = (group, at);
        }
        self.push_backref(group, at)
    }

    pub fn push_backref(&mut self, group: u32, at: usize) -> Result<(), Error> {
        if self.options.nosubs {
            return Err(errors::REFERENCE_WITH_NOSUBS.at(at));
        }
        let comparison = self.alphabet().comparison(self.icase()).map_err(located(at))?;
        Ok(self.builder.push(Node::Backref { group, comparison })?)
    }

    /// Adds the class that the pattern spells from `at` to the cursor.
    #[inline]
    pub fn push_class(&mut self, mut class: Class, negated: bool, at: usize) -> Result<(), Error> {
        if self.icase() && self.alphabet().is_unicode() {
            self.expand(limits::FOLDING_COST)?;
        }
        let strings = std::mem::take(&mut class.strings);
        let source = self.cursor.since(at);
        let singles =
            self.leaves.class(source, class, self.icase(), negated).map_err(located(at))?;
        if strings.is_empty() {
            return Ok(self.builder.push(singles)?);
        }
        self.push_strings(strings, singles, negated, at)
    }

    /// The longest member is tried first (ECMA-262, CompileAtom). A negated class matches one
    /// character, where none of its strings begins.
    #[cold]
    fn push_strings(
        &mut self,
        mut strings: Vec<Vec<u32>>,
        singles: Node,
        negated: bool,
        at: usize,
    ) -> Result<(), Error> {
        if negated && self.is_posix() {
            // POSIX's matcher has no lookahead, and XBD 9.3.5 lets such a list match a character.
            return Ok(self.builder.push(singles)?);
        }
        sort_by(&mut strings, &|a, b| (Reverse(a.len()), a).cmp(&(Reverse(b.len()), b)));
        strings.dedup();
        let has_empty = strings.pop_if(|string| string.is_empty()).is_some();
        let start = self.builder.mark();
        for string in strings {
            let mark = self.builder.mark();
            string.into_iter().try_for_each(|ch| self.push_literal(ch, at))?;
            self.builder.join(mark, Node::Concat)?;
        }
        if negated {
            self.builder.join(start, Node::Alternate)?;
            self.builder.wrap_last(|body| Node::Look { body, behind: false, negated: true })?;
        }
        self.builder.push(singles)?;
        if has_empty {
            self.builder.push(Node::Empty)?;
        }
        Ok(self.builder.join(start, if negated { Node::Concat } else { Node::Alternate })?)
    }
}
