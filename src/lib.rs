//! A replacement for C++'s `std::regex`: the standard's answers in all six grammars, in linear time
//! and on a small stack.
//!
//! Start at [`Regex`]. [`Options`] chooses the grammar, flags and traits, [`Subject`] adds an
//! offset and match flags to a search, and [`ecma`] has JavaScript's algorithms.

#![cfg_attr(test, allow(dead_code, unused_imports, reason = "see `ffi` below"))]

mod charset;
mod compile;
mod engine;
mod error;
#[cfg(not(test))]
mod ffi;
mod float_environment;
mod hint;
mod limits;
mod memory;
mod options;
mod regex;
mod sanitizer;
mod scope;
mod sort;
mod strategy;
mod sync;
mod syntax;
mod text;
mod traits;
mod tuning;
mod unicode;
mod vector;

/// The exported functions reach every engine for every unit size. The unit tests need none of them,
/// and would take minutes to compile.
#[cfg(test)]
mod ffi {
    #![allow(non_camel_case_types)]

    mod boundary;
    mod status;
    #[cfg(all(linux_assembly, target_env = "gnu"))]
    mod thread_exit;
}

pub use error::{Error, ErrorKind};
pub use limits::{Limits, ScopedLimits};
pub use options::{Grammar, Options};
pub use regex::{Captures, Match, MatchFlags, Partial, Regex, RegexSet, Stream, Subject, ecma};
pub use scope::ScopedSyntax;
pub use syntax::{escape, escape_for};
pub use text::Unit;
pub use traits::{CharTraits, ClassHandle, ClassicTraits, Traits, TraitsError};
pub use unicode::UNICODE_VERSION;

#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct Manual;

/// For the project's own tests. Not a stable interface.
#[cfg(feature = "testing")]
#[doc(hidden)]
pub mod testing {
    #[cfg(not(test))]
    pub use crate::ffi::items as ffi;
    pub use crate::limits::steps_taken as steps;
    pub use crate::tuning::Tuning;

    /// The choices that the searches so far have led to.
    pub fn explain<U: crate::Unit>(regex: &crate::Regex<U>) -> String {
        let mut text = String::new();
        regex.searcher.explain(&mut text).expect("a string takes any text");
        text
    }
}
