//! Turns the tree into a [`Graph`], from right to left.

use std::collections::HashMap;

use foldhash::fast::RandomState;

use super::graph::{Graph, Op, Run, State};
use crate::compile::{Facts, Leaf, Pc};
use crate::memory::{OutOfMemory, TryGrow};
use crate::syntax::{Children, Node, NodeId, Nodes, UNBOUNDED};

/// Which way the graph will be walked. Each gets the shape that keeps the fewest states alive.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

#[derive(Clone, Copy)]
struct Repeat {
    body: NodeId,
    min: u32,
    /// How many times the body is written out. An unbounded repeat loops on the last.
    copies: u32,
    unbounded: bool,
    exit: Pc,
    /// The one choice is which copy to start at, in place of a choice to stop after each.
    counts_from_end: bool,
}

#[derive(Clone, Copy)]
enum Task {
    Node(NodeId),
    Emit(Op),
    /// Continues from this state.
    Resume(Pc),
    /// Sets the current state aside as a branch.
    Keep,
    /// Chooses among this many branches, last set aside first.
    Branch(u32),
    /// Writes out the copy with this number, counting from 1.
    Copy(Repeat, u32),
    /// Leads into that copy; the state is the one that follows it.
    LeadIn(Repeat, u32, Pc),
}

struct Builder<'a> {
    nodes: &'a Nodes,
    facts: &'a Facts,
    direction: Direction,
    /// Its entry is the start of what has been built so far.
    graph: Graph,
    tasks: Vec<Task>,
    kept: Vec<Pc>,
    /// Lets alternatives share their endings, so that a list of words becomes a trie.
    takes: HashMap<(Leaf, Pc), Pc, RandomState>,
}

pub(super) fn build(
    nodes: &Nodes,
    facts: &Facts,
    direction: Direction,
) -> Result<Graph, OutOfMemory> {
    let (graph, tasks, kept, takes) = Default::default();
    let mut builder = Builder { nodes, facts, direction, graph, tasks, kept, takes };
    builder.emit(Op::Accept)?;
    builder.visit(nodes.root)?;
    while let Some(task) = builder.tasks.pop() {
        builder.run(task)?;
    }
    Ok(builder.graph)
}

