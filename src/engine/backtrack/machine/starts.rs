//! Where attempts begin.

use super::Search;
use super::runs::STEPS_PER_SCAN;
use super::thread::{Exit, Plain, Scanning, Step, mismatch};
use crate::engine::prefilter::{EqualPair, Prefilter};
use crate::text::{self, Unit};
use crate::vector::{BLOCK, Hits, Reader, Shape};

const PEEKED_UNITS: usize = 6;

/// Here, and in all that looks for a start, the step is at the first instruction.
#[inline(always)]
pub(super) fn attempt<U: Unit>(mut step: Step<U>, start: usize) -> Exit {
    (step.machine.search.start, step.at) = (start, start);
    step.dispatch()
}

/// For a pattern with a prefilter, whose last hits may be those of another search.
#[inline(always)]
fn attempt_unscanned<U: Unit>(step: Step<U>, start: usize) -> Exit {
    step.machine.scratch.hits = Hits::NONE;
    attempt(step, start)
}

/// The attempt has failed, and left nothing on the stack.
#[inline(always)]
pub(super) fn next_start<U: Unit>(step: Step<U>) -> Exit {
    step.machine.search.progress.wasted = step.machine.steps_with(step.fuel);
    let (routine, start, input) = (step.routine(), step.machine.search.start, step.machine.input);
    if input.is_anchored() || routine.anchored || start >= input.text.len() {
        return step.finish(Exit::NoMatch);
    }
    step.apart(next_unanchored_start)
}

#[inline(always)]
fn next_unanchored_start<U: Unit>(step: Step<U>) -> Exit {
    let mut step = step.moved_to_entry();
    let Search { routine, start, ref progress, .. } = step.machine.search;
    let from = progress.skip_to.max(start + 1);
    if from < progress.open_below {
        return attempt_open_start(step, from);
    }
    let Some(prefilter) = &routine.prefilter else {
        (step.machine.search.start, step.at) = (from, from);
        return step.pay_and_call(routine.scan);
    };
    let hits = &mut step.machine.scratch.hits;
    let passed = from.wrapping_add_signed(prefilter.lead) - hits.base;
    hits.mask &= (!0u64 << passed.min(BLOCK)) as u32;
    let hits = *hits;
    step.at = from;
    if hits.mask == 0 { step.call(routine.scan) } else { follow_hit(step, prefilter, hits) }
}

/// Goes on with the first of the hits. The step is at the first start that is not ruled out.
#[inline(always)]
fn follow_hit<U: Unit>(step: Step<U>, prefilter: &Prefilter, hits: Hits) -> Exit {
    let hit = hits.base + hits.mask.trailing_zeros() as usize;
    let latest = hit.wrapping_add_signed(-prefilter.lead);
    if hit >= step.text().len() || latest > step.text().len() {
        return no_more_starts(step);
    }
    if prefilter.distance_varies() {
        let walk_back = step.routine().walk_back;
        step.machine.scratch.bound = latest;
        return step.call(walk_back);
    }
    attempt(step, latest)
}

/// For patterns such as `\.txt$`, which can only match near the end.
pub(super) struct SkipToTail;

impl Plain for SkipToTail {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        let tail = step.at.max(step.text().len().saturating_sub(step.routine().tail_len));
        skip_to_tail(step, tail)
    }
}

/// Goes on from `tail`, after an attempt at the start of the text if a match may begin there too.
#[inline(always)]
fn skip_to_tail<U: Unit>(mut step: Step<U>, tail: usize) -> Exit {
    let routine = step.routine();
    if step.at == 0 && routine.tries_text_start {
        step.machine.search.progress.skip_to = tail;
        return attempt_unscanned(step, 0);
    }
    (step.machine.search.start, step.at) = (tail, tail);
    step.call(routine.scan)
}

/// The same for those such as `\.\w+$`, whose length has no bound.
pub(super) struct WalkBackFromEnd;

impl Scanning for WalkBackFromEnd {
    #[inline(always)]
    fn run<U: Unit>(mut step: Step<U>, reader: impl Reader) -> Exit {
        let (routine, end) = (step.routine(), step.text().len());
        let tail = routine.tail.earliest_start(&reader, step.at, end);
        step.fuel -= STEPS_PER_SCAN + ((end - tail) / BLOCK) as isize;
        skip_to_tail(step, tail)
    }
}

/// Looks for a start from the step on.
pub(super) struct ScanNearby<const SHAPE: Shape>;

impl<const SHAPE: Shape> Scanning for ScanNearby<SHAPE> {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>, reader: impl Reader) -> Exit {
        let routine = step.routine();
        let Some(prefilter) = &routine.prefilter else { return mismatch() };
        if step.at < prefilter.first_scanned {
            return step.apart(peek_at_early_start);
        }
        let from = step.at.wrapping_add_signed(prefilter.lead);
        match reader.scan_nearby::<SHAPE>(&prefilter.scanner, from) {
            Ok(hits) => end_scan(step, prefilter, hits),
            Err(further) => {
                step.machine.scratch.bound = further;
                step.call(routine.scan_on)
            }
        }
    }
}

