//! Runs the backtracker's code as threaded code: each instruction holds the function that performs
//! it, and that function ends by calling the next. Each is small enough to live in registers,
//! which one interpreter loop is not; that halves the processor's instructions for a match.
//!
//! An optimiser turns those calls into jumps, but nothing depends on that: a chain of calls runs
//! on a little fuel, and returns to [`Machine::search`] for more.

mod choices;
mod decode;
mod link;
mod runs;
mod starts;
mod thread;
mod units;

pub(crate) use link::Routine;
use thread::{Exit, Resumption};

use super::scratch::Scratch;
use super::{Allowance, Report, Verdict};
use crate::engine::input::{Input, Span};
use crate::engine::steps;
use crate::error::Fault;
use crate::syntax::Tree;
use crate::text::{self, Unit};
use crate::vector::{BLOCK, Blocks, Hits, Padding};

/// The steps of one chain of calls, and so a bound on its depth. Unoptimised frames are large.
const FUEL: isize = if cfg!(debug_assertions) { 4 } else { 256 };

/// Texts shorter than this go to the routine to be padded.
const SHORT_TEXT: usize = BLOCK + BLOCK / 2;

pub(crate) struct Machine<'a, U> {
    tree: &'a Tree,
    routine: &'a Routine<U>,
    input: &'a Input<'a, U>,
    text: &'a [U],
    blocks: Blocks<'a, U>,
    scratch: &'a mut Scratch,
    /// Where the current attempt began.
    start: usize,
    /// The next start worth trying if it fails.
    skip_to: usize,
    /// The prefilter's last hits, and the starts that are still to be tried for the latest one.
    hits: Hits,
    open_below: usize,
    furthest: usize,
    /// The steps taken up to the end of this chain, if it uses all its fuel.
    granted: i64,
    wasted: i64,
    /// The other number in the frame that is being resumed.
    bound: usize,
    /// The position and the fuel with which the last chain returned.
    at: usize,
    fuel: isize,
    resumption: Option<Resumption<'a, U>>,
}

impl<'a, U: Unit> Machine<'a, U> {
    /// `scratch` has been prepared for `routine`.
    #[inline(always)]
    pub fn new(
        tree: &'a Tree,
        routine: &'a Routine<U>,
        input: &'a Input<U>,
        scratch: &'a mut Scratch,
        padding: &'a mut Padding<U>,
    ) -> Self {
        let Input { text, start, .. } = *input;
        let blocks = if text.len() < SHORT_TEXT {
            routine.pad(text, padding)
        } else {
            Blocks::new(text, padding)
        };
        scratch.stack.clear();
        Self {
            tree,
            routine,
            input,
            text,
            blocks,
            scratch,
            start,
            skip_to: 0,
            hits: Hits::NONE,
            open_below: 0,
            furthest: 0,
            granted: FUEL as i64,
            wasted: 0,
            bound: 0,
            at: 0,
            fuel: 0,
            resumption: None,
        }
    }

    #[inline(always)]
    pub fn search(&mut self, allowance: &Allowance, spans: &mut [Span]) -> Result<Verdict, Fault> {
        match self.begin() {
            Exit::Match => {
                self.count_steps();
                self.write_spans(spans);
                Ok(Verdict::Match)
            }
            Exit::NoMatch => {
                self.count_steps();
                Ok(Verdict::NoMatch)
            }
            exit => self.keep_going(exit, allowance, spans),
        }
    }

    #[inline(always)]
    fn count_steps(&self) {
        steps::count(self.steps() as usize + self.examined() / BLOCK);
    }

    #[cold]
    #[inline(never)]
    fn keep_going(
        &mut self,
        exit: Exit,
        allowance: &Allowance,
        spans: &mut [Span],
    ) -> Result<Verdict, Fault> {
        let verdict = self.refuel_until_done(exit, allowance);
        self.scratch.trim();
        self.count_steps();
        if verdict == Ok(Verdict::Match) {
            self.write_spans(spans);
        }
        verdict
    }

    fn refuel_until_done(
        &mut self,
        mut exit: Exit,
        allowance: &Allowance,
    ) -> Result<Verdict, Fault> {
        loop {
            match exit {
                Exit::Match => return Ok(Verdict::Match),
                Exit::NoMatch => return Ok(Verdict::NoMatch),
                Exit::OutOfMemory => return Err(Fault::OutOfMemory),
                Exit::TraitsFailed => return Err(Fault::Traits),
                _ if self.scratch.stack.len() >= allowance.frames => {
                    return Ok(Verdict::GaveUp);
                }
                Exit::OutOfFuel => {}
                Exit::StackFull => {
                    self.scratch.stack.try_reserve(16).map_err(|_| Fault::OutOfMemory)?
                }
            }
            self.furthest = self.furthest.max(self.at);
            let earned = allowance.per_unit.saturating_mul(self.examined() as u64);
            if self.steps() > allowance.base.saturating_add(earned) {
                return Ok(Verdict::GaveUp);
            }
            self.granted += (FUEL - self.fuel) as i64;
            exit = self.resume();
        }
    }

    #[inline(always)]
    fn steps(&self) -> u64 {
        (self.granted - self.fuel as i64) as u64
    }

    #[inline(always)]
    fn examined(&self) -> usize {
        self.furthest.max(self.at).saturating_sub(self.input.start)
    }

    pub fn report(&self) -> Report {
        let furthest = self.input.start + self.examined();
        let start = match text::char_start(self.text, self.start, self.tree.utf) {
            start if start == self.start => start,
            _ => text::next_index(self.text, self.start, true),
        };
        Report { steps: self.steps(), wasted: self.wasted as u64, start, furthest }
    }

    #[inline(always)]
    fn write_spans(&self, spans: &mut [Span]) {
        let Some((whole, groups)) = spans.split_first_mut() else { return };
        *whole = Span { start: self.start, end: self.at };
        if !groups.is_empty() {
            self.scratch.slots.copy_groups(self.routine.groups - 1, groups);
        }
    }
}
