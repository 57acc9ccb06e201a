//! Repeats of one character. A run is scanned by signatures as far as they decide, and its choices
//! take one frame however long it is.

use std::marker::PhantomData;

use super::choices::Fail;
use super::thread::{Exit, Handler, Plain, Scanning, Step, mismatch, operands};
use crate::engine::backtrack::code::{Op, Run, Sequel};
use crate::engine::backtrack::scratch::Frame;
use crate::error::Fault;
use crate::text::{self, Unit};
use crate::vector::{BLOCK, Reader};

/// A scan takes about as long as this many plain instructions, besides one for each block.
pub(super) const STEPS_PER_SCAN: isize = 3;

impl<'a, U: Unit> Step<'_, 'a, U> {
    #[inline(always)]
    fn limit(&self, most: usize) -> usize {
        self.at + most.min(self.machine.text.len() - self.at)
    }

    #[inline(always)]
    pub(super) fn is_non_ascii(&self, at: usize) -> bool {
        self.machine.text.get(at).is_some_and(|&unit| unit.into() >= 0x80)
    }

    #[inline(always)]
    fn follow(&self, index: u32) -> Option<&'a Sequel> {
        self.machine.routine.tables.follows.get(index as usize)
    }

    #[inline(always)]
    fn scan_run(&mut self, reader: &impl Reader, run: &Run, from: usize) -> usize {
        let (end, blocks) = reader.run_end(&run.sure, from, self.limit(run.most()));
        self.fuel -= STEPS_PER_SCAN + blocks as isize;
        end
    }

    /// Whether the run ends where its signatures do. If not, it is decoded from `machine.bound` on.
    #[inline(always)]
    fn settles(&mut self, run: &Run, end: usize) -> bool {
        if run.undecided && self.is_non_ascii(end) {
            self.machine.bound = end;
            return false;
        }
        if run.leads {
            self.machine.skip_to = end;
        }
        true
    }

    #[inline(always)]
    fn end_possessively(mut self, run: &Run, end: usize) -> Exit {
        if self.settles(run, end) {
            self.advance_if_long_enough(run, end)
        } else {
            self.decode_run()
        }
    }

    #[inline(always)]
    pub(super) fn advance_if_long_enough(mut self, run: &Run, end: usize) -> Exit {
        let from = std::mem::replace(&mut self.at, end);
        self.advance_if(end - from >= run.min as usize, end)
    }

    /// Like `advance_leaving`, where a frame has just been popped and the step cannot be repeated.
    #[inline(always)]
    fn advance_replacing(mut self, frame: Frame, at: usize) -> Exit {
        if self.push(frame) { self.advance(at) } else { mismatch() }
    }
}

pub(super) struct Fixed;

impl Scanning for Fixed {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>, reader: impl Reader) -> Exit {
        operands!(step, Op::Fixed(ref run));
        let (at, count) = (step.at, run.min as usize);
        step.advance_if(reader.has_run(&run.sure, at, count), at + count)
    }
}

pub(super) struct Possessive;

impl Scanning for Possessive {
    #[inline(always)]
    fn run<U: Unit>(mut step: Step<U>, reader: impl Reader) -> Exit {
        operands!(step, (Op::Possessive(ref run) | Op::MostlyPossessive { ref run, .. }));
        let end = step.scan_run(&reader, run, step.at);
        step.end_possessively(run, end)
    }
}

/// A possessive run with no upper bound, which does not lead. Most are shorter than a block, and
/// need no loop. `Then` does the work of its successor, with `MARKS` marks, or goes on to it.
pub(super) struct Field<const INTERVAL: bool, Then, const MARKS: usize>(PhantomData<Then>);

impl<const INTERVAL: bool, Then: Plain, const MARKS: usize> Scanning
    for Field<INTERVAL, Then, MARKS>
{
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>, reader: impl Reader) -> Exit {
        operands!(step, (Op::Possessive(ref run) | Op::MostlyPossessive { ref run, .. }));
        let interval = run.interval.filter(|_| INTERVAL);
        if INTERVAL && interval.is_none() {
            return mismatch();
        }
        let Some(end) = reader.short_run_end(&run.sure, interval, step.at) else {
            let long_run = step.machine.routine.long_run;
            return step.call(long_run);
        };
        if size_of::<U>() > 1 && run.undecided && step.is_non_ascii(end) {
            step.machine.bound = end;
            return step.decode_run();
        }
        if end - step.at < run.min as usize {
            return step.fail();
        }
        let mut step = step.successor(end);
        step.fuel -= STEPS_PER_SCAN;
        step.mark::<MARKS>();
        Then::run(step)
    }
}

