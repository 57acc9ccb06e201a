//! Making choices and going back on them, with the groups and lookarounds that this involves.

use super::thread::{Exit, Plain, Step, mismatch, operands};
use super::{runs, starts};
use crate::engine::backtrack::code::{AT_END, Op};
use crate::engine::backtrack::scratch::Frame;
use crate::engine::input::UNSET;
use crate::memory::TryGrow;
use crate::text::{self, Unit};

/// A failure is often a mispredicted branch.
const STEPS_PER_FAILURE: isize = 3;

impl<U: Unit> Step<'_, '_, U> {
    /// Whether there was room for the frame.
    #[inline(always)]
    #[must_use]
    pub(super) fn push(&mut self, frame: Frame) -> bool {
        let stack = &mut self.machine.scratch.stack;
        let has_room = stack.len() != stack.capacity();
        if has_room {
            stack.push(frame);
        }
        has_room
    }

    /// Goes on with the successor at `at`, leaving `frame` to come back to.
    #[inline(always)]
    pub(super) fn advance_leaving(mut self, frame: Frame, at: usize) -> Exit {
        if self.push(frame) { self.advance(at) } else { self.grow_stack() }
    }

    #[inline(always)]
    fn signature(&self) -> usize {
        self.machine.text.get(self.at).map_or(AT_END, |&unit| text::signature(unit.into()).into())
    }
}

#[inline(always)]
pub(super) fn backtrack<U: Unit>(mut step: Step<U>) -> Exit {
    step.fuel -= STEPS_PER_FAILURE;
    if step.machine.scratch.stack.is_empty() {
        starts::next_start(step)
    } else {
        step.apart(resume_latest_choice)
    }
}

#[inline(always)]
fn resume_latest_choice<U: Unit>(mut step: Step<U>) -> Exit {
    let routine = step.machine.routine;
    loop {
        let Some(frame) = step.machine.scratch.stack.pop() else {
            return step.apart(starts::next_start);
        };
        step.machine.furthest = step.machine.furthest.max(step.at);
        match frame {
            Frame::Retry { pc, at } => {
                step.at = at;
                return step.jump(pc);
            }
            Frame::Restore { slot, value } => {
                step.machine.scratch.slots[slot as usize] = value;
            }
            Frame::GiveBack { pc, at, floor } => {
                (step.at, step.machine.bound) = (at, floor);
                return step.moved_to(pc).apart(runs::give_back_nearby);
            }
            Frame::TakeMore { pc, at, left } => {
                (step.at, step.machine.bound) = (at, left);
                return step.moved_to(pc).pay_and_call(routine.take_more);
            }
        }
    }
}

pub(super) struct Fail;

impl Plain for Fail {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        step.fail()
    }
}

pub(super) struct Fork;

impl Plain for Fork {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        operands!(step, Op::Fork { other });
        let at = step.at;
        step.advance_leaving(Frame::Retry { pc: other, at }, at)
    }
}

pub(super) struct Guarded<const RIVALS: bool>;

impl<const RIVALS: bool> Plain for Guarded<RIVALS> {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        operands!(step, Op::Guarded { other, rival, ref guard });
        let (signature, at) = (step.signature(), step.at);
        if !guard.admits(signature) {
            return step.jump(other);
        }
        let guards = &step.machine.routine.tables.guards;
        let rival = rival.and_then(|index| guards.get(usize::from(index)));
        if RIVALS && rival.is_some_and(|rival| rival.admits(signature)) {
            return step.advance_leaving(Frame::Retry { pc: other, at }, at);
        }
        step.advance(at)
    }
}

pub(super) struct Switch;

impl Plain for Switch {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        operands!(step, Op::Switch { table });
        let table = step.machine.routine.tables.switches.get(table as usize);
        match table.and_then(|table| table.targets.get(usize::from(table.ways[step.signature()]))) {
            Some(&target) => step.jump(target),
            None => mismatch(),
        }
    }
}

pub(super) struct Save;

