//! The search for POSIX patterns with backreferences: depth first through every parse, ranking
//! them on the way back. Once that proves costly, it remembers the best rest of each choice.
//!
//! A repeat may end with one empty iteration where a backreference needs that, as Glenn Fowler's
//! tests of `\(a*\)*\(x\)\(\1\)` expect.

mod known;
mod walk;

use std::mem;

use known::{GroupSet, group_set};
use walk::{Scratch, Walk};

use super::build::{Direction, build};
use super::graph::{Graph, Op};
use crate::charset::ByteSet;
use crate::compile::Facts;
use crate::engine::{Input, Outcome, Span};
use crate::error::Fault;
use crate::limits::Meter;
use crate::memory::{OutOfMemory, try_filled};
use crate::sync::Spare;
use crate::syntax::{Nodes, Tree};
use crate::text::Unit;

pub(crate) struct BackrefSearcher {
    graph: Graph,
    anchored: bool,
    /// The signatures with which a match can start.
    starts: ByteSet,
    /// For each state, the groups that a backreference may yet read.
    live: Vec<GroupSet>,
    /// The groups that any backreference reads.
    referenced: GroupSet,
}

impl BackrefSearcher {
    pub fn new(nodes: &Nodes, facts: &Facts, starts: ByteSet) -> Result<Self, OutOfMemory> {
        let graph = build(nodes, facts, Direction::Forward)?;
        let (live, anchored) = (live_groups(&graph)?, facts.summary.anchored);
        let referenced = live.iter().fold(0, |all, here| all | here);
        Ok(Self { graph, anchored, starts, live, referenced })
    }

    /// Writes as many spans as fit, of the leftmost and longest match.
    pub fn search<U: Unit>(
        &self,
        tree: &Tree,
        input: &Input<U>,
        budget: u64,
        meter: &Meter,
        spans: &mut [Span],
    ) -> Result<Outcome, Fault> {
        Walk::new(self, &mut Scratch::borrow(), tree, *input, budget, meter).attempts(spans)
    }
}

fn live_groups(graph: &Graph) -> Result<Vec<GroupSet>, OutOfMemory> {
    let mut live = try_filled(graph.states.len(), 0)?;
    let mut changed = true;
    while mem::take(&mut changed) {
        for pc in graph.all() {
            let later = graph.successors(pc).fold(0, |all, next| all | live[next.index()]);
            let here = match graph[pc].op {
                Op::Backref { group, .. } => later | 1 << group,
                Op::Open(opened) => later & !group_set(opened.first..opened.end),
                _ => later,
            };
            changed |= mem::replace(&mut live[pc.index()], here) != here;
        }
    }
    Ok(live)
}
