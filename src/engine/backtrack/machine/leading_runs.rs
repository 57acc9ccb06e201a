//! Starts that are found together with the end of the pattern's opening run.

use super::runs::STEPS_PER_SCAN;
use super::starts::{attempt, no_more_starts};
use super::thread::{Exit, Scanning, Step, mismatch, operands};
use crate::engine::backtrack::code::{Op, Run};
use crate::engine::backtrack::leading_run::{LeadingRun, Shortcut};
use crate::text::{self, Unit};
use crate::vector::{BLOCK, Reader};

/// Finds the next run of a [`LeadingRun`], and goes on after it.
pub(super) struct FindRun<const AT_BOUNDARY: bool>;

impl<const AT_BOUNDARY: bool> Scanning for FindRun<AT_BOUNDARY> {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>, reader: impl Reader) -> Exit {
        let Some(leading_run) = &step.routine().leading_run else { return mismatch() };
        let text = step.text();
        let Some(mut step) = step.moved_to(leading_run.run) else { return mismatch() };
        operands!(step, Op::Run(ref run));
        let Some((start, end)) = reader.find_run(&leading_run.first, &run.sure, step.at) else {
            return no_more_starts(step);
        };
        let may_be_word = |at: usize| {
            text.get(at)
                .is_some_and(|&unit| leading_run.first.contains(text::signature(unit.into())))
        };
        let before = start.wrapping_sub(1);
        let in_word = AT_BOUNDARY
            && (start == step.at && may_be_word(before)
                || run.undecided && step.is_non_ascii(before));
        step.fuel -= STEPS_PER_SCAN + ((end - start) / BLOCK) as isize;
        if in_word {
            // No later start in the run is at a boundary, and each would scan the rest again.
            step.machine.search.progress.skip_to = end;
            step.machine.reach(end);
        }
        if in_word || step.tree().utf && text::continues_char(text, start) {
            return attempt(step.moved_to_entry(), start);
        }
        (step.machine.search.start, step.at) = (start, start);
        step.mark::<2>();
        if run.undecided && step.is_non_ascii(end) {
            return step.decode_run(end);
        }
        step.machine.search.progress.skip_to = end;
        step.advance_if_long_enough(run, end)
    }
}

/// The same for [`Shortcut::Signatures`]. A run that goes on past its block, or that its signatures
/// do not decide, is left to [`FindRun`].
pub(super) struct FindShortRun<const AT_BOUNDARY: bool>;

impl<const AT_BOUNDARY: bool> Scanning for FindShortRun<AT_BOUNDARY> {
    #[inline(always)]
    fn run<U: Unit>(mut step: Step<U>, reader: impl Reader) -> Exit {
        let Op::Run(run) = (if AT_BOUNDARY { step.next_op() } else { step.op() }) else {
            return mismatch();
        };
        let found = match run.undecided {
            true => reader.find_short_run::<true>(&run.sure, step.at),
            false => reader.find_short_run::<false>(&run.sure, step.at),
        };
        let Some((start, end)) = found else { return no_more_starts(step) };
        let is_member = |&unit: &U| {
            run.sure.contains(text::signature(unit.into())) || unit.into() >= 0x80 && run.undecided
        };
        let in_word = AT_BOUNDARY && step.text().get(start.wrapping_sub(1)).is_some_and(is_member);
        step.at = start;
        let Some(end) = end.filter(|_| !in_word) else {
            let scan_on = step.routine().scan_on;
            return step.call(scan_on);
        };
        go_on_after(if AT_BOUNDARY { step.successor(start) } else { step }, run, start, end)
    }
}

/// The same for a [`Shortcut::Script`]. Any other character outside ASCII is left to [`FindRun`].
pub(super) struct FindRunOfScript;

impl Scanning for FindRunOfScript {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>, reader: impl Reader) -> Exit {
        let routine = step.routine();
        let Some(&LeadingRun { shortcut: Some(Shortcut::Script(stretch)), run, .. }) =
            routine.leading_run.as_deref()
        else {
            return mismatch();
        };
        let Some(step) = step.moved_to(run) else { return mismatch() };
        operands!(step, Op::Run(ref run));
        match reader.find_run_of_script(&run.sure, stretch, step.at) {
            Some((start, end)) => go_on_after(step, run, start, end),
            None => step.call(routine.scan_on),
        }
    }
}

/// The step is at the run's instruction.
#[inline(always)]
fn go_on_after<U: Unit>(mut step: Step<U>, run: &Run, start: usize, end: usize) -> Exit {
    step.at = start;
    step.mark::<2>();
    step.fuel -= STEPS_PER_SCAN;
    (step.machine.search.start, step.machine.search.progress.skip_to) = (start, end);
    step.advance_if_long_enough(run, end)
}
