//! A replacement for C++'s `std::regex`.

mod charset;
mod compile;
mod engine;
mod error;
mod ffi;
mod memory;
mod options;
mod regex;
mod syntax;
mod text;
mod traits;
mod tuning;
mod unicode;
mod vector;

pub use error::{Error, ErrorKind};
pub use options::{Grammar, Options};
pub use regex::{Captures, Match, MatchFlags, Partial, Regex, Subject, ecma};
pub use syntax::{escape, escape_for};
pub use text::Unit;
pub use traits::{CharTraits, ClassHandle, ClassicTraits, Traits, TraitsError};
pub use unicode::UNICODE_VERSION;

/// For the project's own tests. Not a stable interface.
#[cfg(feature = "testing")]
#[doc(hidden)]
pub mod testing {
    pub use crate::engine::steps::taken as steps;
    pub use crate::ffi::items as ffi;
    pub use crate::tuning::Tuning;
}