/// Does the work of whatever instruction the step is at.
pub(super) struct Dispatch;

impl Plain for Dispatch {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        step.dispatch()
    }
}

/// Goes on with an unbounded run after its first block.
pub(super) struct LongRun;

impl Scanning for LongRun {
    #[inline(always)]
    fn run<U: Unit>(mut step: Step<U>, reader: impl Reader) -> Exit {
        operands!(step, (Op::Possessive(ref run) | Op::MostlyPossessive { ref run, .. }));
        let end = step.scan_run(&reader, run, step.machine.text.len().min(step.at + BLOCK));
        step.end_possessively(run, end)
    }
}

pub(super) struct Greedy;

impl Scanning for Greedy {
    #[inline(always)]
    fn run<U: Unit>(mut step: Step<U>, reader: impl Reader) -> Exit {
        operands!(step, Op::Greedy { follow, pc, ref run });
        let end = step.scan_run(&reader, run, step.at);
        if !step.settles(run, end) {
            return step.decode_run();
        }
        let floor = step.at + run.min as usize;
        if end <= floor {
            return step.advance_if_long_enough(run, end);
        }
        let sequel = step.follow(follow);
        let may_end = sequel.is_none_or(|sequel| match step.machine.text.get(end) {
            Some(&unit) => sequel.follow.first.contains(text::signature(unit.into())),
            None => sequel.at_end,
        });
        if may_end {
            return step.advance_leaving(Frame::GiveBack { pc, at: end, floor }, end);
        }
        // `GiveBack` counts on the room of a frame.
        if step.machine.scratch.stack.spare_capacity_mut().is_empty() {
            return step.grow_stack();
        }
        let give_back = step.machine.routine.give_back;
        (step.at, step.machine.bound) = (end, floor);
        step.machine.furthest = step.machine.furthest.max(end);
        if sequel.is_some_and(|sequel| sequel.repeats.is_some()) {
            return step.apart(give_back_nearby);
        }
        step.pay_and_call(give_back)
    }
}

/// Gives back one ASCII character if the rest could match there, or goes back to the one that a
/// backreference begins with. Anything else is left to [`GiveBack`].
#[inline(always)]
pub(super) fn give_back_nearby<U: Unit>(mut step: Step<U>) -> Exit {
    operands!(step, (Op::Greedy { follow, pc, .. } | Op::MostlyPossessive { follow, pc, .. }));
    let (text, floor, sequel) = (step.machine.text, step.machine.bound, step.follow(follow));
    let Some(run) = text.get(floor..step.at) else { return mismatch() };
    let repeated =
        sequel.and_then(|sequel| text.get(step.machine.scratch.slots[sequel.repeats? as usize]));
    let kept = match (repeated.filter(|&&unit| unit.into() < 0x80), run.last()) {
        (Some(wanted), _) => run.iter().rposition(|unit| unit == wanted),
        (None, None) => None,
        (None, Some(&last)) => {
            let fits = |sequel: &Sequel| sequel.follow.first.contains(last.into() as u8);
            if last.into() >= 0x80 || !sequel.is_none_or(fits) {
                let give_back = step.machine.routine.give_back;
                return step.pay_and_call(give_back);
            }
            Some(run.len() - 1)
        }
    };
    step.fuel -= (run.len() - kept.unwrap_or(0)) as isize / 4;
    match kept {
        Some(kept) => {
            step.advance_replacing(Frame::GiveBack { pc, at: floor + kept, floor }, floor + kept)
        }
        None => step.pay_and_call(Handler::plain::<Fail, 0>()),
    }
}

/// Moves to the last place, from `machine.bound` up to just before the step, at which the rest
/// could match.
pub(super) struct GiveBack;

