//! The matching engines, and what they share.

pub(crate) mod backtrack;
mod context;
pub(crate) mod dfa;
mod input;
pub(crate) mod literal;
pub(crate) mod memo;
pub(crate) mod pike;
pub(crate) mod posix;
pub(crate) mod prefilter;
pub(crate) mod steps;
mod visited;

pub(crate) use input::{Flags, Input, Outcome, Span};
