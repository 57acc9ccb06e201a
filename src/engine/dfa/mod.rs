//! The lazy DFA: one table look-up for each character, for patterns without backreferences or
//! lookaround. Forwards it finds where a match ends, and backwards where it starts (as in RE2).
//! It declines when its states outgrow their cache faster than they are used.

mod alphabet;
mod states;

use alphabet::Alphabet;
use states::{DEAD, IDLE, MATCHED, Mode, States, TAGS, UNKNOWN};

use super::context::Side;
use super::input::{Flags, Input};
use super::steps;
use crate::compile::{self, Facts, Form};
use crate::error::Fault;
use crate::memory::OutOfMemory;
use crate::syntax::Tree;
use crate::text::{self, Unit};

/// Filling the cache at more than this many bytes for each unit scanned is slower than the other
/// engines.
const MAX_BYTES_PER_UNIT: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Found {
    Nothing,
    At(usize),
    /// No match starts before this. Only for [`Starts::UntilIdleFrom`].
    NothingBefore(usize),
    Declined,
}

/// Where a match may start.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Starts {
    AtStart,
    Anywhere,
    /// Anywhere, but the scan breaks off once it is this far and no attempt is under way.
    UntilIdleFrom(usize),
}

impl Starts {
    #[inline(always)]
    pub fn new(anchored: bool) -> Self {
        if anchored { Self::AtStart } else { Self::Anywhere }
    }
}

/// Which end of a match to report.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum End {
    Earliest,
    /// That of the leftmost match, by the order of the alternatives.
    Preferred,
    /// Only for an anchored search.
    Longest,
}

enum Stop {
    Declined,
    Idle(usize),
    Fault(Fault),
}

impl<E: Into<Fault>> From<E> for Stop {
    fn from(error: E) -> Self {
        Self::Fault(error.into())
    }
}

pub(crate) struct Dfa {
    alphabet: Alphabet,
    states: States,
    capacity: usize,
    /// Units scanned since the cache was last emptied.
    scanned: usize,
}

impl Dfa {
    pub fn new(tree: &Tree, facts: &Facts, reversed: bool, capacity: usize) -> Result<Self, Fault> {
        let nfa = compile::build(tree, facts, Form::Automaton { groups: false, reversed })?;
        let alphabet = Alphabet::new(tree, &nfa)?;
        let mut states = States::new(nfa, reversed)?;
        states.reset(alphabet.delegates.len(), None)?;
        Ok(Self { alphabet, states, capacity, scanned: 0 })
    }

    /// Where the match ends.
    #[inline]
    pub fn forward<U: Unit>(
        &mut self,
        tree: &Tree,
        input: &Input<U>,
        starts: Starts,
        end: End,
    ) -> Result<Found, Fault> {
        let bit = |on: bool, bit: u32| if on { bit } else { 0 };
        let flags = input.flags;
        let may_idle_from = if let Starts::UntilIdleFrom(at) = starts { Some(at) } else { None };
        let mode = Mode(
            Mode::STARTS
                | bit(starts != Starts::AtStart, Mode::RESTARTS)
                | bit(may_idle_from.is_some(), Mode::TELLS_IDLE)
                | bit(flags.any(Flags::NOT_NULL), Mode::NOT_NULL)
                | bit(flags.any(Flags::WHOLE), Mode::WHOLE)
                | bit(end == End::Longest, Mode::LONGEST),
        );
        finish(self.scan_forward(
            tree,
            input,
            mode,
            end == End::Earliest,
            may_idle_from.unwrap_or(0),
        ))
    }

    /// The leftmost start, from the search's start on, of a match that ends at `end`. The DFA must
    /// be a reversed one.
    pub fn backward<U: Unit>(
        &mut self,
        tree: &Tree,
        input: &Input<U>,
        end: usize,
    ) -> Result<Found, Fault> {
        finish(self.scan_backward(tree, input, end))
    }

    #[inline(always)]
    fn scan_forward<U: Unit>(
        &mut self,
        tree: &Tree,
        input: &Input<U>,
        mode: Mode,
        earliest: bool,
        may_idle_from: usize,
    ) -> Result<Option<usize>, Stop> {
        let (text, mut at, mut found) = (input.text, input.start, None);
        let behind =
            if self.states.has_assertions() { Side::before(tree, input, at)? } else { Side(0) };
        let mut row = self.states.start(mode, behind)?;
        loop {
            let from = at;
            let (next, len) = match self.glide(text, tree.utf, &mut at, &mut row) {
                Some(tagged) if tagged & UNKNOWN == 0 => (tagged, 1),
                _ if at == text.len() => {
                    let flags = input.flags;
                    let edge =
                        Alphabet::edge_column(flags.any(Flags::NOT_EOL), flags.any(Flags::NOT_EOW));
                    (self.follow(tree, row, edge)?, 0)
                }
                _ => {
                    let (ch, len) = text::char_at(text, at, tree.utf);
                    (self.step(tree, row, ch)?, len)
                }
            };
            self.count(at + len - from);
            if next & MATCHED != 0 {
                found = Some(at);
            }
            if next & DEAD != 0 || earliest && found.is_some() {
                return Ok(found);
            }
            (row, at) = (next & !TAGS, at + len);
            if next & IDLE != 0 && at >= may_idle_from {
                return Err(Stop::Idle(at));
            }
        }
    }

