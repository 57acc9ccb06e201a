//! Six grammars, one tree.
//!
//! The grammars (`ecma`, `perl`, `posix`) read characters from a `cursor`, hand structure to a
//! `builder` and ask `leaves` for the nodes that match characters. What a character is, under the
//! traits or under Unicode, is known to the `alphabet` alone. Nothing here recurses.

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
mod perl;
mod posix;
mod tree;

pub use escape::{escape, escape_for};
pub(crate) use tree::*;

use crate::error::{Error, ErrorKind};
use crate::memory::{OutOfMemory, try_collect, try_with_capacity};
use crate::options::{Grammar, Options};
use crate::text::{self, Unit};
use crate::traits::Traits;

/// A pattern up to this long is widened on the stack.
const SHORT_PATTERN: usize = 64;

/// Only the decoding is generic, so that there is one copy of the parsers.
pub(crate) fn parse<U: Unit>(pattern: &[U], options: &Options) -> Result<Tree, Error> {
    if pattern.len() > limits::MAX_PATTERN_LENGTH {
        return Err(limits::PATTERN_TOO_LONG.at(limits::MAX_PATTERN_LENGTH));
    }
    limits::check_reading(pattern.len(), options)?;
    let utf = options.implies_unicode();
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
    match (options.grammar, options.perl_syntax) {
        (Grammar::EcmaScript, false) => ecma::parse(chars, options, max_unit, ecma::read),
        (Grammar::EcmaScript, true) => ecma::parse(chars, options, max_unit, perl::read),
        (_, false) => posix::parse(chars, options, max_unit),
        (_, true) => Err(errors::PERL_NEEDS_ECMASCRIPT),
    }
    .map_err(|error| match error.kind() {
        // The traits' tables serve matching too, and report a lack of memory as matching does.
        ErrorKind::Stack => OutOfMemory.into(),
        ErrorKind::Space | ErrorKind::Traits => error,
        _ if needs_perl_syntax(chars, options, max_unit) => errors::with_perl_remedy(error),
        _ => error,
    })
}

/// Whether the option would mend a pattern that has been refused. The caller's traits are not
/// asked.
#[cold]
fn needs_perl_syntax(chars: &[u32], options: &Options, max_unit: u32) -> bool {
    let mended = options.clone().traits(Traits::default()).perl_syntax(true);
    options.grammar == Grammar::EcmaScript
        && !options.perl_syntax
        && ecma::parse(chars, &mended, max_unit, perl::read).is_ok()
}
