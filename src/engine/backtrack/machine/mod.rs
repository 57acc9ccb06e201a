//! The interpreter. Everything here is inlined into one function for each kind of reader, so that
//! the machine's state stays in registers.

mod runs;
mod units;

use super::code::{AT_END, Code, Inst, MARKABLE_SLOTS, Op};
use super::stack::{Frame, Stack};
use super::{Job, Report, Scratch, Verdict, WORK_PER_STEP};
use crate::compile::Pc;
use crate::engine::input::{Flags, Input, Span, UNSET};
use crate::engine::prefilter::Candidates;
use crate::engine::steps;
use crate::error::Fault;
use crate::text::{self, Unit};
use crate::vector::{BLOCK, Reader};

/// A failure is often a mispredicted branch.
const WORK_PER_FAILURE: u64 = 16;

/// Why a search ends without an answer.
pub(super) enum Halt {
    GaveUp,
    Fault(Fault),
}

impl From<Fault> for Halt {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

pub(super) struct Machine<'a, U, R> {
    job: &'a Job<'a>,
    code: &'a Code,
    input: &'a Input<'a, U>,
    text: &'a [U],
    reader: &'a R,
    slots: &'a mut [usize],
    stack: &'a mut Stack,
    report: &'a mut Report,
    at: usize,
    work: u64,
    /// The allowance is worked out again when `work` passes this.
    work_limit: u64,
    /// The next start worth trying if this attempt fails.
    skip_to: usize,
}

impl<'a, U: Unit, R: Reader> Machine<'a, U, R> {
    #[inline(always)]
    pub fn new(job: &'a Job, input: &'a Input<U>, reader: &'a R, scratch: &'a mut Scratch) -> Self {
        let Scratch { slots, stack, report } = scratch;
        assert!(slots.len() >= MARKABLE_SLOTS, "the scratch is prepared");
        *report = Report { start: input.start, furthest: input.start, ..Report::default() };
        let (code, text, work_limit) = (&job.routine.code, input.text, job.allowance.base);
        Self {
            job,
            code,
            input,
            text,
            reader,
            slots,
            stack,
            report,
            at: 0,
            work: 0,
            work_limit,
            skip_to: 0,
        }
    }

    #[inline(always)]
    pub fn search(mut self, spans: &mut [Span]) -> Result<Verdict, Fault> {
        let found = self.attempts();
        self.report.work = self.work;
        let scanned = self.report.furthest.max(self.at) - self.input.start;
        steps::count((self.work / WORK_PER_STEP) as usize + scanned / BLOCK);
        match found {
            Ok(true) => {
                self.report.furthest = self.at;
                self.write_spans(spans);
                Ok(Verdict::Match)
            }
            Ok(false) => Ok(Verdict::NoMatch),
            Err(Halt::GaveUp) => Ok(Verdict::GaveUp),
            Err(Halt::Fault(fault)) => Err(fault),
        }
    }

    #[inline(always)]
    fn write_spans(&self, spans: &mut [Span]) {
        let Some((whole, groups)) = spans.split_first_mut() else { return };
        *whole = Span { start: self.report.start, end: self.at };
        let (pairs, _) = self.slots[2..self.code.group_slots].as_chunks();
        for (span, &[start, end]) in groups.iter_mut().zip(pairs) {
            *span = Span { start, end };
        }
    }

    #[inline(always)]
    fn attempts(&mut self) -> Result<bool, Halt> {
        let routine = self.job.routine;
        let one_attempt = routine.anchored || self.input.is_anchored();
        let (mut start, mut candidates) = (self.input.start, Candidates::NEW);
        loop {
            if !one_attempt && let Some(prefilter) = &routine.prefilter {
                let Some(candidate) = candidates.next(prefilter, self.reader, start) else {
                    self.report.furthest = self.text.len();
                    return Ok(false);
                };
                start = candidate;
            }
            self.report.start = start;
            if self.is_boundary(start) && self.attempt(start)? {
                return Ok(true);
            }
            self.report.wasted = self.work;
            if one_attempt || start >= self.text.len() {
                return Ok(false);
            }
            start = text::next_index(self.text, start, self.job.tree.utf).max(self.skip_to);
        }
    }

