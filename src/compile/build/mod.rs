//! Turns the tree into a program.
//!
//! Each node is given the instruction it starts at and the one it leads to before it is visited,
//! so nodes can wait on a list and nothing is patched afterwards.

mod repeats;

use super::empty_loops;
use super::facts::Facts;
use super::program::{Greed, Groups, Inst, Leaf, Op, Pc, Program};
use crate::memory::{OutOfMemory, TryGrow, try_with_capacity};
use crate::syntax::{Assertion, Comparison, Node, NodeId, Nodes, Tree};

/// Above this many groups, clearing them all in each branch costs more than undoing saves.
const MAX_GROUPS_CLEARED_PER_BRANCH: u32 = 16;

/// Copies of counted repeats may add this many nodes, or as many as the pattern has. Any further
/// repeat is a loop with a counter, which is slower.
const MAX_UNROLLED: usize = 2048;

/// Each backreference looks through these.
const MAX_SURE_GROUPS: usize = 9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// For the backtracker: repeats of one character stay whole, and no slot needs a first value.
    Compact { groups: bool, top_level: bool, unrolls: bool },
    /// One character a step, with no `Run`, `Count`, `Enter` or `Leave`, and no cycle that
    /// consumes nothing.
    Automaton { groups: bool },
    /// The same from right to left, without groups. Lookarounds and atomic groups rule nothing out.
    /// What a lookahead reads is a path that leads out of it, and that no other path leads into.
    Reversed,
}

#[derive(Clone, Copy)]
struct Task {
    node: NodeId,
    entry: Pc,
    next: Pc,
    backward: bool,
    /// Saves are undone on backtracking. Until a loop makes that necessary, each group is passed
    /// at most once, and a path that skips it clears it instead.
    undo: bool,
    is_top_level: bool,
    /// Its groups are wanted. Those of an iteration that another must follow are not.
    records: bool,
    /// Only whether it matches can be seen, not how: it is in a lookaround with no groups.
    any_way: bool,
}

struct Builder<'a> {
    nodes: &'a Nodes,
    facts: &'a Facts,
    compact: bool,
    reversed: bool,
    /// How many more nodes may be copied.
    unrolling: usize,
    program: Program,
    tasks: Vec<Task>,
    /// The first few groups that are in every match and never empty, and where each starts.
    sure_groups: Vec<(u32, Pc)>,
}

#[inline]
pub(crate) fn build(tree: &Tree, facts: &Facts, form: Form) -> Result<Program, OutOfMemory> {
    build_from(&tree.nodes, tree.group_count, facts, form)
}

pub(crate) fn build_from(
    nodes: &Nodes,
    group_count: u32,
    facts: &Facts,
    form: Form,
) -> Result<Program, OutOfMemory> {
    let (compact, groups, backward, is_top_level) = match form {
        Form::Compact { groups, top_level, .. } => (true, groups, false, top_level),
        Form::Automaton { groups } => (false, groups, false, false),
        Form::Reversed => (false, false, true, false),
    };
    let (records, reversed) = (groups || facts.summary.has_backrefs && !backward, backward);
    let len = if compact {
        nodes.all().len() + 2 * group_count as usize
    } else {
        facts.node(nodes.root).size as usize
    };
    let program = Program {
        insts: try_with_capacity(len + 4)?,
        group_slots: if records { 2 * group_count as usize + 2 } else { 2 },
        resets_start: facts.summary.resets_start,
        ..Program::default()
    };
    let unrolling = match form {
        Form::Compact { unrolls: true, .. } => MAX_UNROLLED.max(nodes.all().len()),
        Form::Compact { .. } => 0,
        _ => usize::MAX,
    };
    let tasks = try_with_capacity(32)?;
    let mut builder = Builder {
        nodes,
        facts,
        compact,
        reversed,
        unrolling,
        program,
        tasks,
        sure_groups: Vec::new(),
    };
    let (entry, next) = (builder.reserve()?, builder.reserve()?);
    builder.set(next, Op::Match, next);
    let mut root = Task {
        node: nodes.root,
        entry,
        next,
        backward,
        undo: !compact,
        is_top_level,
        records,
        any_way: false,
    };
    if compact && facts.summary.resets_start {
        root.entry = builder.lead_with(root.entry, Op::Save { slot: 0, undo: false })?;
    }
    if facts.summary.has_early_backrefs {
        builder.start_undoing(&mut root)?;
    }
    builder.visit(root)?;
    while let Some(task) = builder.tasks.pop() {
        builder.visit(task)?;
    }
    if compact || builder.program.registers == 0 {
        return Ok(builder.program);
    }
    empty_loops::settle(&builder.program)
}

