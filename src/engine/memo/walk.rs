//! One depth-first walk of the automaton, on an explicit stack.

use super::automaton::{Memo, NOT_MEMOIZED};
use super::scratch::{Frame, Scratch, pending, pending_body};
use super::table::Known;
use crate::compile::{Inst, Leaf, Op, Pc, Program};
use crate::engine::context;
use crate::engine::input::{Flags, Input, UNSET};
use crate::error::Fault;
use crate::limits::Meter;
use crate::memory::TryGrow;
use crate::syntax::{Assertion, Comparison, Tree};
use crate::text::{self, Unit};

/// The quota is checked once in this many steps.
const STEPS_BETWEEN_CHECKS: u64 = 256;

/// When a search should stop and leave the text to another engine.
#[derive(Clone, Copy)]
pub(crate) struct Quota {
    pub steps: u64,
    pub bytes: usize,
}

impl Quota {
    pub const NONE: Self = Self { steps: u64::MAX, bytes: usize::MAX };
}

/// Why a walk ended before it had an answer.
pub(super) enum Stop {
    Quota,
    NeedAfter,
    NeedBefore,
    Fault(Fault),
}

impl<E: Into<Fault>> From<E> for Stop {
    fn from(error: E) -> Self {
        Self::Fault(error.into())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    Match,
    /// Get past the lookaround at which the walk starts.
    PassLook,
    /// Reach the end of the lookaround in whose body the walk starts.
    FillLook,
    /// Leave the atomic group in which the walk starts. The walk goes on through those around it
    /// and fails after the last, so that what it records serves the questions about them too.
    ReachCut,
}

/// With its scratch, all that a walk needs to go on where it ran out of text.
#[derive(Clone, Copy)]
pub(super) struct Pause {
    place: (Pc, usize),
    steps: u64,
    tainted: usize,
}

enum Step {
    Go(Pc, usize),
    Fail,
    Done(usize),
}

pub(super) struct Walk<'a, U> {
    pub memo: &'a Memo,
    pub scratch: &'a mut Scratch,
    pub tree: &'a Tree,
    nfa: &'a Program,
    /// Its start is that of the current attempt.
    pub input: Input<'a, U>,
    quota: Quota,
    meter: &'a Meter,
    goal: Goal,
    steps: u64,
    next_check: u64,
    /// The instruction and the position at which it has stopped.
    place: (Pc, usize),
    /// Frames below this index led to a backreference, so their fate depends on the groups.
    tainted: usize,
    /// Some path failed only because the text ended.
    pub wanted_more: bool,
}

impl<'a, U: Unit> Walk<'a, U> {
    pub fn new(
        tree: &'a Tree,
        memo: &'a Memo,
        scratch: &'a mut Scratch,
        input: Input<'a, U>,
        quota: Quota,
        meter: &'a Meter,
    ) -> Self {
        let (steps, next_check, place, tainted, wanted_more) = Default::default();
        let (nfa, goal) = (&memo.nfa, Goal::Match);
        Self {
            memo,
            scratch,
            tree,
            nfa,
            input,
            quota,
            meter,
            goal,
            steps,
            next_check,
            place,
            tainted,
            wanted_more,
        }
    }

    /// Where the first path to the goal ends, or the longest if the flags ask for it.
    pub fn run(&mut self, goal: Goal, entry: Pc, at: usize) -> Result<Option<usize>, Stop> {
        self.scratch.stack.clear();
        self.scratch.looks.clear();
        (self.goal, self.tainted) = (goal, 0);
        self.run_from(Step::Go(entry, at))
    }

    pub fn pause(&self) -> Pause {
        Pause { place: self.place, steps: self.steps, tainted: self.tainted }
    }

    /// Only towards [`Goal::Match`]. It has forgotten the ends that it found before.
    pub fn go_on(
        &mut self,
        Pause { place: (pc, at), steps, tainted }: Pause,
    ) -> Result<Option<usize>, Stop> {
        (self.place, self.steps, self.tainted) = ((pc, at), steps, tainted);
        let step = self.execute(pc, at)?;
        self.run_from(step)
    }

