//! POSIX's rule for groups (Base Definitions, 9.1): the whole match is the longest, and then so is
//! each subpattern in turn, from left to right and from the outside in.
//!
//! Two parses that agree up to some choice are ranked by where the subpatterns around that choice
//! end: the outermost that differs decides, and the later end wins. If none differs, the earlier
//! alternative wins, and a repeat takes no empty iteration but its first. Nothing before the choice
//! matters, so the best *rest* of a parse is a function of the state and the position alone.
//!
//! - [`Submatcher`] tabulates that function from the end of a known match back to its start.
//! - [`BackrefSearcher`] evaluates it depth first, since a backreference needs what came before.
//! - [`Agreement`] finds the patterns that need neither, because greedy matching gives the same.
//!
//! The ranking is that of Okui and Suzuki, "Disambiguation in Regular Expression Matching via
//! Position Automata with Augmented Transitions". Going backwards spares their table of all pairs
//! of threads.

mod agenda;
mod agreement;
mod backrefs;
mod build;
mod graph;
mod rest;
mod submatch;
mod window;

pub(crate) use agreement::{Agreement, put_longest_first};
pub(crate) use backrefs::BackrefSearcher;
pub(crate) use submatch::Submatcher;
