//! Runs the backtracker's code as threaded code: each instruction holds the function that performs
//! it, and that function ends by calling the next. Each is small enough to live in registers,
//! which one interpreter loop is not; that halves the processor's instructions for a match.
//!
//! An optimiser turns those calls into jumps, but nothing depends on that: a chain of calls runs
//! on a little fuel, and returns to [`Started::finish`] for more.

mod choices;
mod decode;
mod ends;
mod idle;
mod lazy;
mod leading_runs;
mod link;
mod routine;
mod runs;
mod short_runs;
mod starts;
mod thread;
mod units;
mod words;

use std::ops::Range;

pub(crate) use idle::IdleMachine;
pub(crate) use routine::Routine;
use thread::{Exit, Resumption};

use super::scratch::Scratch;
use super::stack::Frame;
use super::{Allowance, Report};
use crate::engine::{Input, Outcome, Output, Span};
use crate::error::Fault;
use crate::hint;
use crate::limits::Meter;
use crate::syntax::Tree;
use crate::text::{self, Unit};
use crate::vector::{BLOCK, Blocks};

/// The steps of one chain of calls, and so a bound on its depth. Unoptimised frames are large.
const FUEL: isize =
    if cfg!(any(debug_assertions, opt_level = "0", opt_level = "1")) { 4 } else { 256 };

/// The parts lie in this order, as in an [`IdleMachine`].
#[repr(C)]
struct Machine<'a, U: Unit> {
    input: Input<'a, U>,
    search: Search<'a, U>,
    scratch: Scratch,
    resumption: Option<Resumption<U>>,
}

/// What is set anew for each search.
struct Search<'a, U: Unit> {
    tree: &'a Tree,
    routine: &'a Routine<U>,
    blocks: Blocks<'a, U>,
    /// Where the current attempt began.
    start: usize,
    progress: Progress,
}

/// One wide store clears it, which is slow across two pages.
#[derive(Default)]
#[repr(C, align(32))]
struct Progress {
    /// The next start worth trying if this attempt fails.
    skip_to: usize,
    /// The starts below this are still to be tried for the prefilter's latest hit.
    open_below: usize,
    furthest: usize,
    /// The steps of the chains before this one, and those of the attempts that have failed.
    earlier_steps: i64,
    wasted: i64,
}

/// A machine whose first chain of calls has returned.
pub(crate) struct Started<'a, U: Unit> {
    machine: &'a mut Machine<'a, U>,
    exit: Exit,
}

impl<'a, U: Unit> Started<'a, U> {
    pub fn input(&self) -> Input<'a, U> {
        self.machine.input
    }

    /// Whether there is a match, if that is known by now.
    #[inline(always)]
    pub fn answer(
        &self,
        output: &mut impl Output,
        meter: Option<&Meter>,
    ) -> Result<Option<bool>, Fault> {
        if hint::seldom(!matches!(self.exit, Exit::Match | Exit::NoMatch)) {
            return Ok(None);
        }
        match meter {
            Some(meter) => meter.spend(self.machine.cost())?,
            None => Meter::count(self.machine.cost()),
        }
        if self.exit == Exit::Match {
            self.machine.write_match(output);
        }
        Ok(Some(self.exit == Exit::Match))
    }

    /// For a [prefilter alone](Routine::prefilter_alone): the first starts that it leaves open.
    #[inline]
    pub fn candidates(self, meter: &Meter) -> Result<Option<Range<usize>>, Fault> {
        meter.spend(self.machine.cost())?;
        let start = self.machine.last_start();
        Ok((self.exit != Exit::NoMatch)
            .then(|| start..self.machine.search.progress.open_below.max(start + 1)))
    }

    /// Goes on to the end of the search, if need be.
    #[inline]
    pub fn finish(
        self,
        allowance: &Allowance,
        meter: &Meter,
        mut spans: &mut [Span],
    ) -> Result<Report, Fault> {
        let outcome = self.machine.refuel_until_done(self.exit, allowance, meter)?;
        let machine = &*self.machine;
        if outcome == Some(Outcome::Match) {
            machine.write_match(&mut spans);
        }
        // The next engine would begin at the next character, where an anchored search must not.
        let start = machine.last_start();
        let is_past_anchor = machine.input.is_anchored() && start > machine.input.start;
        Ok(Report {
            outcome: outcome.or(is_past_anchor.then_some(Outcome::NoMatch)),
            steps: machine.steps(),
            wasted: machine.search.progress.wasted as u64,
            start,
            furthest: machine.input.start + machine.examined(),
        })
    }
}

impl<U: Unit> Machine<'_, U> {
    /// Its steps, and one for each block that it has scanned.
    #[inline(always)]
    fn cost(&self) -> usize {
        self.steps() as usize + self.examined() / BLOCK
    }

    #[inline(always)]
    fn write_match(&self, output: &mut impl Output) {
        if output.len() > 0 {
            output.set(0, Span { start: self.search.start, end: self.scratch.at });
        }
        if output.len() > 1 {
            self.scratch.slots.copy_groups(output.len().min(self.search.routine.groups), output);
        }
    }

    /// `None` if it gives up.
    #[inline(never)]
    fn refuel_until_done(
        &mut self,
        mut exit: Exit,
        allowance: &Allowance,
        meter: &Meter,
    ) -> Result<Option<Outcome>, Fault> {
        let mut paid = 0;
        loop {
            if !matches!(exit, Exit::Match | Exit::NoMatch) {
                self.reach(self.scratch.at);
            }
            meter.spend(self.cost().saturating_sub(paid))?;
            paid = self.cost();
            match exit {
                Exit::Match => return Ok(Some(Outcome::Match)),
                Exit::NoMatch => return Ok(Some(Outcome::NoMatch)),
                Exit::OutOfMemory => return Err(Fault::OutOfMemory),
                Exit::TraitsFailed => return Err(Fault::Traits),
                _ if self.exceeds(allowance) => return Ok(None),
                Exit::OutOfFuel => {}
                Exit::StackFull if self.stack_bytes() > allowance.bytes / 2 => return Ok(None),
                Exit::StackFull => self.scratch.stack.grow()?,
            }
            self.search.progress.earlier_steps = self.steps() as i64;
            exit = self.resume();
        }
    }

    fn stack_bytes(&self) -> usize {
        self.scratch.stack.len() * size_of::<Frame>()
    }

    fn exceeds(&self, allowance: &Allowance) -> bool {
        let Search { start, ref progress, .. } = self.search;
        let on_attempt = self.steps().saturating_sub(progress.wasted as u64);
        self.steps() > allowance.steps_for(self.examined())
            || self.stack_bytes() > allowance.bytes
            || allowance.binds_each_attempt
                && on_attempt > allowance.steps_for(progress.furthest.saturating_sub(start))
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
        self.search.progress.furthest.max(self.scratch.at).saturating_sub(self.input.start)
    }

    /// That of the last attempt, or of the next character if it lay inside one.
    fn last_start(&self) -> usize {
        let (text, start) = (self.input.text, self.search.start);
        match text::char_start(text, start, self.search.tree.utf) {
            boundary if boundary == start => start,
            _ => text::next_index(text, start, true),
        }
    }
}
