//! Runs that are settled within one block, as most are. They need no loop, and so few registers
//! that none is saved. A longer one is handed to [`LongRun`](super::runs::LongRun).

use std::marker::PhantomData;

use super::runs::STEPS_PER_SCAN;
use super::thread::{Exit, Scanning, Step, mismatch, operands};
use crate::engine::backtrack::code::{MARKABLE_SLOTS, Op, Run};
use crate::text::Unit;
use crate::vector::{BLOCK, NibbleSet, Reader};

/// As [`Reader::short_run_len`]. `None` if the run does not have the interval that is asked for.
#[inline(always)]
fn count<const INTERVAL: bool>(reader: &impl Reader, run: &Run, at: usize) -> Option<usize> {
    let stops = if INTERVAL { Some(run.stops.as_ref()?) } else { None };
    Some(reader.short_run_len(&run.sure, stops, at))
}

/// A run of one length. Where it ends is known at once, so what follows need not wait for it.
pub(super) struct Fixed<const INTERVAL: bool>;

impl<const INTERVAL: bool> Scanning for Fixed<INTERVAL> {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>, reader: impl Reader) -> Exit {
        operands!(step, Op::Run(ref run));
        let Some(count) = count::<INTERVAL>(&reader, run, step.at) else { return mismatch() };
        let end = step.at + run.min as usize;
        let fits = end <= step.text().len() && count >= run.min as usize;
        step.advance_if(fits, end)
    }
}

pub(super) struct WholeStencil;

impl Scanning for WholeStencil {
    #[inline(always)]
    fn run<U: Unit>(mut step: Step<U>, reader: impl Reader) -> Exit {
        operands!(step, Op::FixedWidth(ref fixed_width));
        let (at, fixed_width) = (step.at, &**fixed_width);
        step.fuel -= STEPS_PER_SCAN - 1;
        if !reader.fits_stencil(&fixed_width.stencil, at) {
            let ascii_len = || reader.short_run_len(&NibbleSet::ASCII, None, at);
            let is_open =
                fixed_width.otherwise.is_some() && ascii_len() < fixed_width.stencil.len();
            return if is_open { step.take_other() } else { step.fail() };
        }
        for save in &fixed_width.saves {
            step.machine.scratch.slots.near[usize::from(save.slot) % MARKABLE_SLOTS] =
                at + usize::from(save.offset);
        }
        step.advance(at + fixed_width.stencil.len())
    }
}

/// A greedy or possessive run. If it is `BOUNDED`, that is to less than a block.
pub(super) struct ShortRun<const INTERVAL: bool, const BOUNDED: bool, E>(PhantomData<E>);

impl<const INTERVAL: bool, const BOUNDED: bool, E: Ending> Scanning
    for ShortRun<INTERVAL, BOUNDED, E>
{
    #[inline(always)]
    fn run<U: Unit>(mut step: Step<U>, reader: impl Reader) -> Exit {
        operands!(step, Op::Run(ref run));
        let Some(mut count) = count::<INTERVAL>(&reader, run, step.at) else { return mismatch() };
        if BOUNDED {
            count = count.min(run.max as usize);
        }
        if !E::NEEDS_A_UNIT {
            count = count.min(step.text().len() - step.at);
        } else if step.at + count >= step.text().len() {
            return step.fail();
        }
        if !BOUNDED && count == BLOCK {
            let long_run = step.routine().long_run;
            return step.call(long_run);
        }
        let end = step.at + count;
        if (size_of::<U>() > 1 || !E::NEEDS_A_UNIT) && run.undecided && step.is_non_ascii(end) {
            return step.decode_run(end);
        }
        step.fuel -= STEPS_PER_SCAN;
        E::end(step, run, end)
    }
}

/// An unbounded run before a [`Separator`], which may come at once. In tables it often does, and
/// predictably, so a branch spares the wait for a vector.
pub(super) struct MayBeEmpty<const INTERVAL: bool, const MARKS: usize>;

impl<const INTERVAL: bool, const MARKS: usize> Scanning for MayBeEmpty<INTERVAL, MARKS> {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>, reader: impl Reader) -> Exit {
        let (at, found) = (step.at, step.text().get(step.at).map(|&unit| unit.into()));
        if matches!(*step.next_op(), Op::Unit(separator) if found == Some(separator)) {
            let mut step = step.successor(at);
            step.mark::<MARKS>();
            return step.advance(at + 1);
        }
        ShortRun::<INTERVAL, false, Separator<MARKS>>::run(step, reader)
    }
}

/// What a short run does once it has taken all that it can.
pub(super) trait Ending {
    /// It fails if the run reaches the end of the text.
    const NEEDS_A_UNIT: bool = false;

    fn end<U: Unit>(step: Step<U>, run: &Run, end: usize) -> Exit;
}

pub(super) struct Possessively;

impl Ending for Possessively {
    #[inline(always)]
    fn end<U: Unit>(mut step: Step<U>, run: &Run, end: usize) -> Exit {
        step.skip_if_leading(run, end);
        step.advance_if_long_enough(run, end)
    }
}

pub(super) struct Greedily;

impl Ending for Greedily {
    #[inline(always)]
    fn end<U: Unit>(mut step: Step<U>, run: &Run, end: usize) -> Exit {
        step.skip_if_leading(run, end);
        step.end_greedily(run, end)
    }
}

/// Possessively, and with the work of the successor: one unit, which has `MARKS` marks. The run
/// does not lead, and if its units are bytes their signatures decide it.
pub(super) struct Separator<const MARKS: usize>;

impl<const MARKS: usize> Ending for Separator<MARKS> {
    const NEEDS_A_UNIT: bool = true;

    #[inline(always)]
    fn end<U: Unit>(step: Step<U>, run: &Run, end: usize) -> Exit {
        if end - step.at < run.min as usize {
            return step.fail();
        }
        let (found, mut step) = (step.text().get(end), step.successor(end));
        operands!(step, Op::Unit(unit));
        if found.is_none_or(|&found| found.into() != unit) {
            return step.fail();
        }
        step.mark::<MARKS>();
        step.advance(end + 1)
    }
}