impl Builder<'_> {
    #[inline]
    fn reserve(&mut self) -> Result<Pc, OutOfMemory> {
        self.program.insts.try_push(Inst { op: Op::Fail, next: Pc::ENTRY })?;
        Ok(Pc(self.program.insts.len() as u32 - 1))
    }

    #[inline]
    fn set(&mut self, at: Pc, op: Op, next: Pc) {
        self.program.insts[at.index()] = Inst { op, next };
    }

    /// Puts `op` at `at` and returns its successor, still to be filled.
    fn lead_with(&mut self, at: Pc, op: Op) -> Result<Pc, OutOfMemory> {
        let next = self.reserve()?;
        self.set(at, op, next);
        Ok(next)
    }

    /// Adds `op` in front of `next`.
    fn prepend(&mut self, op: Op, next: Pc) -> Result<Pc, OutOfMemory> {
        let at = self.reserve()?;
        self.set(at, op, next);
        Ok(at)
    }

    fn registers(&mut self, count: usize) -> u32 {
        self.program.registers += count;
        (self.program.registers - count) as u32
    }

    fn groups(&self, task: &Task) -> Groups {
        if task.records { self.facts.node(task.node).groups } else { Groups::NONE }
    }

    /// What a path must do if it leaves out some of the task's groups.
    fn clearing(&self, task: &Task) -> Option<Op> {
        let groups = self.groups(task);
        (!task.undo && !groups.is_empty()).then_some(Op::Clear { groups, undo: false })
    }

    fn clear_at_entry(&mut self, task: &Task, entry: Pc) -> Result<Pc, OutOfMemory> {
        self.clearing(task).map_or(Ok(entry), |clear| self.lead_with(entry, clear))
    }

    fn start_undoing(&mut self, task: &mut Task) -> Result<(), OutOfMemory> {
        task.entry = self.clear_at_entry(task, task.entry)?;
        task.undo = true;
        Ok(())
    }

    fn leaf(&self, node: NodeId) -> Option<Leaf> {
        Leaf::of(self.nodes.get(node))
    }

    #[inline]
    fn schedule(&mut self, task: Task) -> Result<(), OutOfMemory> {
        match self.leaf(task.node) {
            Some(leaf) if !task.is_top_level => {
                self.set(task.entry, Op::Take { leaf, backward: task.backward }, task.next);
                Ok(())
            }
            _ => self.tasks.try_push(task),
        }
    }

    fn visit(&mut self, mut task: Task) -> Result<(), OutOfMemory> {
        let node = self.nodes.get(task.node);
        if task.is_top_level
            && !matches!(node, Node::Concat(_) | Node::Group { .. } | Node::Atomic { .. })
        {
            self.program.top_level.try_push((task.node, task.entry))?;
            task.is_top_level = false;
        }
        let Task { entry, next, backward, .. } = task;
        match node {
            Node::Empty => self.set(entry, Op::Jump, next),
            Node::Char(_) | Node::Set(_) => self.schedule(task)?,
            Node::Concat(items) => self.sequence(task, self.nodes.children(items))?,
            Node::Alternate(items) => self.alternation(task, self.nodes.children(items))?,
            Node::Repeat { body, min, max, greedy } => {
                self.repeat(Task { node: body, ..task }, min, max, greedy)?;
            }
            Node::Group { body, index } => self.group(Task { node: body, ..task }, index)?,
            Node::Assert(assertion) => self.set(entry, Op::Assert(assertion), next),
            Node::Look { body, behind, .. } if self.reversed => {
                self.reversed_look(Task { node: body, ..task }, behind)?;
            }
            Node::Atomic { body } if self.reversed => self.schedule(Task { node: body, ..task })?,
            Node::ResetStart if self.reversed => self.set(entry, Op::Jump, next),
            Node::Look { body, behind, negated } => {
                self.look(Task { node: body, backward: behind, ..task }, negated)?;
            }
            Node::Atomic { body } => self.atomic(Task { node: body, ..task })?,
            Node::ResetStart => self.set(entry, Op::Save { slot: 0, undo: true }, next),
            Node::Backref { group, comparison } => {
                let like = self.sure_group(group).filter(|_| comparison == Comparison::Exact);
                self.set(
                    entry,
                    Op::Backref { group, comparison, backward, if_empty: next, like },
                    next,
                );
            }
        }
        Ok(())
    }

    /// Schedules the last item to run first, so that items are visited in running order.
    fn sequence(&mut self, task: Task, items: &[NodeId]) -> Result<(), OutOfMemory> {
        self.set(task.entry, Op::Jump, task.next);
        let mut next = task.next;
        for step in (0..items.len()).rev() {
            let node = items[if task.backward { items.len() - 1 - step } else { step }];
            let entry = if step == 0 { task.entry } else { self.reserve()? };
            self.schedule(Task { node, entry, next, ..task })?;
            next = entry;
        }
        Ok(())
    }

    fn alternation(&mut self, mut task: Task, branches: &[NodeId]) -> Result<(), OutOfMemory> {
        if self.groups(&task).len() > MAX_GROUPS_CLEARED_PER_BRANCH {
            self.start_undoing(&mut task)?;
        }
        let mut rest = task.entry;
        for (index, &node) in branches.iter().enumerate() {
            let mut entry = rest;
            if index + 1 < branches.len() {
                rest = self.reserve()?;
                entry = self.lead_with(entry, Op::Split { other: rest })?;
            }
            let entry = self.clear_at_entry(&task, entry)?;
            self.schedule(Task { node, entry, ..task })?;
        }
        Ok(())
    }

    fn group(&mut self, mut body: Task, index: u32) -> Result<(), OutOfMemory> {
        let is_sure = body.is_top_level && self.facts.node(body.node).min_len > 0;
        if is_sure && self.facts.summary.has_backrefs && self.sure_groups.len() < MAX_SURE_GROUPS {
            self.sure_groups.try_push((index, body.entry))?;
        }
        if body.records {
            let (slot, undo) = (2 * index + u32::from(body.backward), body.undo);
            body.entry = self.lead_with(body.entry, Op::Save { slot, undo })?;
            body.next = self.prepend(Op::Save { slot: slot ^ 1, undo }, body.next)?;
        }
        self.schedule(body)
    }

    /// Where `group` begins, if by now it has matched something on every path.
    fn sure_group(&self, group: u32) -> Option<Pc> {
        let sure = self.sure_groups.iter().find(|sure| sure.0 == group)?;
        (!self.facts.summary.has_early_backrefs).then_some(sure.1)
    }

    fn may_be_empty(&self, node: NodeId) -> bool {
        match self.nodes.get(node) {
            Node::Backref { group, .. } if self.compact => self.sure_group(group).is_none(),
            _ => self.facts.node(node).min_len == 0,
        }
    }

    fn look(&mut self, mut task: Task, negated: bool) -> Result<(), OutOfMemory> {
        if negated {
            self.start_undoing(&mut task)?;
        }
        let (look, body) = (task.entry, self.reserve()?);
        let register = self.registers(if self.compact { 2 } else { 0 });
        self.set(look, Op::Look { body, negated, groups: self.groups(&task), register }, task.next);
        let next = self.prepend(Op::LookMatch { look }, task.next)?;
        self.schedule(Task { entry: body, next, any_way: self.groups(&task).is_empty(), ..task })
    }

    fn reversed_look(&mut self, task: Task, behind: bool) -> Result<(), OutOfMemory> {
        let Task { node, entry, next, .. } = task;
        let body = self.reserve()?;
        self.set(entry, Op::Look { body, negated: false, groups: Groups::NONE, register: 0 }, next);
        match (behind, self.facts.node(node).has_lookahead) {
            (false, _) => return self.schedule(Task { entry: body, ..task }),
            // A lookahead inside begins who knows where, so it may read anything.
            (true, true) => self.set(body, Op::any_text(next), next),
            // A `\b` or `$` at its end reads one character.
            (true, false) => self.set(body, Op::Assert(Assertion::TextEnd), next),
        }
        Ok(())
    }

    fn atomic(&mut self, mut body: Task) -> Result<(), OutOfMemory> {
        if self.facts.node(body.node).is_row() {
            return self.schedule(body);
        }
        if let Node::Repeat { body: item, min, max, greedy: true } = self.nodes.get(body.node)
            && let Some(leaf) = self.run_of(&Task { node: item, ..body })
        {
            if body.is_top_level {
                self.program.top_level.try_push((body.node, body.entry))?;
            }
            self.set(body.entry, Op::Run { leaf, min, max, greed: Greed::Possessive }, body.next);
            return Ok(());
        }
        let register = self.registers(self.compact.into());
        let saves = !self.groups(&body).is_empty() || self.facts.summary.resets_start;
        body.entry = self.lead_with(body.entry, Op::Atomic { register })?;
        body.next = self.prepend(Op::Cut { register, saves }, body.next)?;
        self.schedule(Task { any_way: false, ..body })
    }
}
