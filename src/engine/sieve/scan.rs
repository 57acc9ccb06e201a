//! The sieve's pass over the text.

use std::sync::atomic::Ordering;

use super::alphabet::Alphabet;
use super::sorted_set::SortedSet;
use super::states::{Attempts, Origin, Row, States, Target, Transition};
use super::store::Declined;
use crate::engine::input::{Flags, Input};
use crate::limits::Meter;
use crate::text::Unit;

/// The meter hears of a scan after at most so many units.
const UNITS_PER_BILL: usize = 1 << 14;

pub(super) struct Scan<'a, U> {
    states: &'a States,
    input: &'a Input<'a, U>,
    enough_from: usize,
    meter: &'a Meter,
    /// Just past the last unit that was read. The end of the text counts as one.
    pub at: usize,
    pub last_start: usize,
    pub reports: SortedSet,
}

impl<'a, U: Unit> Scan<'a, U> {
    #[inline(always)]
    pub fn new(
        states: &'a States,
        input: &'a Input<U>,
        enough_from: usize,
        meter: &'a Meter,
    ) -> Self {
        let (at, last_start, reports) = (input.start, usize::MAX, SortedSet::default());
        Self { states, input, enough_from, meter, at, last_start, reports }
    }

    #[inline(always)]
    pub fn run(&mut self, origin: Origin) -> Result<(), Declined> {
        let (states, Input { text, start, flags }) = (self.states, *self.input);
        let mut row = states.origin(origin);
        let mut column = match start.checked_sub(1) {
            Some(before) => states.alphabet.column(text[before]),
            None => Alphabet::start_column(flags),
        };
        loop {
            match states.follow(row, column, self.meter)? {
                Target::State { row: next, report: None } => row = next,
                Target::State { row: next, report: Some(report) } => {
                    self.reports.insert(report.0)?;
                    row = next;
                    if self.at >= self.enough_from
                        && let Some(attempts) = states.attempts_of(row)
                    {
                        return self.finish(attempts);
                    }
                }
                Target::Dead { report } => {
                    return Ok(report.map_or(Ok(()), |report| self.reports.insert(report.0))?);
                }
                Target::NoRoom => match self.step_until_idle(row, column)? {
                    Some(last) => {
                        (row, column) = (states.origin(origin), last);
                        continue;
                    }
                    None => return Ok(()),
                },
            }
            row = self.glide(row)?;
            column = self.read()?;
        }
    }

    /// Follows the transitions that need nothing done.
    #[inline(always)]
    fn glide(&mut self, mut row: Row) -> Result<Row, Declined> {
        let (words, alphabet) = (self.states.store.words(), &self.states.alphabet);
        let (text, from, mut at) = (self.input.text, self.at, self.at);
        let stretch = &text[..text.len().min(from + UNITS_PER_BILL)];
        while let Some(&unit) = stretch.get(at) {
            // The column is added first, since the next row has to wait for this one.
            let next = words[alphabet.column(unit)..][row.0 as usize].load(Ordering::Acquire);
            let Some(next) = Transition(next).plain_row() else { break };
            (row, at) = (next, at + 1);
        }
        self.at = at;
        self.meter.spend(at - from + 1)?;
        Ok(row)
    }

    #[inline(always)]
    fn read(&mut self) -> Result<usize, Declined> {
        let Input { text, flags, .. } = *self.input;
        self.at += 1;
        match text.get(self.at - 1) {
            Some(&unit) => Ok(self.states.alphabet.column(unit)),
            None if flags.any(Flags::MORE_AFTER) => Err(Declined),
            None => Ok(Alphabet::end_column(flags)),
        }
    }

    /// Goes on without the second DFA, until the scan is over or no attempt is under way. Then it
    /// returns the last column that it has read.
    #[inline(never)]
    fn step_until_idle(&mut self, row: Row, mut column: usize) -> Result<Option<usize>, Declined> {
        let mut attempts = self.states.attempts_of(row).ok_or(Declined)?;
        let from = self.at;
        loop {
            let is_busy =
                self.states.step(&mut attempts, column, true, &mut self.reports, self.meter)?;
            if Alphabet::is_end(column) {
                return Ok(None);
            }
            if self.at >= self.enough_from && !self.reports.is_empty() {
                return self.finish(attempts).map(|()| None);
            }
            if !is_busy && self.at > from {
                return Ok(Some(column));
            }
            column = self.read()?;
        }
    }

    /// Runs the attempts to their ends, and starts no more.
    #[inline(never)]
    fn finish(&mut self, mut attempts: Attempts) -> Result<(), Declined> {
        self.last_start = self.at;
        while !attempts.is_empty() {
            let column = self.read()?;
            self.states.step(&mut attempts, column, false, &mut self.reports, self.meter)?;
        }
        Ok(())
    }
}
