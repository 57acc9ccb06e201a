//! POSIX's groups for a known match, in one backward pass over it.
//!
//! At each position, every state that can still reach the end of the match gets its best rest.
//! Time is linear in the match, and memory depends on the pattern alone. Inside a run the rests
//! come out as they went in, and so they would again: the pass skips to the run's other end.

use std::mem;

use super::agenda::Agenda;
use super::build::{Direction, build};
use super::graph::{Graph, Op};
use super::rest::{Rest, Rests};
use super::window::Window;
use crate::charset::ByteSet;
use crate::compile::{Facts, Leaf, Pc};
use crate::engine::{Input, Span, context};
use crate::error::Fault;
use crate::limits::Meter;
use crate::memory::{OutOfMemory, TryGrow, try_filled};
use crate::sync::{Spare, spare};
use crate::syntax::{Assertion, Nodes, Tree};
use crate::text::{self, Unit};

/// An edge, seen from the state that it leads to.
#[derive(Clone, Copy, Default)]
struct Edge {
    source: Pc,
    /// Its place among the successors of `source`.
    rank: u32,
}

/// The best rest so far among a state's successors.
#[derive(Clone, Copy)]
struct Cell {
    /// The round, one for each position, in which it was found.
    round: u64,
    rest: Rest,
    rank: u32,
}

struct Position<'a, U> {
    tree: &'a Tree,
    input: &'a Input<'a, U>,
    at: usize,
    /// The character before it, unless the match starts here.
    previous: Option<u32>,
    /// The characters that would have had the same effect so far.
    alike: std::cell::Cell<ByteSet>,
}

impl<'a, U> Position<'a, U> {
    fn new(tree: &'a Tree, input: &'a Input<U>, at: usize, previous: Option<u32>) -> Self {
        let alike = if tree.utf { ByteSet::ASCII } else { ByteSet::FULL };
        Self { tree, input, at, previous, alike: alike.into() }
    }

    #[inline]
    fn follows(&self, leaf: Leaf) -> Result<bool, Fault> {
        let follows = self.previous.map_or(Ok(false), |ch| leaf.admits(self.tree, ch))?;
        let members = match leaf {
            Leaf::Char(ch) => u8::try_from(ch).map_or(ByteSet::EMPTY, ByteSet::of),
            Leaf::Set(set) => self.tree.set(set).low,
        };
        self.alike.set(self.alike.get() & if follows { members } else { !members });
        Ok(follows)
    }
}

pub(crate) struct Submatcher {
    graph: Graph,
    edges: Vec<Edge>,
    /// Where the edges into each state begin in `edges`, and then where the last ones end.
    edge_starts: Vec<u32>,
}

#[derive(Default)]
struct Scratch {
    cells: Vec<Cell>,
    round: u64,
    /// States whose cell is yet to be passed back. Taking the lowest first visits a state after
    /// all its successors, and again only when a repeat's next iteration changes the answer.
    agenda: Agenda,
    /// The rests of the states that take the character at this position, and at the one before.
    arrived: Vec<(Pc, Rest)>,
    arriving: Vec<(Pc, Rest)>,
    /// One for each of the graph's runs, and those that are not empty.
    windows: Vec<Window>,
    open_windows: Vec<u32>,
    rests: Rests,
    /// The best rest of the graph's entry in this round.
    parse: Option<Rest>,
}

// A long list of words needs a cell for each state, which is too much to make for each match.
spare!(Scratch, 8 << 20, |scratch| {
    scratch.cells.capacity() * size_of::<Cell>()
        + scratch.rests.allocated_bytes()
        + scratch.windows.iter().map(Window::allocated_bytes).sum::<usize>()
});

impl Submatcher {
    /// `nodes` are the pattern as it was written, and have no backreferences.
    pub fn new(nodes: &Nodes, facts: &Facts) -> Result<Self, OutOfMemory> {
        let graph = build(nodes, facts, Direction::Backward)?;
        let (edges, edge_starts) = incoming_edges(&graph)?;
        Ok(Self { graph, edges, edge_starts })
    }

    /// Writes as many spans as fit, of a match that is known to run from the search's start to
    /// `end`.
    pub fn fill<U: Unit>(
        &self,
        tree: &Tree,
        input: &Input<U>,
        end: usize,
        meter: &Meter,
        spans: &mut [Span],
    ) -> Result<(), Fault> {
        let (Self { graph, edges, edge_starts }, scratch) = (self, &mut *Scratch::borrow());
        scratch.prepare(graph, meter)?;
        let mut pass = Pass { graph, edges, edge_starts, scratch, meter };
        let (start, mut at) = (input.start, end);
        while at > start {
            let (ch, len) = text::char_before(&input.text[start..], at - start, tree.utf);
            let position = Position::new(tree, input, at, Some(ch));
            pass.settle(&position)?;
            let has_windows = !pass.scratch.open_windows.is_empty();
            pass.slide_windows(&position)?;
            at -= len;
            if !has_windows && pass.scratch.arriving == pass.scratch.arrived {
                let alike = position.alike.get();
                let is_alike =
                    |&&unit: &&U| u8::try_from(unit.into()).is_ok_and(|byte| alike.contains(byte));
                let run = input.text[start..at].iter().rev().take_while(is_alike).count();
                meter.spend(run / 4)?;
                at -= run;
            }
            pass.collect_if_crowded()?;
        }
        pass.settle(&Position::new(tree, input, at, None))?;
        // Only traits that contradict themselves can leave a known match without a parse.
        scratch.rests.write(scratch.parse.ok_or(Fault::Traits)?, start, spans);
        Ok(())
    }
}

