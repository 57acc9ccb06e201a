//! A replacement for C++'s `std::regex`.

mod charset;
mod engine;
mod error;
mod memory;
mod options;
mod regex;
mod syntax;
mod text;
mod traits;
mod unicode;

pub use error::{Error, ErrorKind};
pub use options::{Grammar, Options};
pub use syntax::{escape, escape_for};
pub use text::Unit;
pub use traits::{CharTraits, ClassHandle, ClassicTraits, Traits, TraitsError};
pub use unicode::UNICODE_VERSION;
