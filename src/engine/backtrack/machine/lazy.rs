//! Lazy repeats of one character, which skip to the next place at which the rest could match.

use super::runs::STEPS_PER_SCAN;
use super::thread::{Exit, Plain, Scanning, Step, operands};
use crate::engine::backtrack::code::{FollowSet, Op, Run};
use crate::engine::backtrack::stack::Frame;
use crate::text::{self, Unit};
use crate::vector::{BLOCK, Reader};

/// Any lazy run. It is `RESUMED` by [`TakeMore`], and may then take `bound` more characters.
pub(super) struct Lazy<const RESUMED: bool>;

impl<const RESUMED: bool> Scanning for Lazy<RESUMED> {
    #[inline(always)]
    fn run<U: Unit>(mut step: Step<U>, reader: impl Reader) -> Exit {
        operands!(step, Op::Run(ref run));
        let (from, left) = (step.at, if RESUMED { step.machine.scratch.bound } else { run.most() });
        let stop = match run.follow_set.as_deref() {
            None => from,
            Some(FollowSet { follow, passable, .. }) => match follow.offset {
                0 => reader.run_end(passable, from, step.limit(left)),
                _ => reader.run_until(&run.sure, follow, from, step.limit(left)),
            },
        };
        step.fuel -= STEPS_PER_SCAN + ((stop - from) / BLOCK) as isize;
        if step.tree().utf && text::continues_char(step.text(), stop) {
            return step.seldom(move |step| {
                let at = text::char_start(step.text(), stop, true).max(step.at);
                leave_off::<U, RESUMED>(step, at)
            });
        }
        leave_off::<U, RESUMED>(step, stop)
    }
}

/// A run with no upper bound that ends within a block, at a unit that its follow set begins with.
pub(super) struct ShortLazy;

impl Scanning for ShortLazy {
    #[inline(always)]
    fn run<U: Unit>(mut step: Step<U>, reader: impl Reader) -> Exit {
        operands!(step, Op::Run(Run { follow_set: Some(ref follow_set), .. }));
        let count = reader.short_run_len(&follow_set.passable, None, step.at);
        let at = step.text().len().min(step.at + count);
        if !step.has_room() {
            return step.grow_stack();
        }
        step.fuel -= STEPS_PER_SCAN;
        if at == step.at + BLOCK {
            let lazy_on = step.routine().lazy_on;
            (step.at, step.machine.scratch.bound) = (at, usize::MAX);
            return step.call(lazy_on);
        }
        let frame = Frame::TakeMore { pc: step.pc(), at, left: usize::MAX };
        step.advance_replacing(frame, at)
    }
}

/// Ends the run at `at` for now. The step is where it began or was resumed.
#[inline(always)]
fn leave_off<U: Unit, const RESUMED: bool>(step: Step<U>, at: usize) -> Exit {
    operands!(step, Op::Run(ref run));
    let left = if RESUMED { step.machine.scratch.bound } else { run.most() } - (at - step.at);
    let frame = Frame::TakeMore { pc: step.pc(), at, left };
    if RESUMED { step.advance_replacing(frame, at) } else { step.advance_leaving(frame, at) }
}

/// Takes one more character into a run that may take `bound`.
pub(super) struct TakeMore;

impl Plain for TakeMore {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        operands!(step, Op::Run(ref run));
        let at = step.at;
        match step
            .text()
            .get(at)
            .filter(|_| step.machine.scratch.bound > 0)
            .map(|&unit| unit.into())
        {
            Some(unit @ 0..0x80) => {
                go_on(step, run, run.sure.contains(unit as u8).then_some(at + 1))
            }
            Some(_) => step.apart(take_non_ascii),
            None => go_on(step, run, None),
        }
    }
}

#[inline(always)]
fn take_non_ascii<U: Unit>(step: Step<U>) -> Exit {
    operands!(step, Op::Run(ref run));
    let (tree, text, at) = (step.tree(), step.text(), step.at);
    let crossed = if run.undecided {
        step.routine().classes[run.class as usize].cross(tree, text, at, false)
    } else {
        let is_member = run.sure.contains(text::signature(text[at].into()));
        Ok(is_member.then(|| text::next_index(text, at, tree.utf)))
    };
    match crossed {
        Ok(crossed) => go_on(step, run, crossed),
        Err(fault) => step.finish(fault.into()),
    }
}

/// `crossed` is the far side of the character at the step, if the run may take it.
#[inline(always)]
fn go_on<U: Unit>(mut step: Step<U>, run: &Run, crossed: Option<usize>) -> Exit {
    let Some(from) = crossed else {
        step.skip_if_leading(run, step.at);
        return step.fail();
    };
    let lazy_on = step.routine().lazy_on;
    step.at = from;
    step.machine.scratch.bound -= 1;
    step.call(lazy_on)
}
