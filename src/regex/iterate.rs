//! Successive matches, and the text between them.

use std::iter;
use std::sync::{Mutex, PoisonError};

use super::{Captures, Match, Regex, Subject};
use crate::engine::{Flags, Input, Outcome, Span};
use crate::error::{Error, Fault};
use crate::text::Unit;

/// How to go on after an empty match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stepping {
    /// Try for a longer match in the same place ([re.regiter.incr]).
    Cpp,
    /// Move on by one character (ECMA-262's AdvanceStringIndex).
    JavaScript,
}

/// The place that an iteration has reached.
pub(super) struct Cursor<'t, U> {
    /// The next search, until there is none to make.
    next: Option<Input<'t, U>>,
    after_empty: Flags,
}

impl<'t, U: Unit> Cursor<'t, U> {
    pub fn new(input: Input<'t, U>, stepping: Stepping) -> Self {
        let after_empty = match stepping {
            Stepping::Cpp => Flags::AFTER_EMPTY,
            Stepping::JavaScript => Flags::SKIP_ONE,
        };
        Self { next: Some(input), after_empty }
    }

    /// Puts the next match in `spans`, which must not be empty. A fault ends the iteration.
    #[inline(always)]
    pub fn advance(
        &mut self,
        spans: &mut [Span],
        search: impl FnOnce(&Input<'t, U>, &mut [Span]) -> Result<Outcome, Fault>,
    ) -> Result<bool, Fault> {
        let Some(input) = self.next.take() else { return Ok(false) };
        if search(&input, spans)? != Outcome::Match {
            return Ok(false);
        }
        let Span { start, end } = spans[0];
        if start < end {
            let flags = input.flags.without(self.after_empty);
            self.next = Some(Input { start: end, flags, ..input });
        } else if end < input.text.len() {
            self.next = Some(Input { start: end, flags: input.flags | self.after_empty, ..input });
        }
        Ok(true)
    }
}

impl<U: Unit> Regex<U> {
    /// Every match, as C++'s `regex_iterator` finds them. An error ends the iteration.
    ///
    /// ```
    /// let number = stdrex::Regex::new(r"\d+")?;
    /// let found = number.find_iter("4 by 12").collect::<Result<Vec<_>, _>>()?;
    /// assert_eq!(found.iter().map(|each| each.range()).collect::<Vec<_>>(), [0..1, 5..7]);
    /// # Ok::<(), stdrex::Error>(())
    /// ```
    pub fn find_iter<'t>(
        &self,
        subject: impl Into<Subject<'t, U>>,
    ) -> impl Iterator<Item = Result<Match<'t, U>, Error>> {
        let input = subject.into().input();
        let mut cursor = Cursor::new(input, Stepping::Cpp);
        iter::from_fn(move || {
            let mut spans = [Span::UNMATCHED];
            match cursor.advance(&mut spans, |input, spans| self.searcher.search(input, spans)) {
                Ok(found) => found.then(|| Ok(Match::new(input.text, spans[0]))),
                Err(fault) => Some(Err(fault.into())),
            }
        })
    }

    /// The matches of [`find_iter`](Self::find_iter), with their groups.
    ///
    /// ```
    /// let setting = stdrex::Regex::new(r"(\w+)=\d+")?;
    /// let mut keys = Vec::new();
    /// for found in setting.captures_iter("x=1 y=2") {
    ///     keys.extend(found?.get(1).map(|key| key.units()));
    /// }
    /// assert_eq!(keys, [b"x", b"y"]);
    /// # Ok::<(), stdrex::Error>(())
    /// ```
    pub fn captures_iter<'t>(
        &self,
        subject: impl Into<Subject<'t, U>>,
    ) -> impl Iterator<Item = Result<Captures<'_, 't, U>, Error>> {
        self.all_captures(subject.into().input(), Stepping::Cpp)
    }

    /// The text between matches, as C++'s `regex_token_iterator` gives it for group -1: an empty
    /// field after the last match is left out.
    ///
    /// ```
    /// let comma = stdrex::Regex::new(", *")?;
    /// let fields = comma.split("a,, b,").collect::<Result<Vec<_>, _>>()?;
    /// assert_eq!(fields.iter().flat_map(|each| each.to_str()).collect::<Vec<_>>(), ["a", "", "b"]);
    /// # Ok::<(), stdrex::Error>(())
    /// ```
    pub fn split<'t>(
        &self,
        subject: impl Into<Subject<'t, U>>,
    ) -> impl Iterator<Item = Result<Match<'t, U>, Error>> {
        let input = subject.into().input();
        // Nothing locks it: it only lets the iterator be shared between threads, as others can.
        let mut fields = Mutex::new(self.fields(input));
        iter::from_fn(move || {
            let field = fields.get_mut().unwrap_or_else(PoisonError::into_inner).next()?;
            Some(field.map(|span| Match::new(input.text, span)).map_err(Error::from))
        })
    }

    /// Those of [`split`](Self::split).
    pub(crate) fn fields<'t>(
        &self,
        input: Input<'t, U>,
    ) -> impl Iterator<Item = Result<Span, Fault>> {
        let (len, mut cursor) = (input.text.len(), Cursor::new(input, Stepping::Cpp));
        let mut session = self.searcher.session(len - input.start);
        let (mut field_start, mut separated) = (Some(input.start), false);
        iter::from_fn(move || {
            let (start, mut separator) = (field_start.take()?, [Span::UNMATCHED]);
            let end =
                match cursor.advance(&mut separator, |input, spans| session.search(input, spans)) {
                    Ok(true) => {
                        (field_start, separated) = (Some(separator[0].end), true);
                        separator[0].start
                    }
                    Err(fault) => return Some(Err(fault)),
                    Ok(false) if separated && start == len => return None,
                    Ok(false) => len,
                };
            Some(Ok(Span { start, end }))
        })
    }

    pub(super) fn all_captures<'t>(
        &self,
        input: Input<'t, U>,
        stepping: Stepping,
    ) -> impl Iterator<Item = Result<Captures<'_, 't, U>, Error>> {
        let mut cursor = Some(Cursor::new(input, stepping));
        let mut next = move || {
            let Some(mut place) = cursor.take() else { return Ok(None) };
            let mut groups = Captures::unmatched(self, input.text)?;
            let found = place
                .advance(&mut groups.spans, |input, spans| self.searcher.search(input, spans))?;
            cursor = Some(place);
            Ok(found.then_some(groups))
        };
        iter::from_fn(move || next().transpose())
    }
}
