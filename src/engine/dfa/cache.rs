//! The states that a DFA has made so far. Any number of scans read them, and one at a time adds.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use once_cell::race::OnceBox;

use super::alphabet::Alphabet;
use super::states::{Mode, Source, States};
use super::table::{Columns, DEAD, Table, UNKNOWN};
use crate::compile::{Op, Program};
use crate::engine::context::Side;
use crate::error::Fault;
use crate::limits::Meter;
use crate::memory::OutOfMemory;
use crate::sync::{self, Published};
use crate::syntax::Tree;
use crate::text::MAX_CODE_POINT;

const FIRST_ROWS: usize = 8;

/// Why a scan cannot go on with this cache.
pub(super) enum Stop {
    Full,
    Busy,
    /// Nor with another; `for_good` unless that is down to the limits of this call.
    Declined {
        for_good: bool,
    },
    Fault(Fault),
}

impl<E: Into<Fault>> From<E> for Stop {
    fn from(error: E) -> Self {
        Self::Fault(error.into())
    }
}

struct Writer {
    alphabet: Alphabet,
    states: States,
    /// Of every version of the table.
    table_bytes: usize,
    /// The most that the states have taken, which stays allocated.
    peak_state_bytes: usize,
}

pub(super) struct Cache {
    /// The columns of the characters below 256.
    pub low: [u16; 256],
    pub has_assertions: bool,
    pub table: Published<Table>,
    pub columns: Published<Columns>,
    /// The number of each start state, by mode and side.
    starts: [OnceBox<[AtomicU32; Side::COUNT]>; Mode::COUNT],
    capacity: usize,
    writer: Mutex<Writer>,
}

impl Cache {
    pub fn new(tree: &Tree, nfa: &Program, capacity: usize) -> Result<Self, Fault> {
        let (alphabet, low) = Alphabet::new(tree, nfa)?;
        let table = Table::new(FIRST_ROWS, alphabet.delegates.len())?;
        let (states, table_bytes) = (States::new(nfa)?, table.bytes());
        Ok(Self {
            low,
            has_assertions: nfa.insts.iter().any(|inst| matches!(inst.op, Op::Assert(_))),
            table: Published::new(table),
            columns: Published::new(Columns::new(low.into_iter(), low.len())?),
            starts: [const { OnceBox::new() }; Mode::COUNT],
            capacity,
            writer: Mutex::new(Writer { alphabet, states, table_bytes, peak_state_bytes: 0 }),
        })
    }

    /// With room to work out one state.
    pub fn bytes_when_new(nfa: &Program) -> usize {
        size_of::<Self>() + 4 * size_of::<u32>() * nfa.insts.len()
    }

    /// The number of a start state. The table that is the latest afterwards has its row.
    #[inline(always)]
    pub fn start(&self, source: Source, mode: Mode, behind: Side) -> Result<u32, Stop> {
        let known = self.starts[mode.0 as usize % Mode::COUNT].get();
        match known.map(|sides| sides[usize::from(behind.0) % Side::COUNT].load(Ordering::Acquire))
        {
            None | Some(UNKNOWN) => self.add_start(source, mode, behind),
            Some(state) => Ok(state),
        }
    }

    #[cold]
    fn add_start(&self, source: Source, mode: Mode, behind: Side) -> Result<u32, Stop> {
        let writer = &mut *self.turn()?;
        writer.states.draft_start(source, mode, behind)?;
        let state = self.intern_draft(writer, source.meter)?;
        let sides = self.starts[mode.0 as usize]
            .get_or_init(|| Box::new([const { AtomicU32::new(UNKNOWN) }; Side::COUNT]));
        sides[usize::from(behind.0)].store(state, Ordering::Release);
        Ok(state)
    }

