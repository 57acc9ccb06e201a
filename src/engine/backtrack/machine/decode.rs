//! Finishes a run whose signatures did not tell where it ends, character by character.

use super::thread::{Exit, Scanning, Step, mismatch};
use crate::engine::backtrack::code::Op;
use crate::engine::backtrack::scratch::Frame;
use crate::text::{self, Unit};
use crate::vector::Reader;

impl<U: Unit> Step<'_, '_, U> {
    /// The step is at the start of the run, which is known to reach `machine.bound`.
    #[inline(always)]
    pub(super) fn decode_run(self) -> Exit {
        let decode_run = self.machine.routine.decode_run;
        self.call(decode_run)
    }
}

pub(super) struct DecodeRun;

impl Scanning for DecodeRun {
    #[inline(always)]
    fn run<U: Unit>(mut step: Step<U>, reader: impl Reader) -> Exit {
        let (run, pc) = match *step.op() {
            Op::Possessive(ref run) => (run, None),
            Op::MostlyPossessive { ref run, pc, .. } | Op::Greedy { ref run, pc, .. } => {
                (run, Some(pc))
            }
            _ => return mismatch(),
        };
        let (tree, text, from, min) =
            (step.machine.tree, step.machine.text, step.at, run.min as usize);
        let class = &step.machine.routine.tables.classes[run.class as usize];
        // Where the count matters, every unit up to `resume` is a character.
        let mut resume = text::char_start(text, step.machine.bound, tree.utf).max(from);
        if size_of::<U>() > 1
            && let Some(stretch) = class.stretch_near(text[resume].into())
        {
            resume += reader.count_within(stretch, resume).min(run.most() - (resume - from));
        }
        let taken = resume - from;
        let (end, count) = match class.take(tree, text, resume, run.most() - taken) {
            Ok(found) => found,
            Err(fault) => return step.finish(fault.into()),
        };
        step.fuel -= 1 + count as isize;
        if run.leads {
            step.machine.skip_to = end;
        }
        match pc {
            Some(pc) if taken + count > min => {
                let after_one = |at, _| text::next_index(text, at, tree.utf);
                let floor = (taken..min).fold(resume.min(from + min), after_one);
                step.advance_leaving(Frame::GiveBack { pc, at: end, floor }, end)
            }
            _ => {
                step.at = end;
                step.advance_if(taken + count >= min, end)
            }
        }
    }
}
