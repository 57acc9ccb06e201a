//! Greedy repeats of one character. A run is scanned by signatures as far as they decide, and its
//! choices take one frame however long it is.

use super::choices::Fail;
use super::thread::{Exit, Handler, Scanning, Step, mismatch, operands};
use crate::engine::backtrack::code::{FollowSet, Op, Run};
use crate::engine::backtrack::stack::Frame;
use crate::text::{self, Unit};
use crate::vector::{BLOCK, Reader};

/// A scan takes about as long as this many plain instructions, besides one for each block.
pub(super) const STEPS_PER_SCAN: isize = 3;

impl<U: Unit> Step<'_, '_, U> {
    #[inline(always)]
    pub(super) fn limit(&self, most: usize) -> usize {
        self.at + most.min(self.text().len() - self.at)
    }

    #[inline(always)]
    pub(super) fn is_non_ascii(&self, at: usize) -> bool {
        self.text().get(at).is_some_and(|&unit| unit.into() >= 0x80)
    }

    #[inline(always)]
    pub(super) fn skip_if_leading(&mut self, run: &Run, end: usize) {
        if run.leads {
            self.machine.search.progress.skip_to = end;
        }
    }

    /// Scans a greedy or possessive run on from `from`, and ends it.
    #[inline(always)]
    fn finish_run(mut self, reader: &impl Reader, run: &Run, from: usize) -> Exit {
        let limit = self.limit(run.most());
        let from = if run.takes_anything { limit } else { from };
        let end = reader.run_end(&run.sure, from, limit);
        self.fuel -= STEPS_PER_SCAN + ((end - from) / BLOCK) as isize;
        if run.undecided && self.is_non_ascii(end) {
            return self.decode_run(end);
        }
        self.skip_if_leading(run, end);
        if run.is_possessive() {
            self.advance_if_long_enough(run, end)
        } else {
            self.end_greedily(run, end)
        }
    }

    #[inline(always)]
    pub(super) fn end_greedily(mut self, run: &Run, end: usize) -> Exit {
        let floor = self.at + run.min as usize;
        if end <= floor {
            return self.advance_if_long_enough(run, end);
        }
        // `GiveBack` counts on the room of a frame too.
        if !self.has_room() {
            return self.grow_stack();
        }
        let tail = run.follow_set.as_deref().map_or(usize::MAX, |follow_set| follow_set.tail);
        let floor = floor.max(self.text().len().saturating_sub(tail)).min(end);
        (self.at, self.machine.scratch.bound) = (end, floor);
        let may_end =
            run.follow_set.as_deref().is_none_or(|follow_set| match self.text().get(end) {
                Some(&unit) => follow_set.first.contains(text::signature(unit.into())),
                None => follow_set.at_end,
            });
        if may_end {
            let frame = Frame::GiveBack { pc: self.pc(), at: end, floor };
            return self.advance_replacing(frame, end);
        }
        self.machine.reach(end);
        if run.follow_set.as_deref().is_some_and(|follow_set| follow_set.repeats.is_some()) {
            return self.apart(give_back_nearby);
        }
        let give_back = self.routine().give_back;
        self.pay_and_call(give_back)
    }

    #[inline(always)]
    pub(super) fn advance_if_long_enough(mut self, run: &Run, end: usize) -> Exit {
        let from = std::mem::replace(&mut self.at, end);
        self.advance_if(end - from >= run.min as usize, end)
    }

    /// Like `advance_leaving`, where the stack has room and the step cannot be repeated.
    #[inline(always)]
    pub(super) fn advance_replacing(mut self, frame: Frame, at: usize) -> Exit {
        if self.push(frame) { self.advance(at) } else { mismatch() }
    }
}

/// A greedy or possessive run that may not be [short](super::short_runs).
pub(super) struct AnyRun;

impl Scanning for AnyRun {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>, reader: impl Reader) -> Exit {
        operands!(step, Op::Run(ref run));
        let from = step.at;
        step.finish_run(&reader, run, from)
    }
}

/// Goes on with an unbounded run after its first block.
pub(super) struct LongRun;

impl Scanning for LongRun {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>, reader: impl Reader) -> Exit {
        operands!(step, Op::Run(ref run));
        let from = step.text().len().min(step.at + BLOCK);
        step.finish_run(&reader, run, from)
    }
}

/// Gives back one ASCII character if the rest could match there, or goes back to the one that a
/// backreference begins with. Anything else is left to [`GiveBack`].
#[inline(always)]
pub(super) fn give_back_nearby<U: Unit>(mut step: Step<U>) -> Exit {
    operands!(step, Op::Run(Run { ref follow_set, .. }));
    let (pc, follow_set) = (step.pc(), follow_set.as_deref());
    let (text, floor) = (step.text(), step.machine.scratch.bound);
    let Some(run) = text.get(floor..step.at) else { return mismatch() };
    let repeated = follow_set
        .and_then(|follow_set| text.get(step.machine.scratch.slots[follow_set.repeats? as usize]));
    let kept = match (repeated.filter(|&&unit| unit.into() < 0x80), run.last()) {
        (Some(wanted), _) => run.iter().rposition(|unit| unit == wanted),
        (None, None) => None,
        (None, Some(&last)) => {
            let fits = |follow_set: &FollowSet| follow_set.first.contains(last.into() as u8);
            if last.into() >= 0x80 || !follow_set.is_none_or(fits) {
                let give_back = step.routine().give_back;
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

/// Moves to the last place, from `bound` up to just before the step, at which the rest could match.
pub(super) struct GiveBack;

impl Scanning for GiveBack {
    #[inline(always)]
    fn run<U: Unit>(mut step: Step<U>, reader: impl Reader) -> Exit {
        operands!(step, Op::Run(ref run));
        let (pc, floor, end) = (step.pc(), step.machine.scratch.bound, step.at);
        let fit = match run.follow_set.as_deref() {
            Some(follow_set) => reader.last_fit(&follow_set.follow, floor, end),
            None => (end > floor).then(|| end - 1),
        };
        step.at = fit.unwrap_or(floor);
        step.fuel -= STEPS_PER_SCAN + ((end - step.at) / BLOCK) as isize;
        let Some(at) = fit else { return step.fail() };
        if step.tree().utf && text::continues_char(step.text(), at) {
            return step.apart(give_back_to_char_start);
        }
        step.advance_replacing(Frame::GiveBack { pc, at, floor }, at)
    }
}

fn give_back_to_char_start<U: Unit>(step: Step<U>) -> Exit {
    let pc = step.pc();
    let (at, floor) = (text::char_start(step.text(), step.at, true), step.machine.scratch.bound);
    if at < floor {
        step.fail()
    } else {
        step.advance_replacing(Frame::GiveBack { pc, at, floor }, at)
    }
}
