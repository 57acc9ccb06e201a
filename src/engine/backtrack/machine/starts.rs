//! Where attempts begin, and how they end.

use super::runs::STEPS_PER_SCAN;
use super::thread::{Exit, Handler, Plain, Scanning, Step, mismatch, operands};
use crate::compile::Pc;
use crate::engine::backtrack::code::Op;
use crate::engine::prefilter::Prefilter;
use crate::text::{self, Unit};
use crate::vector::{BLOCK, Reader, Shape};

#[inline(always)]
fn attempt<U: Unit>(mut step: Step<U>, start: usize) -> Exit {
    (step.machine.start, step.at) = (start, start);
    step.jump(Pc::ENTRY)
}

/// The attempt has failed, and left nothing on the stack.
#[inline(always)]
pub(super) fn next_start<U: Unit>(mut step: Step<U>) -> Exit {
    let machine = &mut *step.machine;
    machine.wasted = machine.granted - step.fuel as i64;
    let routine = machine.routine;
    if machine.input.is_anchored() || routine.anchored || machine.start >= machine.text.len() {
        return step.finish(Exit::NoMatch);
    }
    let from = machine.skip_to.max(machine.start + 1);
    let Some(prefilter) = routine.prefilter.as_ref().filter(|_| from >= machine.open_below) else {
        let handler =
            if from < machine.open_below { Handler::entry(&routine.insts) } else { routine.scan };
        (machine.start, step.at) = (from, from);
        return step.moved_to(Pc::ENTRY).pay_and_call(handler);
    };
    let passed = from + prefilter.distance - prefilter.looks_back - machine.hits.base;
    machine.hits.mask &= (!0u64 << passed.min(BLOCK)) as u32;
    step.at = from;
    if step.machine.hits.mask == 0 { step.call(routine.scan) } else { follow_hit(step, prefilter) }
}

/// Goes on with the first of the hits. The step is at the first start that is not ruled out.
#[inline(always)]
fn follow_hit<U: Unit>(step: Step<U>, prefilter: &Prefilter) -> Exit {
    let hits = step.machine.hits;
    let anchor = hits.base + hits.mask.trailing_zeros() as usize + prefilter.looks_back;
    if prefilter.distance_varies() {
        let walk_back = step.machine.routine.walk_back;
        step.machine.bound = anchor;
        return step.call(walk_back);
    }
    attempt(step, anchor - prefilter.distance)
}

/// For patterns such as `\.txt$`, which can only match near the end.
pub(super) struct SkipToTail;

impl Plain for SkipToTail {
    #[inline(always)]
    fn run<U: Unit>(mut step: Step<U>) -> Exit {
        let routine = step.machine.routine;
        step.at = step.at.max(step.machine.text.len().saturating_sub(routine.tail_len));
        step.machine.start = step.at;
        step.call(routine.scan)
    }
}

pub(super) struct Scan<const SHAPE: Shape>;

impl<const SHAPE: Shape> Scanning for Scan<SHAPE> {
    #[inline(always)]
    fn run<U: Unit>(mut step: Step<U>, reader: impl Reader) -> Exit {
        let (Some(prefilter), from) = (&step.machine.routine.prefilter, step.at) else {
            return mismatch();
        };
        // There is no unit before the text for the scanner to test.
        let Some(scan_from) = (from + prefilter.distance).checked_sub(prefilter.looks_back) else {
            return attempt(step, from);
        };
        let hits = reader.scan::<SHAPE>(&prefilter.scanner, scan_from);
        if hits.mask == 0 {
            return no_more_starts(step);
        }
        step.machine.hits = hits;
        step.fuel -= STEPS_PER_SCAN;
        follow_hit(step, prefilter)
    }
}

#[inline(always)]
fn no_more_starts<U: Unit>(mut step: Step<U>) -> Exit {
    step.at = step.machine.text.len();
    step.finish(Exit::NoMatch)
}

/// Finds the next run of a [`Sweep`](crate::engine::backtrack::sweep::Sweep), and goes on after it.
pub(super) struct SweepRuns<const AT_BOUNDARY: bool>;

impl<const AT_BOUNDARY: bool> Scanning for SweepRuns<AT_BOUNDARY> {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>, reader: impl Reader) -> Exit {
        let Some(sweep) = &step.machine.routine.sweep else { return mismatch() };
        let (text, mut step) = (step.machine.text, step.moved_to(sweep.run));
        operands!(step, (Op::Possessive(ref run) | Op::MostlyPossessive { ref run, .. }));
        let Some((start, end)) = reader.find_run(&sweep.first, &run.sure, step.at) else {
            return no_more_starts(step);
        };
        let may_be_word = |at: usize| {
            text.get(at).is_some_and(|&unit| sweep.first.contains(text::signature(unit.into())))
        };
        let before = start.wrapping_sub(1);
        let in_word = AT_BOUNDARY
            && (start == step.at && may_be_word(before)
                || run.undecided && step.is_non_ascii(before));
        if in_word || step.machine.tree.utf && text::continues_char(text, start) {
            return attempt(step, start);
        }
        (step.machine.start, step.at) = (start, start);
        step.mark::<2>();
        step.fuel -= STEPS_PER_SCAN + ((end - start) / BLOCK) as isize;
        if run.undecided && step.is_non_ascii(end) {
            step.machine.bound = end;
            return step.decode_run();
        }
        step.machine.skip_to = end;
        step.advance_if_long_enough(run, end)
    }
}

/// From a hit inside the pattern to the starts that could reach it.
pub(super) struct WalkBack;

impl Scanning for WalkBack {
    #[inline(always)]
    fn run<U: Unit>(mut step: Step<U>, reader: impl Reader) -> Exit {
        let (Some(prefilter), anchor) = (&step.machine.routine.prefilter, step.machine.bound)
        else {
            return mismatch();
        };
        let earliest = prefilter.earliest_start(&reader, step.at, anchor);
        step.machine.open_below = anchor - prefilter.distance + 1;
        step.fuel -= 2 * STEPS_PER_SCAN + ((anchor - earliest) / BLOCK) as isize;
        attempt(step, earliest)
    }
}

pub(super) struct Match<const AT_END: bool>;

impl<const AT_END: bool> Plain for Match<AT_END> {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        if AT_END && step.at != step.machine.text.len() {
            step.fail()
        } else {
            step.finish(Exit::Match)
        }
    }
}

pub(super) struct MatchChecked;

impl Plain for MatchChecked {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        if step.machine.input.accepts(step.machine.start, step.at) {
            step.finish(Exit::Match)
        } else {
            step.fail()
        }
    }
}