/// The step is at a start of which the scanner says nothing.
#[inline(always)]
fn peek_at_early_start<U: Unit>(mut step: Step<U>) -> Exit {
    let (routine, start) = (step.routine(), step.at);
    let Some(prefilter) = &routine.prefilter else { return mismatch() };
    let may_start = |&unit: &U| prefilter.first_units.contains(text::signature(unit.into()));
    if step.text().get(start).is_none_or(may_start) {
        return attempt_unscanned(step, start);
    }
    (step.machine.search.start, step.at) = (start + 1, start + 1);
    step.pay_and_call(routine.scan)
}

/// Where many units can begin a match, the next start is mostly one of the next few, and branches
/// find it sooner than a scan.
pub(super) struct PeekBeforeScan;

impl Plain for PeekBeforeScan {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        let routine = step.routine();
        let Some(common) = &routine.common_starts else { return mismatch() };
        let may_start = |&unit: &U| common.contains(text::signature(unit.into()));
        for at in step.at..step.at + PEEKED_UNITS {
            if step.text().get(at).is_some_and(may_start) {
                return attempt_unscanned(step, at);
            }
        }
        step.call(routine.scan)
    }
}

/// Looks for a start at which the routine's [`EqualPair`] is equal.
pub(super) struct ScanForEqualPair;

impl Plain for ScanForEqualPair {
    #[inline(always)]
    fn run<U: Unit>(mut step: Step<U>) -> Exit {
        let Some(EqualPair { first, second }) = step.routine().equal_pair else {
            return mismatch();
        };
        let from =
            |offset: u8| step.text().get(step.at + usize::from(offset)..).unwrap_or_default();
        let Some(passed) = from(first).iter().zip(from(second)).position(|(a, b)| a == b) else {
            return no_more_starts(step);
        };
        step.fuel -= STEPS_PER_SCAN + passed as isize / 8;
        let start = step.at + passed;
        attempt(step, start)
    }
}

/// Where hits are far apart, looking nearby first is wasted.
pub(super) struct ScanFar;

impl Plain for ScanFar {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        let routine = step.routine();
        let Some(prefilter) = &routine.prefilter else { return mismatch() };
        if step.at < prefilter.first_scanned {
            return step.apart(peek_at_early_start);
        }
        step.machine.scratch.bound = step.at.wrapping_add_signed(prefilter.lead);
        step.call(routine.scan_on)
    }
}

/// Goes on from `bound`, where [`ScanNearby`] broke off.
pub(super) struct ScanOn<const SHAPE: Shape>;

impl<const SHAPE: Shape> Scanning for ScanOn<SHAPE> {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>, reader: impl Reader) -> Exit {
        let Some(prefilter) = &step.routine().prefilter else { return mismatch() };
        let hits = reader.scan::<SHAPE>(&prefilter.scanner, step.machine.scratch.bound);
        end_scan(step, prefilter, hits)
    }
}

#[inline(always)]
fn end_scan<U: Unit>(mut step: Step<U>, prefilter: &Prefilter, hits: Hits) -> Exit {
    if hits.mask == 0 {
        return no_more_starts(step);
    }
    step.machine.scratch.hits = hits;
    step.fuel -= STEPS_PER_SCAN;
    follow_hit(step, prefilter, hits)
}

#[inline(always)]
pub(super) fn no_more_starts<U: Unit>(mut step: Step<U>) -> Exit {
    step.at = step.text().len();
    step.finish(Exit::NoMatch)
}

/// From a hit inside the pattern to the starts that could reach it.
pub(super) struct WalkBack;

impl Scanning for WalkBack {
    #[inline(always)]
    fn run<U: Unit>(mut step: Step<U>, reader: impl Reader) -> Exit {
        let (Some(prefilter), latest) = (&step.routine().prefilter, step.machine.scratch.bound)
        else {
            return mismatch();
        };
        let anchor = latest + prefilter.distance;
        let earliest = prefilter.reverse.earliest_start(&reader, step.at, anchor);
        step.machine.search.progress.open_below = latest + 1;
        step.fuel -= 2 * STEPS_PER_SCAN + ((anchor - earliest) / BLOCK) as isize;
        attempt_open_start(step, earliest)
    }
}

/// Goes on from `from` among the starts that could reach the latest hit.
#[inline(always)]
fn attempt_open_start<U: Unit>(mut step: Step<U>, from: usize) -> Exit {
    let Some((_, skip)) = step.routine().common_non_starts else { return attempt(step, from) };
    step.at = from;
    step.call(skip)
}

/// Passes over those of the open starts at which no match can begin, but for the last.
pub(super) struct SkipNonStarts;

impl Scanning for SkipNonStarts {
    #[inline(always)]
    fn run<U: Unit>(mut step: Step<U>, reader: impl Reader) -> Exit {
        let Some((non_starts, _)) = &step.routine().common_non_starts else { return mismatch() };
        let last = step.at.max(step.machine.search.progress.open_below - 1);
        let start = reader.run_end(non_starts, step.at, last);
        step.fuel -= STEPS_PER_SCAN + ((start - step.at) / BLOCK) as isize;
        attempt(step, start)
    }
}
