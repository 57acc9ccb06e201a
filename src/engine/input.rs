//! The question put to an engine, and its answer.

use std::ops::BitOr;

use crate::text::{self, Unit};

/// A slot's value while its group has not matched.
pub(crate) const UNSET: usize = usize::MAX;

/// Where a group matched, in code units from the start of the text. Laid out as the C ABI's span.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub(crate) struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub const UNMATCHED: Self = Self { start: UNSET, end: UNSET };

    pub fn is_matched(&self) -> bool {
        self.end != UNSET
    }

    /// Fills as many spans as there are pairs of slots.
    pub fn copy_slots(slots: &[usize], spans: &mut [Self]) {
        for (span, &[start, end]) in spans.iter_mut().zip(slots.as_chunks().0) {
            *span = Self { start, end };
        }
    }
}

/// The conditions of one search. The C ABI uses the same bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Flags(pub u32);

impl Flags {
    pub const NONE: Self = Self(0);
    /// `^` does not match at offset 0 of the text.
    pub const NOT_BOL: Self = Self(1);
    /// `$` does not match at the end of the text.
    pub const NOT_EOL: Self = Self(1 << 1);
    /// `\b` does not match at offset 0 of the text.
    pub const NOT_BOW: Self = Self(1 << 2);
    /// `\b` does not match at the end of the text.
    pub const NOT_EOW: Self = Self(1 << 3);
    /// The match is not empty.
    pub const NOT_NULL: Self = Self(1 << 5);
    /// The match begins at the search's start.
    pub const CONTINUOUS: Self = Self(1 << 6);
    /// An attempt that fails for want of more text, having read some, is [`Outcome::Partial`].
    pub const PARTIAL: Self = Self(1 << 11);
    /// The match runs from the search's start to the end of the text.
    pub const WHOLE: Self = Self(1 << 12);
    /// An empty match was just found at the search's start. As C++'s iterators do, look for a
    /// longer one there, then search on from the next character.
    pub const AFTER_EMPTY: Self = Self(1 << 13);
    /// Begin one character after the search's start, as JavaScript does after an empty match.
    pub const SKIP_ONE: Self = Self(1 << 14);
    /// The text is a window, and more follows it.
    pub const MORE_AFTER: Self = Self(1 << 15);
    /// The text is a window, and more precedes it.
    pub const MORE_BEFORE: Self = Self(1 << 16);
    /// Any attempt that asks what follows the text is [`Outcome::Partial`]. The engines see it
    /// together with [`Self::MORE_AFTER`].
    pub const HARD: Self = Self(1 << 18);
    /// The plain engines look for the longest match, and leave its groups unset. Not in the C ABI.
    pub const LONGEST: Self = Self(1 << 31);

    /// Those under which it matters that the text may go on.
    pub const EDGES: Self =
        Self(Self::PARTIAL.0 | Self::HARD.0 | Self::MORE_AFTER.0 | Self::MORE_BEFORE.0);

    /// Whether any of these flags is set.
    #[inline(always)]
    pub const fn any(self, flags: Self) -> bool {
        self.0 & flags.0 != 0
    }

    pub const fn without(self, flags: Self) -> Self {
        Self(self.0 & !flags.0)
    }
}

impl BitOr for Flags {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Input<'t, U> {
    pub text: &'t [U],
    /// Where the search begins, at most `text.len()`. Assertions and lookbehind see what lies
    /// before it.
    pub start: usize,
    pub flags: Flags,
}

impl<U> Input<'_, U> {
    #[inline(always)]
    pub fn is_anchored(&self) -> bool {
        self.flags.any(Flags::CONTINUOUS | Flags::WHOLE)
    }

    /// Whether the caller has more text, and will search again with it if need be.
    pub fn is_window(&self) -> bool {
        self.flags.any(Flags::MORE_AFTER) && !self.flags.any(Flags::HARD)
    }

    /// Whether the flags let a match run from `start` to `end`.
    #[inline(always)]
    pub fn accepts(&self, start: usize, end: usize) -> bool {
        !(self.flags.any(Flags::WHOLE) && end != self.text.len()
            || self.flags.any(Flags::NOT_NULL) && end == start)
    }
}

impl<U: Unit> Input<'_, U> {
    /// Whether the character at `at` lies beyond the window, in whole or in part.
    #[inline(always)]
    pub fn is_open_at(&self, at: usize, utf: bool) -> bool {
        self.flags.any(Flags::MORE_AFTER) && text::whole_chars(self.text, utf) <= at
    }

    /// The answer if the attempt at `start` is the first that more text could change.
    pub fn unfinished(&self, start: usize, spans: &mut [Span]) -> Outcome {
        if self.is_window() {
            return Outcome::NeedAfter;
        }
        Span::copy_slots(&[start, self.text.len()], spans);
        Outcome::Partial
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Match,
    NoMatch,
    /// More text could complete a match. Span 0 runs from its start to the end of the text.
    Partial,
    /// The answer depends on text after the window.
    NeedAfter,
    /// The answer depends on text before the window.
    NeedBefore,
}

impl Outcome {
    /// Whether there is a match, or a partial one.
    #[inline(always)]
    pub fn is_found(self) -> bool {
        matches!(self, Self::Match | Self::Partial)
    }

    #[inline(always)]
    pub fn or(self, if_no_match: Self) -> Self {
        if self == Self::NoMatch { if_no_match } else { self }
    }

    /// For an engine that finds no groups.
    pub fn of(found: Option<Span>, spans: &mut [Span]) -> Self {
        let Some(Span { start, end }) = found else { return Self::NoMatch };
        Span::copy_slots(&[start, end], spans);
        Self::Match
    }
}
