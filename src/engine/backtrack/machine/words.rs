//! Choices among the words of a large list.

use super::thread::{Exit, Plain, Step, operands};
use crate::engine::backtrack::code::Op;
use crate::engine::backtrack::stack::Frame;
use crate::text::Unit;

/// Hashing takes about as long as this many plain instructions.
const STEPS_PER_LOOK_UP: isize = 2;

/// If it is `RESUMED`, the words before the number in `bound` have been tried.
pub(super) struct Words<const RESUMED: bool>;

impl<const RESUMED: bool> Plain for Words<RESUMED> {
    #[inline(always)]
    fn run<U: Unit>(mut step: Step<U>) -> Exit {
        operands!(step, Op::Words(ref list));
        let (pc, at, mut work) = (step.pc(), step.at, 0);
        let from = if RESUMED { step.machine.scratch.bound } else { 0 };
        let found = list.find(step.text().get(at..).unwrap_or_default(), from, &mut work);
        step.fuel -= STEPS_PER_LOOK_UP + work as isize / 8;
        let Some(number) = found else { return step.fail() };
        // A frame has just made room for the resumed kind.
        if !step.push(Frame::NextWord { pc, at, from: number + 1 }) {
            return step.grow_stack();
        }
        step.at += list.word(number).len();
        step.jump(list.exits[number])
    }
}