impl Builder<'_> {
    fn run(&mut self, task: Task) -> Result<(), OutOfMemory> {
        match task {
            Task::Node(node) => self.visit(node),
            Task::Emit(op) => self.emit(op),
            Task::Resume(pc) => {
                self.graph.entry = pc;
                Ok(())
            }
            Task::Keep => self.kept.try_push(self.graph.entry),
            Task::Branch(count) => self.branch(count),
            Task::Copy(repeat, number) => self.copy(repeat, number),
            Task::LeadIn(repeat, number, after) => self.lead_in(repeat, number, after),
        }
    }

    fn emit(&mut self, op: Op) -> Result<(), OutOfMemory> {
        self.graph.states.try_push(State { op, next: self.graph.entry })?;
        self.graph.entry = Pc(self.graph.states.len() as u32 - 1);
        Ok(())
    }

    fn has_groups(&self, node: NodeId) -> bool {
        !self.facts.node(node).groups.is_empty()
    }

    fn visit(&mut self, node: NodeId) -> Result<(), OutOfMemory> {
        match self.nodes.get(node) {
            Node::Empty => Ok(()),
            Node::Char(ch) => self.take(Leaf::Char(ch)),
            Node::Set(set) => self.take(Leaf::Set(set)),
            Node::Assert(assertion) => self.emit(Op::Assert(assertion)),
            Node::Backref { group, comparison } => self.emit(Op::Backref { group, comparison }),
            Node::Concat(items) => self.sequence(items),
            Node::Alternate(items) => self.alternation(items),
            Node::Repeat { body, min, max, .. } => self.repeat(body, min, max),
            Node::Group { body, index } => {
                self.emit(Op::Close(index))?;
                let open = Op::Open(self.facts.node(node).groups);
                self.tasks.try_extend(&[Task::Emit(open), Task::Node(body)])
            }
            Node::Look { .. } | Node::Atomic { .. } | Node::ResetStart => {
                unreachable!("in no POSIX grammar")
            }
        }
    }

    fn take(&mut self, leaf: Leaf) -> Result<(), OutOfMemory> {
        if self.direction == Direction::Backward {
            self.takes.try_reserve(1)?;
            let fresh = Pc(self.graph.states.len() as u32);
            let shared = *self.takes.entry((leaf, self.graph.entry)).or_insert(fresh);
            if shared != fresh {
                return self.run(Task::Resume(shared));
            }
        }
        self.emit(Op::Take(leaf))
    }

    /// Schedules a subpattern. If `ranked`, its end bears on some group and is not its parent's.
    fn subpattern(&mut self, node: NodeId, ranked: bool) -> Result<(), OutOfMemory> {
        if ranked && self.facts.node(node).fixed_len().is_none() {
            self.tasks.try_extend(&[Task::Emit(Op::Enter), Task::Node(node), Task::Emit(Op::Leave)])
        } else {
            self.tasks.try_push(Task::Node(node))
        }
    }

    fn sequence(&mut self, items: Children) -> Result<(), OutOfMemory> {
        let items = self.nodes.children(items);
        let last_with_groups = items.iter().rposition(|&item| self.has_groups(item));
        let ranked = last_with_groups.map_or(0, |last| (last + 1).min(items.len() - 1));
        items
            .iter()
            .enumerate()
            .try_for_each(|(index, &item)| self.subpattern(item, index < ranked))
    }

    fn alternation(&mut self, items: Children) -> Result<(), OutOfMemory> {
        let (items, exit) = (self.nodes.children(items), self.graph.entry);
        self.tasks.try_push(Task::Branch(items.len() as u32))?;
        items.iter().try_for_each(|&item| {
            self.tasks.try_extend(&[Task::Keep, Task::Node(item), Task::Resume(exit)])
        })
    }

    fn branch(&mut self, count: u32) -> Result<(), OutOfMemory> {
        let first = self.graph.branches.len() as u32;
        self.graph.branches.try_reserve(count as usize)?;
        self.graph.branches.extend(self.kept.drain(self.kept.len() - count as usize..).rev());
        self.emit(Op::Branch { first, count })
    }

    fn repeat(&mut self, body: NodeId, min: u32, max: u32) -> Result<(), OutOfMemory> {
        if max == 0 {
            return Ok(());
        }
        let unbounded = max == UNBOUNDED;
        let copies = if unbounded { min.max(1) } else { max };
        if self.direction == Direction::Backward && copies > 1 {
            match self.nodes.get(body) {
                Node::Char(ch) => return self.counted_run(Leaf::Char(ch), min, max),
                Node::Set(set) => return self.counted_run(Leaf::Set(set), min, max),
                _ => {}
            }
        }
        // Choosing the count first is sound only where the repeat's end settles its groups.
        let settled = !self.has_groups(body) || self.facts.node(body).fixed_len() > Some(0);
        let counts_from_end =
            self.direction == Direction::Backward && settled && !unbounded && min < max;
        let exit = self.graph.entry;
        if counts_from_end {
            self.tasks.try_push(Task::Branch(max - min + 1))?;
            if min == 0 {
                self.kept.try_push(exit)?;
            }
        }
        self.copy(Repeat { body, min, copies, unbounded, exit, counts_from_end }, copies)
    }

    fn counted_run(&mut self, leaf: Leaf, min: u32, max: u32) -> Result<(), OutOfMemory> {
        let exit = self.graph.entry;
        self.emit(Op::Run(self.graph.runs.len() as u32))?;
        self.graph.runs.try_push(Run { pc: self.graph.entry, leaf, min: min.max(1), max })?;
        if min == 0 { self.make_optional(exit) } else { Ok(()) }
    }

    /// Entering wins a tie: "a null string shall be considered to be longer than no match at all".
    fn make_optional(&mut self, exit: Pc) -> Result<(), OutOfMemory> {
        self.kept.try_extend(&[exit, self.graph.entry])?;
        self.branch(2)
    }

    fn copy(&mut self, repeat: Repeat, number: u32) -> Result<(), OutOfMemory> {
        if repeat.unbounded && number == repeat.copies {
            self.emit(Op::Again { body: repeat.exit })?;
        }
        self.tasks.try_push(Task::LeadIn(repeat, number, self.graph.entry))?;
        let is_last = !repeat.unbounded && number == repeat.copies;
        // Walking backwards, the ranking alone weeds out needless empty iterations.
        if self.direction == Direction::Forward
            && self.facts.node(repeat.body).min_len == 0
            && number >= repeat.min
            && !is_last
        {
            self.emit(Op::EndIteration { if_empty: repeat.exit })?;
            self.tasks.try_push(Task::Emit(Op::BeginIteration))?;
        }
        self.subpattern(repeat.body, !is_last && self.has_groups(repeat.body))
    }

    fn lead_in(&mut self, repeat: Repeat, number: u32, after: Pc) -> Result<(), OutOfMemory> {
        let body = self.graph.entry;
        if repeat.unbounded && number == repeat.copies {
            self.graph.states[after.index()].op = Op::Again { body };
        }
        if number > 1 {
            self.tasks.try_push(Task::Copy(repeat, number - 1))?;
        }
        if repeat.counts_from_end {
            let iterations = repeat.copies - number + 1;
            if iterations >= repeat.min { self.kept.try_push(body) } else { Ok(()) }
        } else if number <= repeat.min {
            Ok(())
        } else if number == 1 {
            self.make_optional(repeat.exit)
        } else {
            self.graph.entry = repeat.exit;
            self.emit(Op::Again { body })
        }
    }
}