    #[inline(always)]
    fn is_boundary(&self, at: usize) -> bool {
        text::char_start(self.text, at, self.job.tree.utf) == at
    }

    #[inline(always)]
    fn attempt(&mut self, start: usize) -> Result<bool, Halt> {
        let insts = &self.code.insts[..];
        self.stack.0.clear();
        self.at = start;
        let mut pc = Pc::ENTRY;
        loop {
            let inst = &insts[pc.index()];
            self.work += WORK_PER_STEP;
            for mark in inst.marks {
                self.slots[usize::from(mark) % MARKABLE_SLOTS] = self.at;
            }
            let here = std::mem::replace(&mut pc, inst.next);
            let passed = match inst.op {
                Op::Unit(unit) => self.unit(unit),
                Op::Literal { len, ref bytes, ref fold } => self.literal(len.into(), bytes, fold),
                Op::Take(ref one) => self.take(one)?,
                Op::TakeBack(ref one) => self.take_back(one)?,
                Op::Peek { behind, negated, ref one } => self.peek(one, behind)? != negated,
                Op::Fixed(ref run) => self.fixed(run),
                Op::Possessive(ref run) => self.possessive(run)?,
                Op::MostlyPossessive { ref run, .. } => self.greedy(here, run, false)?,
                Op::Greedy { ref run, .. } => self.greedy(here, run, true)?,
                Op::Lazy { follow, ref run } => self.lazy(here, run, follow, run.most())?,
                Op::Fork { other } => self.push(Frame::Retry { pc: other, at: self.at })?,
                Op::Guarded { other, rival, ref guard } => {
                    let signature = self.signature();
                    if !guard.admits(signature) {
                        pc = other;
                    } else if let Some(rival) = rival
                        && self.code.guards[usize::from(rival)].admits(signature)
                    {
                        self.push(Frame::Retry { pc: other, at: self.at })?;
                    }
                    true
                }
                Op::Switch { table } => {
                    let table = &self.code.switches[table as usize];
                    pc = table.targets[usize::from(table.ways[self.signature()])];
                    true
                }
                Op::Save { slot } => {
                    self.slots[slot as usize] = self.at;
                    true
                }
                Op::SaveWithUndo { slot } => self.write(slot as usize, self.at)?,
                Op::Clear(groups) => {
                    self.slots[groups.slots()].fill(UNSET);
                    self.work += u64::from(groups.len());
                    true
                }
                Op::ClearWithUndo(groups) => {
                    for slot in groups.slots() {
                        self.write(slot, UNSET)?;
                    }
                    true
                }
                Op::Unset { slot } => self.write(slot as usize, UNSET)?,
                Op::Progress { slot } => self.slots[slot as usize] != self.at,
                Op::TextStart => self.at == 0 && !self.input.flags.any(Flags::NOT_BOL),
                Op::TextEnd => self.at == self.text.len() && !self.input.flags.any(Flags::NOT_EOL),
                Op::Boundary { negated, words, ref one } => self.boundary(one, words)? != negated,
                Op::Assert(assertion) => self.assertion(assertion)?,
                Op::Look { negated, slot, body } => {
                    self.begin_look(slot as usize, negated.then_some(pc))?;
                    pc = body;
                    true
                }
                Op::LookMatch { negated, keeps_groups, slot } => {
                    self.end_look(slot as usize, negated, keeps_groups)?
                }
                Op::Backref { backward, comparison, group } => {
                    self.backref(group, comparison, backward)?
                }
                Op::Match => return Ok(true),
                Op::MatchAtEnd if self.at == self.text.len() => return Ok(true),
                Op::MatchChecked if self.accepts() => return Ok(true),
                Op::MatchAtEnd | Op::MatchChecked | Op::Fail | Op::Waiting(_) => false,
            };
            if !passed {
                match self.backtrack()? {
                    Some(resumed) => pc = resumed,
                    None => return Ok(false),
                }
            }
        }
    }

