//! POSIX's groups for a known match, in one backward pass over it.
//!
//! At each position, every state that can still reach the end of the match holds its best rest.
//! Time is linear in the match, and memory depends on the pattern alone.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;
use std::mem;

use super::build::{Direction, build};
use super::graph::{Graph, Op};
use super::rest::{Rest, Rests};
use crate::compile::{Facts, Pc};
use crate::engine::{Input, Span, context, steps};
use crate::error::Fault;
use crate::memory::{OutOfMemory, TryGrow, try_filled};
use crate::syntax::Tree;
use crate::text::{self, Unit};

/// An edge, seen from the state that it leads to.
#[derive(Clone, Copy, Default)]
struct Edge {
    source: Pc,
    /// Its place among the successors of `source`.
    rank: u32,
}

/// The best rest found so far for a state's successors.
#[derive(Clone, Copy)]
struct Cell {
    /// The round, one for each position, in which it was found.
    round: u64,
    rest: Rest,
    rank: u32,
    queued: bool,
}

pub(crate) struct Submatcher {
    graph: Graph,
    edges: Vec<Edge>,
    /// Where the edges into each state begin in `edges`, and then where the last ones end.
    edge_starts: Vec<u32>,
    cells: Vec<Cell>,
    round: u64,
    /// States whose rest is yet to be passed on. Taking the lowest first visits a state after all
    /// its successors, and again only when a repeat's next iteration changes the answer.
    queue: BinaryHeap<Reverse<Pc>>,
    /// The rests of the states that take the character at this position, and at the one before.
    arrived: Vec<(Pc, Rest)>,
    arriving: Vec<(Pc, Rest)>,
    rests: Rests,
}

impl Submatcher {
    /// The tree must have no backreferences.
    pub fn new(tree: &Tree) -> Result<Self, OutOfMemory> {
        let graph = build(tree, &Facts::of(tree)?, Direction::Backward)?;
        let (edges, edge_starts) = incoming_edges(&graph)?;
        let unvisited = Cell { round: 0, rest: Rest::NOTHING, rank: 0, queued: false };
        let cells = try_filled(graph.states.len(), unvisited)?;
        let mut queue = BinaryHeap::new();
        queue.try_reserve_exact(cells.len())?;
        let (arrived, arriving, rests) = Default::default();
        Ok(Self { graph, edges, edge_starts, cells, round: 0, queue, arrived, arriving, rests })
    }

    /// Writes as many spans as fit, of a match that is known to run from `start` to `end`.
    pub fn fill<U: Unit>(
        &mut self,
        tree: &Tree,
        input: &Input<U>,
        start: usize,
        end: usize,
        spans: &mut [Span],
    ) -> Result<(), Fault> {
        self.rests.clear();
        self.arriving.clear();
        self.arriving.try_push((Graph::ACCEPT, Rest::NOTHING))?;
        let mut at = end;
        while at > start {
            let (ch, len) = text::char_before(&input.text[start..], at - start, tree.utf);
            self.settle(tree, input, at, Some(ch))?;
            at -= len;
            if self.rests.is_crowded(self.arriving.len()) {
                let threads = &mut self.arriving;
                self.rests.collect(|visit| threads.iter_mut().for_each(|(_, rest)| visit(rest)))?;
            }
        }
        let parse = self.settle(tree, input, start, None)?;
        // Only traits that contradict themselves can leave a known match without a parse.
        self.rests.write(parse.ok_or(Fault::Traits)?, start, spans);
        Ok(())
    }

    /// Finds the best rest of every state at `at`, and returns that of the entry. States that take
    /// `previous`, the character before `at`, are left in `arriving`.
    fn settle<U: Unit>(
        &mut self,
        tree: &Tree,
        input: &Input<U>,
        at: usize,
        previous: Option<u32>,
    ) -> Result<Option<Rest>, Fault> {
        self.round += 1;
        self.queue.clear();
        mem::swap(&mut self.arrived, &mut self.arriving);
        self.arriving.clear();
        for index in 0..self.arrived.len() {
            let (pc, rest) = self.arrived[index];
            self.offer(Edge { source: pc, rank: 0 }, rest, false);
        }
        let mut parse = None;
        while let Some(Reverse(mut pc)) = self.queue.pop() {
            self.cells[pc.index()].queued = false;
            let mut rest = self.cells[pc.index()].rest;
            // A stretch without choices needs neither the queue nor the cells.
            loop {
                let op = self.graph[pc].op;
                if let Op::Assert(assertion) = op
                    && !context::holds(tree, input, assertion, at)?
                {
                    break;
                }
                rest = self.rests.prepend(op, at, rest)?;
                if pc == self.graph.entry {
                    parse = Some(rest);
                }
                let Some(source) = self.pass_back(tree, pc, rest, previous)? else { break };
                pc = source;
            }
        }
        Ok(parse)
    }

    /// Offers the rest of `pc` to the states that lead there, but for one that has no other
    /// successor, which it returns for the caller to go on with.
    #[inline]
    fn pass_back(
        &mut self,
        tree: &Tree,
        pc: Pc,
        rest: Rest,
        previous: Option<u32>,
    ) -> Result<Option<Pc>, Fault> {
        let mut follow = None;
        for index in self.edge_starts[pc.index()]..self.edge_starts[pc.index() + 1] {
            steps::count(1);
            let edge = self.edges[index as usize];
            match self.graph[edge.source].op {
                Op::Take(leaf) => {
                    if previous.map_or(Ok(false), |ch| leaf.admits(tree, ch))? {
                        self.arriving.try_push((edge.source, rest))?;
                    }
                }
                Op::Branch { .. } | Op::Again { .. } => self.offer(edge, rest, edge.source <= pc),
                _ if follow.is_none() => follow = Some(edge.source),
                _ => self.offer(edge, rest, false),
            }
        }
        Ok(follow)
    }

    #[inline]
    fn offer(&mut self, edge: Edge, rest: Rest, closes_loop: bool) {
        let cell = &mut self.cells[edge.source.index()];
        let visited = cell.round == self.round;
        // A second offer along one edge improves on the first, unless it came round a loop.
        if visited && (edge.rank != cell.rank || closes_loop) {
            let order = self.rests.compare(rest, cell.rest).then(cell.rank.cmp(&edge.rank));
            if order != Ordering::Greater {
                return;
            }
        }
        if !(visited && cell.queued) {
            self.queue.push(Reverse(edge.source));
        }
        *cell = Cell { round: self.round, rest, rank: edge.rank, queued: true };
    }
}

/// Every edge, sorted by the state that it leads to, and where each state's edges begin.
fn incoming_edges(graph: &Graph) -> Result<(Vec<Edge>, Vec<u32>), OutOfMemory> {
    let mut starts = try_filled(graph.states.len() + 1, 0)?;
    graph.all().flat_map(|pc| graph.successors(pc)).for_each(|target| starts[target.index()] += 1);
    let mut total = 0;
    for count in &mut starts {
        total += *count;
        *count = total;
    }
    let mut edges = try_filled(total as usize, Edge::default())?;
    for source in graph.all() {
        for (rank, target) in (0..).zip(graph.successors(source)) {
            starts[target.index()] -= 1;
            edges[starts[target.index()] as usize] = Edge { source, rank };
        }
    }
    Ok((edges, starts))
}
