//! Six grammars, one tree.
//!
//! The grammars (`ecma`, `posix`) read characters from a `cursor`, hand structure to a `builder`
//! and ask `leaves` for the nodes that match characters. What a character is, under the traits or
//! under Unicode, is known to the `alphabet` alone. Nothing here recurses.

mod alphabet;
mod bracket;
mod builder;
mod cursor;
mod ecma;
mod errors;
mod escape;
mod leaves;
pub(crate) mod limits;
mod parser;
mod posix;
mod tree;

pub use escape::{escape, escape_for};
pub(crate) use tree::*;

use crate::error::{Error, ErrorKind};
use crate::memory::{OutOfMemory, try_collect, try_with_capacity};
use crate::options::{Grammar, Options};
use crate::text::{self, Unit};

/// A pattern up to this long is widened on the stack.
const SHORT_PATTERN: usize = 64;

/// Only the decoding is generic, so that there is one copy of the parsers.
pub(crate) fn parse<U: Unit>(pattern: &[U], options: &Options) -> Result<Tree, Error> {
    if pattern.len() > limits::MAX_PATTERN_LENGTH {
        return Err(limits::PATTERN_TOO_LONG.at(limits::MAX_PATTERN_LENGTH));
    }
    let utf = options.unicode || options.unicode_sets;
    if pattern.len() <= SHORT_PATTERN && !utf {
        let mut chars = [0; SHORT_PATTERN];
        chars.iter_mut().zip(pattern).for_each(|(ch, &unit)| *ch = unit.into());
        return parse_chars(&chars[..pattern.len()], options, U::MAX_VALUE);
    }
    if !utf {
        let mut chars = try_with_capacity(pattern.len())?;
        chars.extend(pattern.iter().map(|&unit| Into::<u32>::into(unit)));
        return parse_chars(&chars, options, U::MAX_VALUE);
    }
    let starts = || {
        let next = |&at: &usize| Some(text::next_index(pattern, at, utf));
        std::iter::successors(Some(0), next).take_while(|&at| at < pattern.len())
    };
    let chars = try_collect(starts().map(|at| text::char_at(pattern, at, utf).0))?;
    parse_chars(&chars, options, U::MAX_VALUE).map_err(|error| match error.offset() {
        Some(index) => error.at(starts().nth(index).unwrap_or(pattern.len())),
        None => error,
    })
}

/// The offset of an error counts characters.
fn parse_chars(chars: &[u32], options: &Options, max_unit: u32) -> Result<Tree, Error> {
    match options.grammar {
        Grammar::EcmaScript => ecma::parse(chars, options, max_unit),
        _ => posix::parse(chars, options, max_unit),
    }
    // The traits' tables serve matching too, and report a lack of memory as matching does.
    .map_err(|error| if error.kind() == ErrorKind::Stack { OutOfMemory.into() } else { error })
}
