//! The matching engines, and what they share.

pub(crate) mod backtrack;
mod context;
pub(crate) mod dfa;
mod input;
pub(crate) mod literal;
pub(crate) mod memo;
mod output;
pub(crate) mod pike;
pub(crate) mod posix;
pub(crate) mod prefilter;
pub(crate) mod sieve;
mod visited;

pub(crate) use input::{Flags, Input, Outcome, Span};
pub(crate) use output::{Output, with_spans};
