//! Where attempts begin, and how they end.

use super::thread::{Exit, Plain, Scanning, Step, mismatch};
use crate::compile::Pc;
use crate::engine::prefilter::Prefilter;
use crate::text::Unit;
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
        return attempt(step, from);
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
            step.at = step.machine.text.len();
            return step.finish(Exit::NoMatch);
        }
        step.machine.hits = hits;
        follow_hit(step, prefilter)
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
        step.fuel -= 2 + ((anchor - earliest) / BLOCK) as isize;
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
        let ends_right = step.machine.scratch.required_end.is_none_or(|end| end == step.at);
        if ends_right && step.machine.input.accepts(step.machine.start, step.at) {
            step.finish(Exit::Match)
        } else {
            step.fail()
        }
    }
}
