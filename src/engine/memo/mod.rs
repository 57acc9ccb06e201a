//! The memoizing backtracker: the plain engine, which handles every pattern and every flag.
//!
//! It remembers the fate of each (state, position) pair at states with several incoming edges,
//! across start positions, so without backreferences each pair is explored once (Davis, Servant
//! and Lee, "Using Selective Memoization to Defeat Regular Expression Denial of Service").

mod atomic;
mod attempt;
mod automaton;
mod liveness;
mod oracle;
mod scratch;
mod search;
mod table;
mod walk;

pub(crate) use attempt::Attempt;
pub(crate) use automaton::Memo;
pub(crate) use oracle::Oracle;
pub(crate) use scratch::{Scratch, pending};
pub(crate) use walk::Quota;
