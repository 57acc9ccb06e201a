//! What a search finds.

use std::fmt;
use std::ops::Range;
use std::str::{self, Utf8Error};

use super::Regex;
use super::format;
use crate::engine::Span;
use crate::error::Fault;
use crate::memory::SmallStack;
use crate::text::Unit;

/// Room for `$1` to `$9` and the whole match without the heap.
pub(super) type Spans = SmallStack<Span, 10>;

pub(super) fn unmatched_spans(len: usize) -> Result<Spans, Fault> {
    let mut spans = Spans::new();
    spans.try_reserve_exact(len).map_err(|_| Fault::OutOfMemory)?;
    spans.resize(len, Span::UNMATCHED);
    Ok(spans)
}

/// A part of the text: a match, a group, or a field of a split.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match<'t, U: Unit = u8> {
    units: &'t [U],
    start: usize,
}

impl<'t, U: Unit> Match<'t, U> {
    pub(super) fn new(text: &'t [U], span: Span) -> Self {
        Self { units: &text[span.start..span.end], start: span.start }
    }

    /// The offset of its first unit.
    pub fn start(&self) -> usize {
        self.start
    }

    /// The offset just past its last unit.
    pub fn end(&self) -> usize {
        self.start + self.units.len()
    }

    /// `start()..end()`.
    pub fn range(&self) -> Range<usize> {
        self.start()..self.end()
    }

    /// The text itself.
    pub fn units(&self) -> &'t [U] {
        self.units
    }
}

impl<'t> Match<'t, u8> {
    /// The text as a string. With [`unicode`](crate::Options::unicode) on, a part of a `&str` is
    /// always one; without it, a match may cut a character in half.
    pub fn to_str(&self) -> Result<&'t str, Utf8Error> {
        str::from_utf8(self.units)
    }
}

impl<U: Unit> AsRef<[U]> for Match<'_, U> {
    fn as_ref(&self) -> &[U] {
        self.units
    }
}

/// A match with its groups. Group 0 is the whole match.
#[derive(Clone)]
pub struct Captures<'r, 't, U: Unit = u8> {
    pub(super) regex: &'r Regex<U>,
    pub(super) text: &'t [U],
    pub(super) spans: Spans,
}

impl<'r, 't, U: Unit> Captures<'r, 't, U> {
    pub(super) fn unmatched(regex: &'r Regex<U>, text: &'t [U]) -> Result<Self, Fault> {
        Ok(Self { regex, text, spans: unmatched_spans(regex.group_count() + 1)? })
    }

    /// The whole match.
    pub fn whole(&self) -> Match<'t, U> {
        Match::new(self.text, self.spans[0])
    }

    /// A group, if it exists and took part in the match.
    pub fn get(&self, group: usize) -> Option<Match<'t, U>> {
        let span = self.spans.get(group).filter(|span| span.is_matched())?;
        Some(Match::new(self.text, *span))
    }

    /// The group of this name that took part in the match, if there is one.
    ///
    /// ```
    /// let date = stdrex::Regex::new(r"(?<year>\d{4})-\d\d|\d\d/(?<year>\d{4})")?;
    /// let found = date.captures("07/1969")?.expect("a match");
    /// assert_eq!(found.name("year").unwrap().units(), b"1969");
    /// # Ok::<(), stdrex::Error>(())
    /// ```
    pub fn name(&self, name: impl AsRef<[U]>) -> Option<Match<'t, U>> {
        format::groups_named(self.regex.names(), name.as_ref()).find_map(|group| self.get(group))
    }

    /// The whole match and then every group, with `None` for those that took no part.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Option<Match<'t, U>>> {
        (0..self.spans.len()).map(|group| self.get(group))
    }
}

impl<U: Unit> fmt::Debug for Captures<'_, '_, U> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}

/// What [`Regex::find_partial`] found.
#[derive(Clone, Debug)]
pub enum Partial<'r, 't, U: Unit = u8> {
    /// A match.
    Complete(Captures<'r, 't, U>),
    /// The end of the text, from where more text could complete a match.
    Incomplete(Match<'t, U>),
}