    /// Follows plain transitions on characters of one unit. Returns the tagged one that it meets.
    #[inline(always)]
    fn glide<U: Unit>(&self, text: &[U], utf: bool, at: &mut usize, row: &mut u32) -> Option<u32> {
        let (table, columns) = (&self.states.table[..], self.states.columns());
        while let Some(&unit) = text.get(*at) {
            let unit: u32 = unit.into();
            let column = match size_of::<U>() {
                1 if utf && unit >= 0x80 => None,
                1 => Some(self.alphabet.low[unit as usize].into()),
                2 if utf && (0xD800..0xE000).contains(&unit) => None,
                _ => self.alphabet.known_column(unit).filter(|&column| column < columns),
            };
            let column = &table[column?..];
            let next = column[*row as usize];
            if next & TAGS != 0 {
                return Some(next);
            }
            (*row, *at) = (next, *at + 1);
        }
        None
    }

    fn scan_backward<U: Unit>(
        &mut self,
        tree: &Tree,
        input: &Input<U>,
        end: usize,
    ) -> Result<Option<usize>, Stop> {
        let behind =
            if self.states.has_assertions() { Side::after(tree, input, end)? } else { Side(0) };
        let not_null = if input.flags.any(Flags::NOT_NULL) { Mode::NOT_NULL } else { 0 };
        let mut row = self.states.start(Mode(Mode::STARTS | Mode::LONGEST | not_null), behind)?;
        let (mut at, mut found) = (end, None);
        loop {
            let (next, len) = if at == 0 {
                let flags = input.flags;
                let edge =
                    Alphabet::edge_column(flags.any(Flags::NOT_BOL), flags.any(Flags::NOT_BOW));
                (self.follow(tree, row, edge)?, 0)
            } else {
                let (ch, len) = text::char_before(input.text, at, tree.utf);
                (self.step(tree, row, ch)?, len)
            };
            self.count(len);
            if next & MATCHED != 0 {
                found = Some(at);
            }
            if next & DEAD != 0 || at <= input.start {
                return Ok(found);
            }
            (row, at) = (next & !TAGS, at - len);
        }
    }

    #[inline(always)]
    fn count(&mut self, units: usize) {
        steps::count(units);
        self.scanned = self.scanned.saturating_add(units);
    }

    #[inline(always)]
    fn step(&mut self, tree: &Tree, row: u32, ch: u32) -> Result<u32, Stop> {
        let column = match self.alphabet.known_column(ch) {
            Some(column) => column,
            None => self.alphabet.classify(tree, ch)?.ok_or(Stop::Declined)?,
        };
        self.follow(tree, row, column)
    }

    #[inline(always)]
    fn follow(&mut self, tree: &Tree, row: u32, column: usize) -> Result<u32, Stop> {
        if column < self.states.columns() {
            let known = self.states.table[row as usize + column];
            if known != UNKNOWN {
                return Ok(known);
            }
        }
        self.work_out(tree, row, column)
    }

    #[cold]
    #[inline(never)]
    fn work_out(&mut self, tree: &Tree, mut row: u32, column: usize) -> Result<u32, Stop> {
        let full = self.states.bytes > self.capacity;
        if full || column >= self.states.columns() {
            let thrashing = full && self.states.bytes / MAX_BYTES_PER_UNIT > self.scanned;
            row = self.empty_cache(row)?;
            if thrashing {
                return Err(Stop::Declined);
            }
        }
        Ok(self.states.transition(tree, row, column, self.alphabet.delegates[column])?)
    }

    fn empty_cache(&mut self, row: u32) -> Result<u32, OutOfMemory> {
        self.scanned = 0;
        self.states.reset(self.alphabet.delegates.len(), Some(row))
    }
}

#[inline(always)]
fn finish(scan: Result<Option<usize>, Stop>) -> Result<Found, Fault> {
    match scan {
        Ok(found) => Ok(found.map_or(Found::Nothing, Found::At)),
        Err(Stop::Declined) => Ok(Found::Declined),
        Err(Stop::Idle(at)) => Ok(Found::NothingBefore(at)),
        Err(Stop::Fault(fault)) => Err(fault),
    }
}