    #[inline(never)]
    fn run_from(&mut self, mut step: Step) -> Result<Option<usize>, Stop> {
        let mut longest = None;
        loop {
            step = match step {
                Step::Go(pc, at) => self.enter(pc, at)?,
                Step::Done(end) if !self.input.flags.any(Flags::LONGEST) => return Ok(Some(end)),
                Step::Done(end) => {
                    longest = longest.max(Some(end));
                    Step::Fail
                }
                Step::Fail => match self.scratch.stack.pop() {
                    Some(frame) => self.resume(frame)?,
                    None => return Ok(longest),
                },
            };
        }
    }

    pub fn fill_lookaround_groups(&mut self) -> Result<(), Stop> {
        self.spend(self.scratch.slots.len() / 8)?;
        for slot in (2..self.scratch.slots.len()).step_by(2) {
            while let Some(body) = pending_body(self.scratch.slots[slot + 1]) {
                let at = self.scratch.slots[slot];
                self.scratch.slots[slot..slot + 2].fill(UNSET);
                self.run(Goal::FillLook, body, at)?;
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn spend(&mut self, count: usize) -> Result<(), Stop> {
        self.steps += count as u64;
        self.meter.spend(count)?;
        if self.steps >= self.next_check { self.check(0) } else { Ok(()) }
    }

    #[inline(never)]
    fn check(&mut self, growth: usize) -> Result<(), Stop> {
        self.next_check = self.steps + STEPS_BETWEEN_CHECKS;
        let bytes = self.scratch.bytes_in_use().saturating_add(growth);
        if self.steps > self.quota.steps || bytes > self.quota.bytes {
            return Err(Stop::Quota);
        }
        Ok(self.meter.allow(bytes)?)
    }

    /// Makes the table reach a state's entry. A wide table may grow by far more than a step's
    /// worth.
    #[inline(always)]
    fn make_room(&mut self, column: u32, at: usize) -> Result<(), Stop> {
        let (column, table) = (column + self.memo.cut_digits, &self.scratch.table);
        let Some(growth) = table.growth_to(column, at) else { return Ok(()) };
        self.steps += Meter::steps_for(growth) as u64;
        self.check(growth)?;
        self.meter.spend(Meter::steps_for(growth))?;
        Ok(self.scratch.table.grow_to(column, at)?)
    }

    /// Stops unless the character at `at` is wholly inside the window.
    #[inline(always)]
    fn look_ahead_from(&self, at: usize) -> Result<(), Stop> {
        if self.input.is_open_at(at, self.tree.utf) { Err(Stop::NeedAfter) } else { Ok(()) }
    }

    #[inline(always)]
    fn look_back_from(&self, at: usize) -> Result<(), Stop> {
        if self.input.flags.any(Flags::MORE_BEFORE) && at < text::longest_char::<U>(self.tree.utf) {
            return Err(Stop::NeedBefore);
        }
        Ok(())
    }

    /// Fails, noting whether more text could have changed that.
    #[inline(always)]
    fn fail_reading(&mut self, at: usize) -> Step {
        if self.input.flags.any(Flags::PARTIAL) {
            self.wanted_more |= text::is_cut_short(&self.input.text[at..], self.tree.utf);
        }
        Step::Fail
    }

    #[inline(always)]
    fn enter(&mut self, pc: Pc, at: usize) -> Result<Step, Stop> {
        self.spend(1)?;
        let column = self.memo.columns[pc.index()];
        if column != NOT_MEMOIZED {
            let outermost = self.scratch.looks.is_empty();
            match self.scratch.table.get(column, at) {
                Known::Fails => return Ok(Step::Fail),
                Known::FailsPastCut => {
                    return self.fail_past(self.scratch.table.cuts(
                        column,
                        self.memo.cut_digits,
                        at,
                    ));
                }
                Known::Succeeds if !outermost => return self.finish_look(),
                Known::Succeeds => {}
                // Success here ends the search, so any second visit is to a state that failed.
                _ if outermost && self.goal == Goal::Match && self.memo.fails_alike(pc) => {
                    self.make_room(column, at)?;
                    self.scratch.table.set(column, at, Known::Fails);
                }
                Known::Nothing => {
                    self.make_room(column, at)?;
                    self.scratch.stack.try_push(Frame::Visit { column, at })?;
                }
            }
        }
        self.execute(pc, at).inspect_err(|_| self.place = (pc, at))
    }

    #[inline(always)]
    fn execute(&mut self, pc: Pc, at: usize) -> Result<Step, Stop> {
        let Inst { op, next } = self.nfa[pc];
        match op {
            Op::Take { leaf, backward: false } => return self.take(leaf, next, at),
            Op::Take { leaf, backward: true } => return self.take_back(leaf, next, at),
            Op::Split { other } => self.scratch.stack.try_push(Frame::Retry { pc: other, at })?,
            Op::Save { slot, .. } => self.write(slot as usize, at)?,
            Op::Clear { groups, .. } => {
                self.spend(groups.len() as usize / 2)?;
                groups.slots().try_for_each(|slot| self.write(slot, UNSET))?;
            }
            Op::Assert(assertion) => return self.assert(assertion, next, at),
            Op::Look { body, .. } => {
                self.scratch.looks.try_push(self.scratch.stack.len())?;
                self.scratch.stack.try_push(Frame::Look { look: pc, at })?;
                return Ok(Step::Go(body, at));
            }
            Op::LookMatch { .. } if self.scratch.looks.is_empty() => return Ok(Step::Done(at)),
            Op::LookMatch { .. } => return self.finish_look(),
            Op::Atomic { .. } => self.scratch.stack.try_push(Frame::Atomic)?,
            Op::Cut { .. } => {
                self.scratch.stack.try_push(Frame::Cut)?;
                let is_last = self.scratch.looks.is_empty() && !self.memo.is_in_atomic_group(next);
                if self.goal == Goal::ReachCut && is_last {
                    return Ok(Step::Fail);
                }
            }
            Op::Backref { group, comparison, backward, if_empty, .. } => {
                return Ok(match self.repeat_group(group, comparison, backward, at)? {
                    Some(end) => Step::Go(if end == at { if_empty } else { next }, end),
                    None => Step::Fail,
                });
            }
            Op::Jump => {}
            Op::Fail => return Ok(Step::Fail),
            Op::Match => {
                if self.input.flags.any(Flags::WHOLE) {
                    self.look_ahead_from(at)?;
                }
                let accepted = self.input.accepts(self.input.start, at);
                return Ok(if accepted { Step::Done(at) } else { Step::Fail });
            }
            Op::Run { .. } | Op::Enter { .. } | Op::Leave { .. } | Op::Count { .. } => {
                unreachable!("not part of an automaton")
            }
        }
        Ok(Step::Go(next, at))
    }

    #[inline(always)]
    fn take(&mut self, leaf: Leaf, next: Pc, at: usize) -> Result<Step, Stop> {
        self.look_ahead_from(at)?;
        if at < self.input.text.len() {
            let (ch, len) = text::char_at(self.input.text, at, self.tree.utf);
            if leaf.admits(self.tree, ch)? {
                return Ok(Step::Go(next, at + len));
            }
        }
        Ok(self.fail_reading(at))
    }

    fn take_back(&mut self, leaf: Leaf, next: Pc, at: usize) -> Result<Step, Stop> {
        self.look_back_from(at)?;
        if at == 0 {
            return Ok(Step::Fail);
        }
        let (ch, len) = text::char_before(self.input.text, at, self.tree.utf);
        Ok(if leaf.admits(self.tree, ch)? { Step::Go(next, at - len) } else { Step::Fail })
    }

    fn assert(&mut self, assertion: Assertion, next: Pc, at: usize) -> Result<Step, Stop> {
        self.look_back_from(at)?;
        if context::looks_ahead(assertion) {
            self.look_ahead_from(at)?;
        }
        Ok(match (context::holds(self.tree, &self.input, assertion, at)?, assertion) {
            (true, _) => Step::Go(next, at),
            (false, Assertion::WordBoundary { .. } | Assertion::LineEnd) => self.fail_reading(at),
            (false, _) => Step::Fail,
        })
    }

    fn repeat_group(
        &mut self,
        group: u32,
        comparison: Comparison,
        backward: bool,
        at: usize,
    ) -> Result<Option<usize>, Stop> {
        self.tainted = self.scratch.stack.len();
        let text = self.input.text;
        let Some(captured) = context::captured(text, &self.scratch.slots, group) else {
            return Ok(self.tree.unset_is_empty.then_some(at));
        };
        let found = context::repetition(self.tree, text, captured, at, comparison, backward)?;
        self.spend(found.cost(at))?;
        if backward {
            self.look_back_from(found.stop)?;
        } else {
            found.last_read(at).map_or(Ok(()), |last| self.look_ahead_from(last))?;
            if !found.matched {
                self.fail_reading(found.stop);
            }
        }
        Ok(found.matched.then_some(found.stop))
    }

    #[inline(always)]
    fn write(&mut self, slot: usize, value: usize) -> Result<(), Stop> {
        let old = std::mem::replace(&mut self.scratch.slots[slot], value);
        if old != value {
            self.scratch.stack.try_push(Frame::Restore { slot: slot as u32, value: old })?;
        }
        Ok(())
    }

    #[inline(always)]
    fn resume(&mut self, frame: Frame) -> Result<Step, Stop> {
        let tainted = self.popped_is_tainted();
        match frame {
            Frame::Retry { pc, at } => return Ok(Step::Go(pc, at)),
            Frame::Restore { slot, value } => self.scratch.slots[slot as usize] = value,
            Frame::Visit { .. } if tainted => {}
            Frame::Visit { column, at } => self.scratch.table.set(column, at, Known::Fails),
            Frame::Look { look, at } => {
                self.scratch.looks.pop();
                if matches!(self.nfa[look].op, Op::Look { negated: true, .. }) {
                    return Ok(self.pass_look(look, at));
                }
            }
            Frame::Atomic => {}
            Frame::Cut => return self.fail_past(1),
        }
        Ok(Step::Fail)
    }

    #[inline(always)]
    fn popped_is_tainted(&mut self) -> bool {
        let depth = self.scratch.stack.len();
        let tainted = depth < self.tainted;
        self.tainted = self.tainted.min(depth);
        tainted
    }

    /// Fails out of the innermost `cuts` atomic groups, without trying their other choices.
    #[inline(never)]
    fn fail_past(&mut self, mut cuts: u32) -> Result<Step, Stop> {
        while cuts > 0 {
            // Only a walk that began inside a group can run out of frames.
            let Some(frame) = self.scratch.stack.pop() else { return Ok(Step::Done(0)) };
            let tainted = self.popped_is_tainted();
            match frame {
                Frame::Atomic => cuts -= 1,
                Frame::Cut => cuts += 1,
                Frame::Restore { slot, value } => self.scratch.slots[slot as usize] = value,
                Frame::Visit { column, at } if !tainted => {
                    self.scratch.table.set_cuts(column, self.memo.cut_digits, at, cuts);
                }
                Frame::Visit { .. } | Frame::Retry { .. } | Frame::Look { .. } => {}
            }
        }
        Ok(Step::Fail)
    }

    fn pass_look(&self, look: Pc, at: usize) -> Step {
        if self.goal == Goal::PassLook && self.scratch.looks.is_empty() {
            return Step::Done(at);
        }
        Step::Go(self.nfa[look].next, at)
    }

    /// The body of the innermost lookaround has matched, and is never backtracked into.
    fn finish_look(&mut self) -> Result<Step, Stop> {
        let base = self.scratch.looks.pop().expect("a lookaround is under way");
        let Frame::Look { look, at } = self.scratch.stack[base] else { unreachable!("its frame") };
        let Op::Look { body, negated, groups, .. } = self.nfa[look].op else {
            unreachable!("its state")
        };
        let sets_groups = !negated && !groups.is_empty();
        if sets_groups && self.memo.summary.has_backrefs {
            self.spend((self.scratch.stack.len() - base) / 4)?;
            self.keep_only_restores(base);
            return Ok(self.pass_look(look, at));
        }
        for depth in (base + 1..self.scratch.stack.len()).rev() {
            match self.scratch.stack[depth] {
                Frame::Restore { slot, value } => self.scratch.slots[slot as usize] = value,
                Frame::Visit { column, at } if depth >= self.tainted => {
                    self.scratch.table.set(column, at, Known::Succeeds);
                }
                _ => {}
            }
        }
        self.scratch.stack.truncate(base);
        self.tainted = self.tainted.min(base);
        if sets_groups {
            groups
                .slots()
                .zip(pending(body, at))
                .try_for_each(|(slot, value)| self.write(slot, value))?;
        }
        Ok(if negated { Step::Fail } else { self.pass_look(look, at) })
    }

    /// Keeps the groups that the body set, since a backreference may need them at once.
    fn keep_only_restores(&mut self, base: usize) {
        let stack = &mut self.scratch.stack;
        stack.extract_if(base.., |frame| !matches!(frame, Frame::Restore { .. })).for_each(drop);
        self.tainted = self.tainted.min(base);
    }
}
