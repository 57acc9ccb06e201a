//! From the tree to programs, and what can be known about a pattern before any text is seen.

mod build;
mod counts;
mod empty_loops;
mod facts;
mod first_set;
mod left_context;
mod prefixes;
mod program;
mod rewrite;
mod signatures;
mod tail;

pub(crate) use build::{Form, build, build_from};
pub(crate) use counts::cut_counts;
pub(crate) use facts::{Facts, Summary, units_at_most};
pub(crate) use first_set::{Ending, FirstSet};
pub(crate) use left_context::LeftContext;
pub(crate) use prefixes::Prefixes;
pub(crate) use program::{Greed, Groups, Inst, Leaf, Op, Pc, Program};
pub(crate) use rewrite::rewrite;
pub(crate) use signatures::Signatures;
pub(crate) use tail::longest_to_end;
