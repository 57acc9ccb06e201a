//! The text of a search, where the search begins, and under which flags.

use std::ops::{BitOr, BitOrAssign};

use crate::engine::{Flags, Input};
use crate::text::Unit;

/// C++'s `match_flag_type`. Combine flags with `|`; the default has none set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct MatchFlags(Flags);

impl MatchFlags {
    /// `^` does not match at the start of the text.
    pub const NOT_BOL: Self = Self(Flags::NOT_BOL);
    /// `$` does not match at the end of the text.
    pub const NOT_EOL: Self = Self(Flags::NOT_EOL);
    /// `\b` does not match at the start of the text.
    pub const NOT_BOW: Self = Self(Flags::NOT_BOW);
    /// `\b` does not match at the end of the text.
    pub const NOT_EOW: Self = Self(Flags::NOT_EOW);
    /// The match is not empty.
    pub const NOT_NULL: Self = Self(Flags::NOT_NULL);
    /// The match begins where the search does.
    pub const CONTINUOUS: Self = Self(Flags::CONTINUOUS);
    /// A replace leaves out the text that did not match.
    pub const NO_COPY: Self = Self(Flags(1 << 9));
    /// A replace stops after the first match.
    pub const FIRST_ONLY: Self = Self(Flags(1 << 10));

    /// Whether all of `flags` are set.
    pub const fn contains(self, flags: Self) -> bool {
        self.0.0 & flags.0.0 == flags.0.0
    }
}

impl BitOr for MatchFlags {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitOrAssign for MatchFlags {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

/// A text to search, with an offset and flags. Every search also takes a plain reference to text.
///
/// ```
/// use stdrex::{MatchFlags, Regex, Subject};
///
/// let word = Regex::new(r"\b\w+")?;
/// let rest = Subject::new("one two").start_at(1);
/// assert_eq!(word.find(rest)?.unwrap().range(), 4..7);
/// assert!(!word.is_match(rest.flags(MatchFlags::CONTINUOUS))?);
/// # Ok::<(), stdrex::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Subject<'t, U: Unit = u8> {
    text: &'t [U],
    start: usize,
    pub(super) flags: MatchFlags,
}

impl<'t, U: Unit> Subject<'t, U> {
    /// All of `text`, with no flags.
    pub fn new<T: AsRef<[U]> + ?Sized>(text: &'t T) -> Self {
        Self { text: text.as_ref(), start: 0, flags: MatchFlags::default() }
    }

    /// Begins the search at `offset`. Unlike slicing, this lets `^`, `\b` and lookbehind see what
    /// comes before, and offsets still count from the start of the text.
    ///
    /// # Panics
    ///
    /// If `offset` is past the end of the text.
    #[must_use]
    #[track_caller]
    pub fn start_at(self, offset: usize) -> Self {
        let len = self.text.len();
        assert!(offset <= len, "offset {offset} is past the end of a text of {len} units");
        Self { start: offset, ..self }
    }

    /// Sets the flags, in place of any set before.
    #[must_use]
    pub fn flags(self, flags: MatchFlags) -> Self {
        Self { flags, ..self }
    }

    pub(super) fn input(&self) -> Input<'t, U> {
        self.input_with(Flags::NONE)
    }

    pub(super) fn input_with(&self, more: Flags) -> Input<'t, U> {
        let flags = self.flags.0.without((MatchFlags::NO_COPY | MatchFlags::FIRST_ONLY).0);
        Input { text: self.text, start: self.start, flags: flags | more }
    }
}

impl<'t, U: Unit, T: AsRef<[U]> + ?Sized> From<&'t T> for Subject<'t, U> {
    fn from(text: &'t T) -> Self {
        Self::new(text)
    }
}
