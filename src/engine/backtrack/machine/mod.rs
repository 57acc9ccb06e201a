//! Runs the backtracker's code as threaded code: each instruction holds the function that performs
//! it, and that function ends by calling the next. Each is small enough to live in registers,
//! which one interpreter loop is not; that halves the processor's instructions for a match.
//!
//! An optimiser turns those calls into jumps, but nothing depends on that: a chain of calls runs
//! on a little fuel, and returns to [`Machine::search`] for more.

mod choices;
mod decode;
mod fields;
mod idle;
mod link;
mod runs;
mod starts;
mod thread;
mod units;

pub(crate) use idle::IdleMachine;
pub(crate) use link::Routine;
use thread::{Exit, Resumption};

use super::scratch::Scratch;
use super::{Allowance, Report, Verdict};
use crate::engine::input::{Input, Span};
use crate::engine::steps;
use crate::error::Fault;
use crate::hint;
use crate::syntax::Tree;
use crate::text::{self, Unit};
use crate::vector::{BLOCK, Blocks, Padding};

/// The steps of one chain of calls, and so a bound on its depth. Unoptimised frames are large.
const FUEL: isize = if cfg!(debug_assertions) { 4 } else { 256 };

/// The parts lie in this order, as in an [`IdleMachine`].
#[repr(C)]
pub(crate) struct Machine<'a, U> {
    search: Search<'a, U>,
    scratch: Scratch,
    resumption: Option<Resumption<U>>,
}

/// What is set anew for each search.
struct Search<'a, U> {
    tree: &'a Tree,
    routine: &'a Routine<U>,
    input: Input<'a, U>,
    /// Blank, until a short text has been given its `padding`.
    blocks: Blocks<'a, U>,
    padding: Option<&'a mut Padding<U>>,
    /// Where the current attempt began.
    start: usize,
    progress: Progress,
}

/// Why the first chain of calls has ended without an answer.
pub(crate) struct Pause(Exit);

#[derive(Default)]
struct Progress {
    /// The next start worth trying if this attempt fails.
    skip_to: usize,
    /// The starts below this are still to be tried for the prefilter's latest hit.
    open_below: usize,
    furthest: usize,
    /// Those of the chains before this one.
    earlier_steps: i64,
}

impl<U: Unit> Machine<'_, U> {
    /// Whether there is a match, if one chain of calls can tell, as it can in most searches.
    #[inline(always)]
    pub fn start(&mut self, spans: &mut [Span]) -> Result<bool, Pause> {
        let exit = self.begin();
        if hint::seldom(!matches!(exit, Exit::Match | Exit::NoMatch)) {
            return Err(Pause(exit));
        }
        self.count_steps();
        if exit == Exit::Match {
            self.write_spans(spans);
        }
        Ok(exit == Exit::Match)
    }

    /// A whole search, after which the [`report`](Self::report) is complete.
    #[inline]
    pub fn search(&mut self, allowance: &Allowance, spans: &mut [Span]) -> Result<Verdict, Fault> {
        self.scratch.wasted = 0;
        match self.start(spans) {
            Ok(found) => Ok(if found { Verdict::Match } else { Verdict::NoMatch }),
            Err(pause) => self.keep_going(pause, allowance, spans),
        }
    }

    #[inline(always)]
    fn count_steps(&self) {
        steps::count(self.steps() as usize + self.examined() / BLOCK);
    }

    #[cold]
    #[inline(never)]
    pub fn keep_going(
        &mut self,
        Pause(exit): Pause,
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
            self.reach(self.scratch.at);
            let earned = allowance.per_unit.saturating_mul(self.examined() as u64);
            if self.steps() > allowance.base.saturating_add(earned) {
                return Ok(Verdict::GaveUp);
            }
            self.search.progress.earlier_steps = self.steps() as i64;
            exit = self.resume();
        }
    }

    /// Notes that the text has been examined up to `at`.
    #[inline(always)]
    fn reach(&mut self, at: usize) {
        self.search.progress.furthest = self.search.progress.furthest.max(at);
    }

    #[inline(always)]
    fn steps_with(&self, fuel: isize) -> i64 {
        self.search.progress.earlier_steps + (FUEL - fuel) as i64
    }

    #[inline(always)]
    fn steps(&self) -> u64 {
        self.steps_with(self.scratch.fuel) as u64
    }

    #[inline(always)]
    fn examined(&self) -> usize {
        self.search.progress.furthest.max(self.scratch.at).saturating_sub(self.search.input.start)
    }

    pub fn report(&self) -> Report {
        let Search { tree, input, start, .. } = self.search;
        let start = match text::char_start(input.text, start, tree.utf) {
            boundary if boundary == start => start,
            _ => text::next_index(input.text, start, true),
        };
        let furthest = input.start + self.examined();
        Report { steps: self.steps(), wasted: self.scratch.wasted as u64, start, furthest }
    }

    #[inline(always)]
    fn write_spans(&self, spans: &mut [Span]) {
        let Some((whole, groups)) = spans.split_first_mut() else { return };
        *whole = Span { start: self.search.start, end: self.scratch.at };
        if !groups.is_empty() {
            self.scratch.slots.copy_groups(self.search.routine.groups - 1, groups);
        }
    }
}