    #[inline(always)]
    fn accepts(&self) -> bool {
        self.input.accepts(self.report.start, self.at) && [UNSET, self.at].contains(&self.job.end)
    }

    /// Resumes the latest choice, and returns the instruction to go on with.
    #[inline(always)]
    fn backtrack(&mut self) -> Result<Option<Pc>, Halt> {
        self.work += WORK_PER_FAILURE;
        self.check_work()?;
        while let Some(frame) = self.stack.0.pop() {
            match frame {
                Frame::Retry { pc, at } => {
                    self.at = at;
                    return Ok(Some(pc));
                }
                Frame::Restore { slot, value } => self.slots[slot as usize] = value,
                Frame::GiveBack { pc, at, floor } => {
                    let Inst { op, next, .. } = &self.code.insts[pc.index()];
                    if let Op::Greedy { follow, .. } | Op::MostlyPossessive { follow, .. } = *op
                        && self.give_back(pc, follow, floor, at)?
                    {
                        return Ok(Some(*next));
                    }
                }
                Frame::TakeMore { pc, at, left } => {
                    let Inst { op, next, .. } = &self.code.insts[pc.index()];
                    if let Op::Lazy { follow, run } = op
                        && self.take_more(pc, run, *follow, at, left)?
                    {
                        return Ok(Some(*next));
                    }
                }
            }
        }
        Ok(None)
    }

    #[inline(always)]
    fn check_work(&mut self) -> Result<(), Halt> {
        self.report.furthest = self.report.furthest.max(self.at);
        if self.work > self.work_limit {
            let (allowance, examined) =
                (self.job.allowance, self.report.furthest - self.input.start);
            let earned = allowance.per_unit.saturating_mul(examined as u64);
            self.work_limit = allowance.base.saturating_add(earned);
            if self.work > self.work_limit {
                return Err(Halt::GaveUp);
            }
        }
        Ok(())
    }

    /// Always passes.
    #[inline(always)]
    fn push(&mut self, frame: Frame) -> Result<bool, Halt> {
        self.stack.push(frame, &self.job.allowance.frames)?;
        Ok(true)
    }

    /// Always passes.
    #[inline(always)]
    fn write(&mut self, slot: usize, value: usize) -> Result<bool, Halt> {
        let value = std::mem::replace(&mut self.slots[slot], value);
        self.work += 1;
        self.push(Frame::Restore { slot: slot as u32, value })
    }

    #[inline(always)]
    fn signature(&self) -> usize {
        self.text.get(self.at).map_or(AT_END, |&unit| text::signature(unit.into()).into())
    }

    /// A negative lookaround goes on at `otherwise` if its body fails.
    #[inline(always)]
    fn begin_look(&mut self, slot: usize, otherwise: Option<Pc>) -> Result<(), Halt> {
        self.slots[slot] = self.at;
        self.slots[slot + 1] = self.stack.0.len();
        if let Some(pc) = otherwise {
            self.push(Frame::Retry { pc, at: self.at })?;
        }
        Ok(())
    }

    #[inline(always)]
    fn end_look(&mut self, slot: usize, negated: bool, keeps_groups: bool) -> Result<bool, Halt> {
        self.check_work()?;
        let depth = self.slots[slot + 1];
        match (keeps_groups, negated) {
            (false, _) => self.stack.0.truncate(depth),
            (true, false) => self.stack.commit(depth),
            (true, true) => self.stack.unwind(depth, self.slots),
        }
        self.at = self.slots[slot];
        Ok(!negated)
    }
}