impl Scratch {
    /// The cells of earlier matches are of earlier rounds, and so need no clearing.
    fn prepare(&mut self, graph: &Graph, meter: &Meter) -> Result<(), Fault> {
        let (states, runs) = (graph.states.len(), graph.runs.len());
        if states > self.cells.len() {
            meter.set_aside(states * size_of::<Cell>())?;
            self.cells.try_resize(states, Cell { round: 0, rest: Rest::NOTHING, rank: 0 })?;
        }
        self.rests.clear();
        self.agenda.prepare(states)?;
        self.open_windows.drain(..).for_each(|run| self.windows[run as usize].clear());
        self.windows.try_resize(runs.max(self.windows.len()), Window::default())?;
        self.arriving.clear();
        Ok(self.arriving.try_push((Graph::ACCEPT, Rest::NOTHING))?)
    }
}

struct Pass<'a> {
    graph: &'a Graph,
    edges: &'a [Edge],
    edge_starts: &'a [u32],
    scratch: &'a mut Scratch,
    meter: &'a Meter,
}

impl Pass<'_> {
    /// Finds the best rest of every state at one position.
    fn settle<U: Unit>(&mut self, position: &Position<U>) -> Result<(), Fault> {
        (self.scratch.round, self.scratch.parse) = (self.scratch.round + 1, None);
        mem::swap(&mut self.scratch.arrived, &mut self.scratch.arriving);
        self.scratch.arriving.clear();
        for index in 0..self.scratch.arrived.len() {
            let (pc, rest) = self.scratch.arrived[index];
            self.pass_back(position, pc, rest)?;
        }
        while let Some(pc) = self.scratch.agenda.pop() {
            self.pass_back(position, pc, self.scratch.cells[pc.index()].rest)?;
        }
        self.meter.spend(self.scratch.rests.compared.take())
    }

    /// Takes a rest back through `pc`, and on to the states that lead there. A stretch without
    /// choices needs neither the agenda nor the cells.
    #[inline(always)]
    fn pass_back<U: Unit>(
        &mut self,
        position: &Position<U>,
        pc: Pc,
        mut rest: Rest,
    ) -> Result<(), Fault> {
        let mut stretch = Some(pc);
        while let Some(pc) = stretch.take() {
            let op = self.graph[pc].op;
            if let Op::Assert(assertion) = op {
                if !matches!(assertion, Assertion::TextStart | Assertion::TextEnd) {
                    position.alike.set(ByteSet::EMPTY);
                }
                if !context::holds(position.tree, position.input, assertion, position.at)? {
                    break;
                }
            }
            rest = self.scratch.rests.prepend(op, position.at, rest)?;
            if pc == self.graph.entry {
                self.scratch.parse = Some(rest);
            }
            for index in self.edge_starts[pc.index()]..self.edge_starts[pc.index() + 1] {
                self.meter.spend(1)?;
                let edge = self.edges[index as usize];
                match self.graph[edge.source].op {
                    Op::Take(leaf) if !position.follows(leaf)? => {}
                    Op::Take(_) => self.scratch.arriving.try_push((edge.source, rest))?,
                    Op::Run(run) => self.add_to_window(run, rest)?,
                    Op::Branch { .. } | Op::Again { .. } => {
                        self.offer(edge, rest, edge.source <= pc)
                    }
                    _ if stretch.is_none() => stretch = Some(edge.source),
                    _ => self.offer(edge, rest, false),
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn offer(&mut self, edge: Edge, rest: Rest, closes_loop: bool) {
        let cell = &mut self.scratch.cells[edge.source.index()];
        // A second offer along one edge improves on the first, unless it came round a loop.
        if cell.round != self.scratch.round
            || edge.rank == cell.rank && !closes_loop
            || self.scratch.rests.compare(rest, cell.rest).then(cell.rank.cmp(&edge.rank)).is_gt()
        {
            *cell = Cell { round: self.scratch.round, rest, rank: edge.rank };
            self.scratch.agenda.insert(edge.source);
        }
    }

    fn add_to_window(&mut self, run: u32, rest: Rest) -> Result<(), OutOfMemory> {
        let window = &mut self.scratch.windows[run as usize];
        if window.is_empty() {
            self.scratch.open_windows.try_push(run)?;
        }
        window.add(self.scratch.round, rest)
    }

    /// Takes the counted repeats over the character before `position`.
    fn slide_windows<U>(&mut self, position: &Position<U>) -> Result<(), Fault> {
        for index in (0..self.scratch.open_windows.len()).rev() {
            self.meter.spend(1)?;
            let number = self.scratch.open_windows[index] as usize;
            let (run, window) = (self.graph.runs[number], &mut self.scratch.windows[number]);
            if !position.follows(run.leaf)? {
                window.clear();
            } else if let Some(rest) =
                window.slide(run, self.scratch.round + 1, &self.scratch.rests)?
            {
                self.scratch.arriving.try_push((run.pc, rest))?;
            }
            if window.is_empty() {
                self.scratch.open_windows.swap_remove(index);
            }
        }
        Ok(())
    }

    fn collect_if_crowded(&mut self) -> Result<(), Fault> {
        let Scratch { arriving, windows, rests, .. } = self.scratch;
        let windows = &mut windows[..self.graph.runs.len()];
        // Each rest that waits in a window has a link of its own, as large.
        self.meter.allow(2 * rests.bytes())?;
        if !rests.is_crowded(windows.len()) {
            return Ok(());
        }
        Ok(rests.collect(|visit| {
            let threads = arriving.iter_mut().map(|(_, rest)| rest);
            threads.chain(windows.iter_mut().flat_map(Window::rests)).for_each(visit);
        })?)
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
