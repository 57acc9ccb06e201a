//! Making choices and going back on them, with the groups and lookarounds that this involves.

use super::thread::{Exit, Handler, Plain, Step, mismatch, operands};
use super::{lazy, runs, starts, words};
use crate::engine::backtrack::code::{AT_END, Conflict, Op};
use crate::engine::backtrack::stack::Frame;
use crate::engine::input::UNSET;
use crate::syntax::UNBOUNDED;
use crate::text::{self, Unit};

/// A failure is often a mispredicted branch.
const STEPS_PER_FAILURE: isize = 3;

impl<U: Unit> Step<'_, '_, U> {
    #[inline(always)]
    pub(super) fn has_room(&self) -> bool {
        self.machine.scratch.stack.has_room()
    }

    /// Whether there was room for the frame.
    #[inline(always)]
    #[must_use]
    pub(super) fn push(&mut self, frame: Frame) -> bool {
        self.machine.scratch.stack.push(frame)
    }

    /// Goes on with the successor at `at`, leaving `frame` to come back to.
    #[inline(always)]
    pub(super) fn advance_leaving(mut self, frame: Frame, at: usize) -> Exit {
        if self.push(frame) { self.advance(at) } else { self.grow_stack() }
    }

    #[inline(always)]
    fn signature(&self) -> Option<u8> {
        self.text().get(self.at).map(|&unit| text::signature(unit.into()))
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
    step.machine.reach(step.at);
    let scratch = &mut step.machine.scratch;
    match scratch.stack.pop() {
        Some(Frame::Retry { pc, at }) => {
            step.at = at;
            step.jump(pc)
        }
        Some(Frame::GiveBack { pc, at, floor }) => {
            (step.at, scratch.bound) = (at, floor);
            step.moved_to(pc).map_or_else(mismatch, |step| step.apart(runs::give_back_nearby))
        }
        Some(Frame::TakeMore { pc, at, left }) => {
            (step.at, scratch.bound) = (at, left);
            let take_more = Handler::plain::<lazy::TakeMore, 0>();
            step.moved_to(pc).map_or_else(mismatch, |step| step.pay_and_call(take_more))
        }
        Some(Frame::NextWord { pc, at, from }) => {
            (step.at, scratch.bound) = (at, from);
            let next_word = Handler::plain::<words::Words<true>, 0>();
            step.moved_to(pc).map_or_else(mismatch, |step| step.pay_and_call(next_word))
        }
        Some(Frame::Restore { slot, value }) => step.apart(move |step| {
            step.machine.scratch.restore(slot, value);
            step.fail()
        }),
        None => mismatch(),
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

pub(super) struct Guarded<const CONFLICTS: bool>;

impl<const CONFLICTS: bool> Plain for Guarded<CONFLICTS> {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        operands!(step, Op::Guarded { ref guard, .. });
        let at = step.at;
        if !guard.admits(step.signature()) {
            return step.take_other();
        }
        if CONFLICTS { step.apart(advance_leaving_other) } else { step.advance(at) }
    }
}

#[inline(always)]
fn advance_leaving_other<U: Unit>(step: Step<U>) -> Exit {
    operands!(step, Op::Guarded { other, ref conflict, .. });
    let at = step.at;
    let is_open = match conflict {
        Conflict::If(guard) => guard.admits(step.signature()),
        Conflict::Perhaps => true,
        Conflict::Never => false,
    };
    if is_open {
        step.advance_leaving(Frame::Retry { pc: other, at }, at)
    } else {
        step.advance(at)
    }
}

/// A guard without a conflict, which does the work of the one unit that it admits.
pub(super) struct UnitOrOther;

impl Plain for UnitOrOther {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        let &Op::Unit(unit) = step.next_op() else { return mismatch() };
        let at = step.at;
        if step.text().get(at).is_none_or(|&found| found.into() != unit) {
            return step.take_other();
        }
        let mut step = step.successor(at);
        step.mark::<2>();
        step.advance(at + 1)
    }
}

pub(super) struct Switch;

impl Plain for Switch {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        operands!(step, Op::Switch(ref targets));
        let target = targets[step.signature().map_or(AT_END, usize::from)];
        step.jump(target)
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
        slots.parts(groups.slots()).into_iter().for_each(|part| part.fill(UNSET));
        step.fuel -= groups.len() as isize / 4;
        step.advance(at)
    }
}

pub(super) struct ClearWithUndo;

impl Plain for ClearWithUndo {
    #[inline(always)]
    fn run<U: Unit>(mut step: Step<U>) -> Exit {
        operands!(step, Op::ClearWithUndo(groups));
        let at = step.at;
        if step.machine.scratch.clear_with_undo(groups.slots()).is_err() {
            return step.finish(Exit::OutOfMemory);
        }
        step.fuel -= 1 + groups.len() as isize / 2;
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

pub(super) struct Count;

impl Plain for Count {
    #[inline(always)]
    fn run<U: Unit>(mut step: Step<U>) -> Exit {
        operands!(step, Op::Count { slot, from, below, begins });
        let (value, at) = (step.machine.scratch.slots[slot as usize], step.at);
        let count = value.wrapping_sub(UNSET);
        if count < from as usize || below != UNBOUNDED && count >= below as usize {
            return step.fail();
        }
        if begins {
            if !step.push(Frame::Restore { slot, value }) {
                return step.grow_stack();
            }
            step.machine.scratch.slots[slot as usize] = value.wrapping_add(1);
        }
        step.advance(at)
    }
}

pub(super) struct Look;

impl Plain for Look {
    #[inline(always)]
    fn run<U: Unit>(mut step: Step<U>) -> Exit {
        operands!(step, Op::Look { slot, otherwise });
        let (scratch, at) = (&mut step.machine.scratch, step.at);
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
        step.machine.reach(step.at);
        let scratch = &mut step.machine.scratch;
        let (at, depth) = (scratch.slots[slot as usize], scratch.slots[slot as usize + 1]);
        match (keeps_groups, negated) {
            (false, _) => scratch.stack.truncate(depth),
            (true, false) => scratch.commit(depth),
            (true, true) => scratch.unwind(depth),
        }
        step.advance_if(!negated, at)
    }
}

pub(super) struct Atomic;

impl Plain for Atomic {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        operands!(step, Op::Atomic { slot });
        let (scratch, at) = (&mut step.machine.scratch, step.at);
        scratch.slots[slot as usize] = scratch.stack.len();
        step.advance(at)
    }
}

pub(super) struct Cut<const SAVES: bool>;

impl<const SAVES: bool> Plain for Cut<SAVES> {
    #[inline(always)]
    fn run<U: Unit>(mut step: Step<U>) -> Exit {
        operands!(step, Op::Cut { slot, .. });
        let (scratch, at) = (&mut step.machine.scratch, step.at);
        let depth = scratch.slots[slot as usize];
        if SAVES && scratch.stack.len() > depth {
            scratch.commit(depth);
            // The frames that stay are looked at again by each group around this one.
            step.fuel -= (scratch.stack.len() - depth) as isize / 4;
        } else {
            scratch.stack.truncate(depth);
        }
        step.advance(at)
    }
}
