//! From the tree to programs, and what can be known about a pattern before any text is seen.

mod build;
mod empty_loops;
mod facts;
mod outlook;
mod program;
mod rewrite;
mod signatures;
mod strands;

pub(crate) use build::{Form, build};
pub(crate) use facts::{Facts, Summary, units_at_most};
pub(crate) use outlook::{Ending, Outlook};
pub(crate) use program::{Groups, Inst, Leaf, Op, Pc, Program};
pub(crate) use rewrite::rewrite;
pub(crate) use signatures::Signatures;
pub(crate) use strands::Strands;
