//! Finishes a run whose signatures did not tell where it ends, character by character.

use super::thread::{Exit, Scanning, Step, operands};
use crate::engine::backtrack::code::{Manner, Op};
use crate::engine::backtrack::stack::Frame;
use crate::text::{self, Unit};
use crate::vector::Reader;

impl<U: Unit> Step<'_, '_, U> {
    /// The step is at the start of the run, which is known to reach `end`.
    #[inline(always)]
    pub(super) fn decode_run(self, end: usize) -> Exit {
        self.machine.scratch.bound = end;
        let decode_run = self.routine().decode_run;
        self.call(decode_run)
    }
}

pub(super) struct DecodeRun;

impl Scanning for DecodeRun {
    #[inline(always)]
    fn run<U: Unit>(mut step: Step<U>, reader: impl Reader) -> Exit {
        operands!(step, Op::Run(ref run));
        let (tree, text, from, min) = (step.tree(), step.text(), step.at, run.min as usize);
        let class = &step.routine().classes[run.class as usize];
        // Where the count matters, every unit up to `resume` is a character.
        let mut resume = text::char_start(text, step.machine.scratch.bound, tree.utf).max(from);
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
            step.machine.search.progress.skip_to = end;
        }
        if run.manner == Manner::Possessive || taken + count <= min {
            step.at = end;
            return step.advance_if(taken + count >= min, end);
        }
        let after_one = |at, _| text::next_index(text, at, tree.utf);
        let floor = (taken..min).fold(resume.min(from + min), after_one);
        let frame = Frame::GiveBack { pc: step.pc(), at: end, floor };
        step.advance_leaving(frame, end)
    }
}
