//! An automaton that shows where subpatterns begin and end.

use std::ops::Index;

use crate::compile::{Groups, Leaf, Pc};
use crate::syntax::{Assertion, Comparison};

#[derive(Clone, Copy, Debug)]
pub(super) enum Op {
    Take(Leaf),
    /// One of [`Graph::runs`], which only a backward walk has.
    Run(u32),
    Assert(Assertion),
    Backref {
        group: u32,
        comparison: Comparison,
    },
    /// Starts the first of these groups, and unsets the others, which lie within it.
    Open(Groups),
    Close(u32),
    /// Starts a subpattern whose length takes part in ranking parses.
    Enter,
    Leave,
    /// Goes to one of a run of [`Graph::branches`]; the earlier wins a tie.
    Branch {
        first: u32,
        count: u32,
    },
    /// Ends a repeat, or goes to `body` for one more iteration; ending wins a tie.
    Again {
        body: Pc,
    },
    /// Starts an iteration that, if it turns out empty, must be the last.
    BeginIteration,
    EndIteration {
        if_empty: Pc,
    },
    Accept,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct State {
    pub op: Op,
    pub next: Pc,
}

/// A counted repeat of one character, whose `min` is not zero.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub pc: Pc,
    pub leaf: Leaf,
    pub min: u32,
    pub max: u32,
}

/// Every edge leads to a lower state, but for the one that closes each unbounded repeat.
#[derive(Default)]
pub(super) struct Graph {
    pub states: Vec<State>,
    pub branches: Vec<Pc>,
    pub runs: Vec<Run>,
    pub entry: Pc,
}

impl Graph {
    pub const ACCEPT: Pc = Pc(0);

    /// The successors of a state are numbered from 0, in the order in which they win ties.
    #[inline]
    pub fn successor(&self, pc: Pc, rank: u32) -> Option<Pc> {
        match (self[pc].op, rank) {
            (Op::Accept, _) => None,
            (Op::Branch { first, count }, _) => {
                (rank < count).then(|| self.branches[(first + rank) as usize])
            }
            (_, 0) => Some(self[pc].next),
            (Op::Again { body: other } | Op::EndIteration { if_empty: other }, 1) => Some(other),
            _ => None,
        }
    }

    pub fn successors(&self, pc: Pc) -> impl Iterator<Item = Pc> {
        (0..).map_while(move |rank| self.successor(pc, rank))
    }

    /// Every state, from the end of the pattern to its start.
    pub fn all(&self) -> impl Iterator<Item = Pc> + use<> {
        (0..self.states.len() as u32).map(Pc)
    }
}

impl Index<Pc> for Graph {
    type Output = State;

    #[inline]
    fn index(&self, pc: Pc) -> &State {
        &self.states[pc.index()]
    }
}