impl Plain for Save {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        operands!(step, Op::Save { slot });
        let at = step.at;
        step.machine.scratch.slots[slot as usize] = at;
        step.advance(at)
    }
}

/// Sets a slot in a way that backtracking undoes.
pub(super) struct Write;

impl Plain for Write {
    #[inline(always)]
    fn run<U: Unit>(mut step: Step<U>) -> Exit {
        let (slot, value, at) = match *step.op() {
            Op::SaveWithUndo { slot } => (slot, step.at, step.at),
            Op::Unset { slot } => (slot, UNSET, step.at),
            _ => return mismatch(),
        };
        if !step.push(Frame::Restore { slot, value: step.machine.scratch.slots[slot as usize] }) {
            return step.grow_stack();
        }
        step.machine.scratch.slots[slot as usize] = value;
        step.advance(at)
    }
}

/// Clears from `SOME` to twice as many groups among the near slots, as two stretches that overlap.
pub(super) struct ClearFew<const SOME: usize>;

impl<const SOME: usize> Plain for ClearFew<SOME> {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        operands!(step, Op::Clear(groups));
        let (pairs, at) = (step.machine.scratch.slots.near.as_chunks_mut().0, step.at);
        for first in [groups.first as usize, groups.end as usize - SOME] {
            let Some(stretch) = pairs.get_mut(first..first.wrapping_add(SOME)) else {
                return mismatch();
            };
            stretch.fill([UNSET; 2]);
        }
        step.advance(at)
    }
}

pub(super) struct Clear;

impl Plain for Clear {
    #[inline(always)]
    fn run<U: Unit>(mut step: Step<U>) -> Exit {
        operands!(step, Op::Clear(groups));
        let (slots, at) = (&mut step.machine.scratch.slots, step.at);
        match slots.near.get_mut(groups.slots()) {
            Some(near) => near.fill(UNSET),
            None => groups.slots().for_each(|slot| slots[slot] = UNSET),
        }
        step.fuel -= groups.len() as isize / 4;
        step.advance(at)
    }
}

pub(super) struct ClearWithUndo;

impl Plain for ClearWithUndo {
    #[inline(always)]
    fn run<U: Unit>(mut step: Step<U>) -> Exit {
        operands!(step, Op::ClearWithUndo(groups));
        let (scratch, at) = (&mut *step.machine.scratch, step.at);
        for slot in groups.slots() {
            let value = std::mem::replace(&mut scratch.slots[slot], UNSET);
            if value != UNSET
                && scratch.stack.try_push(Frame::Restore { slot: slot as u32, value }).is_err()
            {
                return step.finish(Exit::OutOfMemory);
            }
        }
        step.fuel -= groups.len() as isize;
        step.advance(at)
    }
}

pub(super) struct Progress;

impl Plain for Progress {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        operands!(step, Op::Progress { slot });
        let (began, at) = (step.machine.scratch.slots[slot as usize], step.at);
        step.advance_if(began != at, at)
    }
}

pub(super) struct Look;

impl Plain for Look {
    #[inline(always)]
    fn run<U: Unit>(mut step: Step<U>) -> Exit {
        operands!(step, Op::Look { slot, otherwise });
        let (scratch, at) = (&mut *step.machine.scratch, step.at);
        scratch.slots[slot as usize] = at;
        scratch.slots[slot as usize + 1] = scratch.stack.len();
        if otherwise.is_some_and(|pc| !step.push(Frame::Retry { pc, at })) {
            return step.grow_stack();
        }
        step.advance(at)
    }
}

pub(super) struct LookMatch;

impl Plain for LookMatch {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        operands!(step, Op::LookMatch { negated, keeps_groups, slot });
        step.machine.furthest = step.machine.furthest.max(step.at);
        let scratch = &mut *step.machine.scratch;
        let (at, depth) = (scratch.slots[slot as usize], scratch.slots[slot as usize + 1]);
        match (keeps_groups, negated) {
            (false, _) => scratch.stack.truncate(depth),
            (true, false) => scratch.commit(depth),
            (true, true) => scratch.unwind(depth),
        }
        step.advance_if(!negated, at)
    }
}
