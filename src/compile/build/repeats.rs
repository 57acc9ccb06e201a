//! A repeat becomes one instruction, copies of its body, or a loop.

use super::{Builder, Task};
use crate::compile::program::{Greed, Groups, Leaf, Op, Pc};
use crate::memory::OutOfMemory;
use crate::syntax::{Node, UNBOUNDED};

impl Builder<'_> {
    /// The character of a repeat's body, if the repeat can be one instruction.
    pub(super) fn run_of(&self, body: &Task) -> Option<Leaf> {
        self.leaf(body.node).filter(|_| self.compact && !body.backward)
    }

    pub(super) fn repeat(
        &mut self,
        mut body: Task,
        min: u32,
        max: u32,
        greedy: bool,
    ) -> Result<(), OutOfMemory> {
        if let Some(leaf) = self.run_of(&body) {
            return self.run(body, leaf, min, max, greedy);
        }
        if max == 0 {
            self.set(body.entry, self.clearing(&body).unwrap_or(Op::Jump), body.next);
            return Ok(());
        }
        let copies = if max == UNBOUNDED { min.max(1) } else { max } as usize;
        let nodes = (self.facts.node(body.node).size as usize).min(self.nodes.all().len());
        match self.unrolling.checked_sub((copies - 1).saturating_mul(nodes)) {
            Some(left) => self.unrolling = left,
            None => return self.counted_loop(body, min, max, greedy),
        }
        // Where only the last of some fixed copies records its groups, nothing needs undoing.
        let has_backrefs = self.facts.summary.has_backrefs;
        let overwrites = max > 1 && (min < max || has_backrefs);
        if overwrites {
            self.start_undoing(&mut body)?;
        }
        let exit = body.next;
        let unrolled = if max == UNBOUNDED { min.saturating_sub(1) } else { min };
        for copy in 1..=unrolled {
            let next = if copy == max { exit } else { self.reserve()? };
            let records = body.records && (copy == min || has_backrefs);
            self.iteration(Task { next, records, ..body }, overwrites)?;
            body.entry = next;
        }
        if min == max {
            return Ok(());
        }
        let register = self.may_be_empty(body.node).then(|| self.registers(1));
        if max == UNBOUNDED {
            return self.endless_loop(body, min > 0, greedy, register);
        }
        let skip = self.clearing(&body).map_or(Ok(exit), |clear| self.prepend(clear, exit))?;
        for copy in min + 1..=max {
            let entry = self.reserve()?;
            let after = if copy == max { exit } else { self.reserve()? };
            let (again, next) = self.guard_iteration(entry, after, register)?;
            self.choose(body.entry, again, skip, greedy);
            self.iteration(Task { entry, next, ..body }, max > 1)?;
            body.entry = after;
        }
        Ok(())
    }

    /// One copy of the body serves every iteration.
    fn counted_loop(
        &mut self,
        mut body: Task,
        min: u32,
        max: u32,
        greedy: bool,
    ) -> Result<(), OutOfMemory> {
        self.start_undoing(&mut body)?;
        let register = self.registers(1);
        let count = |from, below, begins| Op::Count { register, from, below, begins };
        let (entry, choice) = (self.reserve()?, self.reserve()?);
        let exit = self.prepend(count(min, UNBOUNDED, false), body.next)?;
        let (first, next) = if self.may_be_empty(body.node) {
            let progress = self.registers(1);
            let required =
                self.prepend(Op::Enter { register: progress, optional: false }, entry)?;
            let required = self.prepend(count(0, min, true), required)?;
            let (optional, next) = self.guard_iteration(entry, choice, Some(progress))?;
            let (optional, other) =
                (self.prepend(count(min, max, true), optional)?, self.reserve()?);
            self.choose(other, optional, exit, greedy);
            self.set(choice, Op::Split { other }, required);
            (required, next)
        } else {
            let again = self.prepend(count(0, max, true), entry)?;
            self.choose(choice, again, exit, greedy);
            (again, choice)
        };
        self.set(
            body.entry,
            Op::Enter { register, optional: false },
            if min > 0 { first } else { choice },
        );
        self.iteration(Task { entry, next, ..body }, true)
    }

    fn run(
        &mut self,
        mut task: Task,
        leaf: Leaf,
        mut min: u32,
        mut max: u32,
        greedy: bool,
    ) -> Result<(), OutOfMemory> {
        // `(?=.*x)` need not go to the end of the line and back.
        let greedy = greedy && !(task.any_way && min == 0 && max == UNBOUNDED) || min == max;
        if !greedy && min > 0 {
            task.entry =
                self.lead_with(task.entry, Op::Run { leaf, min, max: min, greed: Greed::Greedy })?;
            (min, max) = (0, if max == UNBOUNDED { max } else { max - min });
        }
        let greed = if greedy { Greed::Greedy } else { Greed::Lazy };
        self.set(task.entry, Op::Run { leaf, min, max, greed }, task.next);
        Ok(())
    }

    /// `x*`, or `x+` with one copy of `x` serving the first iteration and the rest.
    fn endless_loop(
        &mut self,
        body: Task,
        at_least_once: bool,
        greedy: bool,
        register: Option<u32>,
    ) -> Result<(), OutOfMemory> {
        let (choice, entry) = match (at_least_once, register) {
            (false, _) => (body.entry, self.reserve()?),
            (true, None) => (self.reserve()?, body.entry),
            (true, Some(register)) => {
                let first = Op::Enter { register, optional: false };
                (self.reserve()?, self.lead_with(body.entry, first)?)
            }
        };
        let (again, next) = self.guard_iteration(entry, choice, register)?;
        self.choose(choice, again, body.next, greedy);
        self.iteration(Task { entry, next, ..body }, true)
    }

    /// Surrounds an optional iteration with the check that it consumes something.
    fn guard_iteration(
        &mut self,
        entry: Pc,
        next: Pc,
        register: Option<u32>,
    ) -> Result<(Pc, Pc), OutOfMemory> {
        let Some(register) = register else { return Ok((entry, next)) };
        let enter = self.prepend(Op::Enter { register, optional: true }, entry)?;
        Ok((enter, self.prepend(Op::Leave { register }, next)?))
    }

    fn choose(&mut self, at: Pc, again: Pc, exit: Pc, greedy: bool) {
        let (first, other) = if greedy { (again, exit) } else { (exit, again) };
        self.set(at, Op::Split { other }, first);
    }

    /// Each iteration clears its groups (RepeatMatcher step 4). Of those that it is sure to
    /// overwrite, only a backreference could tell.
    fn iteration(&mut self, mut body: Task, repeats: bool) -> Result<(), OutOfMemory> {
        let mut groups = self.groups(&body);
        match self.nodes.get(body.node) {
            _ if self.facts.summary.has_backrefs => {}
            _ if !self.facts.node(body.node).may_skip_groups => groups = Groups::NONE,
            Node::Group { index, .. } => groups.first = index + 1,
            _ => {}
        }
        if repeats && !groups.is_empty() {
            body.entry = self.lead_with(body.entry, Op::Clear { groups, undo: true })?;
        }
        self.schedule(body)
    }
}