    /// Works out one transition, and returns it with the table that it belongs to.
    #[cold]
    #[inline(never)]
    pub fn add_transition(
        &self,
        source: Source,
        state: u32,
        column: usize,
    ) -> Result<(&Table, u32), Stop> {
        let writer = &mut *self.turn()?;
        let table = self.table.latest();
        let known = table.get(table.row_of(state), column);
        if known != UNKNOWN {
            return Ok((table, known));
        }
        if column >= table.stride {
            self.enlarge(writer, table.rows(), column + 1 + column / 4, source.meter)?;
        }
        let mut ahead = writer.alphabet.delegates[column];
        if !self.has_assertions {
            ahead.side = Side(0);
        }
        let tags = writer.states.draft_successor(source, state, ahead)?;
        let target = if tags & DEAD == 0 { self.intern_draft(writer, source.meter)? } else { 0 };
        let table = self.table.latest();
        table.set(table.row_of(state), column, tags | table.row_of(target));
        Ok((table, tags | table.row_of(target)))
    }

    /// The column of a character from 256 up.
    #[cold]
    #[inline(never)]
    pub fn classify(&self, source: Source, ch: u32) -> Result<usize, Stop> {
        let writer = &mut *self.turn()?;
        let column = writer.alphabet.classify(source.tree, ch, source.meter)?;
        let column = column.ok_or(Stop::Declined { for_good: true })?;
        if ch > MAX_CODE_POINT {
            return Ok(column);
        }
        if ch as usize >= self.columns.latest().len() {
            let len = (ch as usize + 1).next_power_of_two().min(MAX_CODE_POINT as usize + 1);
            pay_for(len * size_of::<u16>(), source.meter)?;
            self.columns.publish(self.columns.latest().enlarged(len)?);
        }
        self.columns.latest().set(ch, column);
        Ok(column)
    }

    /// Forgets every state but `kept`, and returns its new number.
    pub fn empty(&mut self, kept: Option<u32>) -> Result<Option<u32>, OutOfMemory> {
        let writer = self.writer.get_mut().unwrap_or_else(PoisonError::into_inner);
        self.starts = [const { OnceBox::new() }; Mode::COUNT];
        self.columns.drop_older();
        self.table.drop_older();
        self.table.latest().forget_all();
        writer.table_bytes = self.table.latest().bytes();
        writer.states.forget_all_but(kept)
    }

    fn turn(&self) -> Result<MutexGuard<'_, Writer>, Stop> {
        // Only the traits can unwind, and they are asked before anything is changed.
        sync::turn(&self.writer).ok_or(Stop::Busy)
    }

    fn intern_draft(&self, writer: &mut Writer, meter: &Meter) -> Result<u32, Stop> {
        if let Some(state) = writer.states.find_draft() {
            return Ok(state);
        }
        let (table, bytes) = (self.table.latest(), writer.states.bytes_with_draft());
        if writer.states.len() == table.rows() {
            self.enlarge(writer, 2 * table.rows(), table.stride, meter)?;
        }
        // However small the cache, a scan needs the state that it is in and the next.
        if writer.states.len() >= 2 && writer.table_bytes + bytes > self.capacity {
            return Err(Stop::Full);
        }
        pay_for(bytes.saturating_sub(writer.peak_state_bytes), meter)?;
        writer.peak_state_bytes = writer.peak_state_bytes.max(bytes);
        Ok(writer.states.add_draft()?)
    }

    fn enlarge(
        &self,
        writer: &mut Writer,
        rows: usize,
        stride: usize,
        meter: &Meter,
    ) -> Result<(), Stop> {
        let (table, bytes) = (self.table.latest(), rows * stride * size_of::<u32>());
        if writer.table_bytes + bytes > self.capacity {
            // Emptying the cache would leave no more room for a column.
            return Err(if rows > table.rows() {
                Stop::Full
            } else {
                Stop::Declined { for_good: true }
            });
        }
        pay_for(bytes, meter)?;
        self.table.publish(table.enlarged(rows, stride)?);
        writer.table_bytes += bytes;
        Ok(())
    }
}

fn pay_for(bytes: usize, meter: &Meter) -> Result<(), Stop> {
    if !meter.can_spare(bytes) {
        return Err(Stop::Declined { for_good: false });
    }
    Ok(meter.set_aside(bytes)?)
}