impl Scanning for GiveBack {
    #[inline(always)]
    fn run<U: Unit>(mut step: Step<U>, reader: impl Reader) -> Exit {
        operands!(step, (Op::Greedy { follow, pc, .. } | Op::MostlyPossessive { follow, pc, .. }));
        let (floor, end) = (step.machine.bound, step.at);
        let fit = match step.follow(follow) {
            Some(sequel) => reader.last_fit(&sequel.follow, floor, end),
            None => (end > floor).then(|| end - 1),
        };
        step.at = fit.unwrap_or(floor);
        step.fuel -= STEPS_PER_SCAN + ((end - step.at) / BLOCK) as isize;
        let Some(at) = fit else { return step.fail() };
        if step.machine.tree.utf && text::continues_char(step.machine.text, at) {
            return step.apart(give_back_to_char_start);
        }
        step.advance_replacing(Frame::GiveBack { pc, at, floor }, at)
    }
}

fn give_back_to_char_start<U: Unit>(step: Step<U>) -> Exit {
    operands!(step, (Op::Greedy { pc, .. } | Op::MostlyPossessive { pc, .. }));
    let (at, floor) = (text::char_start(step.machine.text, step.at, true), step.machine.bound);
    if at < floor {
        step.fail()
    } else {
        step.advance_replacing(Frame::GiveBack { pc, at, floor }, at)
    }
}

/// The first place from the step on at which the rest could match, or a lazy run may have to end.
#[inline(always)]
fn skip_lazily<U: Unit>(
    step: &mut Step<U>,
    reader: &impl Reader,
    run: &Run,
    follow: u32,
    left: usize,
) -> usize {
    let Some(Sequel { follow, passable, .. }) = step.follow(follow) else { return step.at };
    let (text, from) = (step.machine.text, step.at);
    let stop = match follow.offset {
        0 => reader.run_end(passable, from, step.limit(left)).0,
        _ => reader.run_until(&run.sure, follow, from, step.limit(left)),
    };
    step.fuel -= STEPS_PER_SCAN + ((stop - from) / BLOCK) as isize;
    if step.machine.tree.utf && text::continues_char(text, stop) {
        char_start(text, stop).max(from)
    } else {
        stop
    }
}

#[cold]
#[inline(never)]
fn char_start<U: Unit>(text: &[U], at: usize) -> usize {
    text::char_start(text, at, true)
}

pub(super) struct Lazy;

impl Scanning for Lazy {
    #[inline(always)]
    fn run<U: Unit>(mut step: Step<U>, reader: impl Reader) -> Exit {
        operands!(step, Op::Lazy { follow, pc, ref run });
        let at = skip_lazily(&mut step, &reader, run, follow, run.most());
        let left = run.most() - (at - step.at);
        step.advance_leaving(Frame::TakeMore { pc, at, left }, at)
    }
}

/// Takes one more character into a lazy run, which may take `machine.bound`, and skips on.
pub(super) struct TakeMore;

impl Scanning for TakeMore {
    #[inline(always)]
    fn run<U: Unit>(mut step: Step<U>, reader: impl Reader) -> Exit {
        operands!(step, Op::Lazy { follow, pc, ref run });
        let (left, at) = (step.machine.bound, step.at);
        let crossed = match step.machine.text.get(at).filter(|_| left > 0).map(|&unit| unit.into())
        {
            Some(unit @ 0..0x80) => Ok(run.sure.contains(unit as u8).then_some(at + 1)),
            Some(_) => cross_non_ascii(&step, run),
            None => Ok(None),
        };
        let Ok(Some(from)) = crossed else {
            if run.leads {
                step.machine.skip_to = at;
            }
            return step.obey(crossed);
        };
        step.at = from;
        let at = skip_lazily(&mut step, &reader, run, follow, left - 1);
        step.advance_replacing(Frame::TakeMore { pc, at, left: left - 1 - (at - from) }, at)
    }
}

#[inline(always)]
fn cross_non_ascii<U: Unit>(step: &Step<U>, run: &Run) -> Result<Option<usize>, Fault> {
    let (tree, text, at) = (step.machine.tree, step.machine.text, step.at);
    if run.undecided {
        return step.machine.routine.tables.classes[run.class as usize]
            .cross(tree, text, at, false);
    }
    Ok(run
        .sure
        .contains(text::signature(text[at].into()))
        .then(|| text::next_index(text, at, tree.utf)))
}
