//! The matching engines, and what they share.

mod context;
mod input;
pub(crate) mod steps;

pub(crate) use input::{Flags, Input, Outcome, Span};
