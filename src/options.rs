//! How a pattern is to be read.

use std::sync::Arc;

use crate::limits::Limits;
use crate::traits::Traits;
use crate::tuning::Tuning;

/// The six grammars of `<regex>`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Grammar {
    /// ECMA-262, as modified by the C++ standard.
    #[default]
    EcmaScript,
    /// POSIX basic regular expressions.
    Basic,
    /// POSIX extended regular expressions.
    Extended,
    /// `Extended` with awk's escapes.
    Awk,
    /// `Basic` in which a newline separates alternatives.
    Grep,
    /// `Extended` in which a newline separates alternatives.
    Egrep,
}

/// The grammar, flags and traits with which a pattern is compiled.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(crate) grammar: Grammar,
    pub(crate) icase: bool,
    pub(crate) nosubs: bool,
    pub(crate) optimize: bool,
    pub(crate) collate: bool,
    pub(crate) multiline: bool,
    pub(crate) dotall: bool,
    pub(crate) unicode: bool,
    pub(crate) unicode_sets: bool,
    pub(crate) unicode_words: bool,
    pub(crate) perl_syntax: bool,
    pub(crate) traits: Traits,
    pub(crate) work_budget: Option<u64>,
    pub(crate) limits: Option<Arc<Limits>>,
    pub(crate) tuning: Tuning,
}

/// The options that are on or off, one bit each. The C ABI uses the same bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Switches(pub u32);

impl Switches {
    pub const NONE: Self = Self(0);
}

macro_rules! switches {
    ($($(#[$doc:meta])* $name:ident = $bit:literal,)*) => {
        $(
            $(#[$doc])*
            #[must_use]
            pub fn $name(mut self, on: bool) -> Self {
                self.$name = on;
                self
            }
        )*

        pub(crate) fn switches(&self) -> Switches {
            Switches($(u32::from(self.$name) << $bit)|*)
        }

        /// Turns these on too.
        pub(crate) fn with_switches(mut self, switches: Switches) -> Self {
            $(self.$name |= switches.0 & 1 << $bit != 0;)*
            self
        }
    };
}

impl Options {
    /// ECMAScript in the "C" locale, with every flag off.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the grammar.
    #[must_use]
    pub fn grammar(mut self, grammar: Grammar) -> Self {
        self.grammar = grammar;
        self
    }

    /// Chooses who answers questions about characters.
    #[must_use]
    pub fn traits(mut self, traits: Traits) -> Self {
        self.traits = traits;
        self
    }

    /// Caps the steps of one search, for a pattern with backreferences. The default grows with
    /// the subject.
    #[must_use]
    pub fn work_budget(mut self, steps: u64) -> Self {
        self.work_budget = Some(steps);
        self
    }

    /// Binds the pattern's size, and each call on the regex.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = Some(Arc::new(limits));
        self
    }

    /// Chooses the engines and shortcuts.
    #[cfg(feature = "testing")]
    #[doc(hidden)]
    #[must_use]
    pub fn tuning(mut self, tuning: Tuning) -> Self {
        self.tuning = tuning;
        self
    }

    switches! {
        /// Ignores case.
        icase = 0,
        /// Makes every group non-capturing.
        nosubs = 1,
        /// Builds the fast engines at the first search instead of waiting for reuse.
        optimize = 2,
        /// Orders ranges such as `[a-z]` by the traits' collation.
        collate = 3,
        /// Lets `^` and `$` match at the ends of each line.
        multiline = 10,
        /// Lets `.` match line terminators (JavaScript's `s`).
        dotall = 11,
        /// Reads pattern and text as UTF-8, -16 or -32, by code point (JavaScript's `u`).
        unicode = 12,
        /// `unicode` with set operations and strings in classes (JavaScript's `v`).
        unicode_sets = 13,
        /// `unicode`, in which `\w`, `\d`, `\s` and `\b` know every script (UTS #18).
        unicode_words = 14,
        /// Adds PCRE2's syntax to the ECMAScript grammar: `(?i)`, `\A`, `\K`, `x++` and the rest.
        perl_syntax = 15,
    }

    #[inline]
    pub(crate) fn implies_unicode(&self) -> bool {
        self.unicode | self.unicode_sets | self.unicode_words
    }
}
