//! The sieve's pass over the text.

use std::sync::atomic::Ordering;

use super::alphabet::{Alphabet, STOP};
use super::hits::Hits;
use super::states::{Attempts, Origin, States};
use super::store::Declined;
use super::transition::{State, Target, Transition};
use crate::engine::input::{Flags, Input};
use crate::limits::Meter;
use crate::text::Unit;

/// The meter hears of a scan after at most so many units.
const UNITS_PER_BILL: usize = 1 << 14;

pub(super) struct Scan<'a, U> {
    pub states: &'a States,
    pub input: &'a Input<'a, U>,
    pub hits: &'a mut Hits,
    pub meter: &'a Meter,
    /// From here on, a report means that no more attempts start.
    pub enough_from: usize,
    /// Just past the last unit that was read. The end of the text counts as one.
    pub at: usize,
    /// Where that has happened.
    pub last_start: Option<usize>,
}

impl<U: Unit> Scan<'_, U> {
    #[inline(always)]
    pub fn run(&mut self, origin: Origin) -> Result<(), Declined> {
        let (states, Input { text, start, flags }) = (self.states, *self.input);
        let mut state = states.origin(origin);
        let mut column = match start.checked_sub(1) {
            Some(before) => states.alphabet.column(text[before]),
            None => Alphabet::start_column(flags),
        };
        loop {
            (state, column) = match states.follow(state, column, self.hits, self.meter)? {
                Target::Alive { state, reports: true }
                    if origin == Origin::Anywhere && self.stops_starting() =>
                {
                    (state, STOP)
                }
                Target::Alive { state, .. } => (self.glide(state)?, self.read()?),
                Target::Dead { .. } => return Ok(()),
                Target::NoRoom => match self.step_until_idle(state, column)? {
                    Some(last) => (states.origin(origin), last),
                    None => return Ok(()),
                },
            };
        }
    }

    /// Follows the transitions that tell nothing new.
    #[inline(always)]
    fn glide(&mut self, mut state: State) -> Result<State, Declined> {
        let States { store, alphabet, layout, .. } = self.states;
        let (words, layout) = (store.words(), *layout);
        let (text, from, mut at) = (self.input.text, self.at, self.at);
        let stretch = &text[..text.len().min(from + UNITS_PER_BILL)];
        while let Some(&unit) = stretch.get(at) {
            // The column is added first, since the next state has to wait for this one.
            let column = &words[layout.cell(State(0), alphabet.column(unit))..];
            let next = Transition(column[state.0 as usize].load(Ordering::Acquire));
            state = match next.is_plain() {
                true => State(next.0),
                false if self.hits.has_seen(next.label()) => next.state(),
                false => break,
            };
            at += 1;
        }
        self.at = at;
        self.meter.spend(at - from + 1)?;
        Ok(state)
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

    /// After a report: whether the attempt that has just started is to be the last.
    #[inline(always)]
    fn stops_starting(&mut self) -> bool {
        let stops = self.at >= self.enough_from && self.last_start.is_none();
        if stops {
            self.last_start = Some(self.at);
        }
        stops
    }

    /// Goes on without the second DFA, until the scan is over or no attempt is under way. Then it
    /// returns the last column that it has read.
    #[inline(never)]
    fn step_until_idle(
        &mut self,
        state: State,
        mut column: usize,
    ) -> Result<Option<usize>, Declined> {
        let (from, mut attempts) = (self.at, Attempts::new());
        self.states.attempts_of(state, &mut attempts)?;
        loop {
            let restarts = self.last_start.is_none();
            let is_busy =
                self.states.step(&mut attempts, column, restarts, self.hits, self.meter)?;
            if Alphabet::is_end(column) || !restarts && !is_busy {
                return Ok(None);
            }
            let has_stopped = !self.hits.is_empty() && self.stops_starting();
            if !is_busy && !has_stopped && self.at > from {
                return Ok(Some(column));
            }
            column = self.read()?;
        }
    }
}
