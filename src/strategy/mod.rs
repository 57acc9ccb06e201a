//! The choice of engine.
//!
//! A first search makes only quick code for the backtracker. Once a regex has been used enough it
//! samples the text, and makes one immutable [`Plan`](plan::Plan) for each kind of search, which
//! all threads share. [`order::first_match`] shows the order in which the engines are tried.

mod automata;
mod barrier;
mod budget;
mod call;
mod edge;
mod end_filter;
#[cfg(feature = "testing")]
mod explain;
mod learned;
mod order;
mod pattern;
mod pending;
mod plan;
mod posix;
mod route;
mod searcher;
mod set;
mod skipping;
mod trial;

pub(crate) use edge::Settled;
pub(crate) use pending::Pending;
pub(crate) use searcher::{Searcher, Session};
pub(crate) use set::{SetSearcher, Winner};
