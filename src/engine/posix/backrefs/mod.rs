//! The search for POSIX patterns with backreferences: depth first through every parse, ranking
//! them on the way back. Once that proves costly, it remembers the best rest of each choice.
//!
//! A repeat may end with one empty iteration where a backreference needs that, as Glenn Fowler's
//! tests of `\(a*\)*\(x\)\(\1\)` expect.

mod known;
mod walk;

use std::mem;

use known::{GroupSet, group_set};
use walk::{Frame, Walk};

use super::build::{Direction, build};
use super::graph::{Graph, Op};
use super::rest::Rests;
use crate::charset::ByteSet;
use crate::compile::Facts;
use crate::engine::{Input, Outcome, Span};
use crate::error::Fault;
use crate::memory::{OutOfMemory, try_filled};
use crate::syntax::Tree;
use crate::text::Unit;

/// Buffers that have grown past this many items, about a megabyte, go with their search.
const MAX_KEPT: usize = 1 << 15;

pub(crate) struct BackrefSearcher {
    graph: Graph,
    anchored: bool,
    /// The signatures with which a match can start.
    starts: ByteSet,
    /// For each state, the groups that a backreference may yet read.
    live: Vec<GroupSet>,
    /// The groups that any backreference reads, and what they hold.
    referenced: GroupSet,
    groups: Vec<Span>,
    stack: Vec<Frame>,
    rests: Rests,
}

impl BackrefSearcher {
    pub fn new(tree: &Tree, starts: ByteSet) -> Result<Self, OutOfMemory> {
        let facts = Facts::of(tree)?;
        let graph = build(&tree.nodes, &facts, Direction::Forward)?;
        let (live, anchored) = (live_groups(&graph)?, facts.summary.anchored);
        let referenced = live.iter().fold(0, |all, here| all | here);
        let groups = try_filled(GroupSet::BITS as usize, Span::UNMATCHED)?;
        Ok(Self {
            graph,
            anchored,
            starts,
            live,
            referenced,
            groups,
            stack: Vec::new(),
            rests: Rests::default(),
        })
    }

    /// Writes as many spans as fit, of the leftmost and longest match.
    pub fn search<U: Unit>(
        &mut self,
        tree: &Tree,
        input: &Input<U>,
        budget: u64,
        spans: &mut [Span],
    ) -> Result<Outcome, Fault> {
        self.groups.fill(Span::UNMATCHED);
        self.stack.clear();
        self.rests.clear();
        let outcome = Walk::new(self, tree, *input, budget).attempts(spans);
        if self.stack.capacity().max(self.rests.capacity()) > MAX_KEPT {
            (self.stack, self.rests) = Default::default();
        }
        outcome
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
