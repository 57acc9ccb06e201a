//! The DFA's states and transitions, made on demand by the subset construction.
//!
//! A state is a list of automaton threads in order of priority, taken before the instructions that
//! consume nothing. Those are followed once the next character is known, which settles every
//! assertion; so a match shows one character late, as a tag on the transition.

use std::collections::HashMap;

use super::alphabet::Delegate;
use crate::compile::{Op, Pc, Program};
use crate::engine::context::{self, Side};
use crate::engine::steps;
use crate::engine::visited::Visited;
use crate::error::Fault;
use crate::memory::{OutOfMemory, TryGrow, try_collect};
use crate::syntax::Tree;

/// A transition is the offset of its target's row in the table, with these tags.
pub(super) const MATCHED: u32 = 1 << 31;
pub(super) const DEAD: u32 = 1 << 30;
pub(super) const UNKNOWN: u32 = 1 << 29;
/// No thread is alive, but more will start.
pub(super) const IDLE: u32 = 1 << 28;
pub(super) const TAGS: u32 = MATCHED | DEAD | UNKNOWN | IDLE;

/// The cost of a state beyond its row and its threads: two vectors and a slot in the map.
const STATE_OVERHEAD: usize = 96;

/// How a scan treats starts and matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Mode(pub u32);

impl Mode {
    /// A thread starts here.
    pub const STARTS: u32 = 1;
    /// And at each later position, until something matches.
    pub const RESTARTS: u32 = 1 << 1;
    /// A thread that starts at a position may not match there.
    pub const NOT_NULL: u32 = 1 << 2;
    /// A match does not cut off the threads below it.
    pub const LONGEST: u32 = 1 << 3;
    /// Only a match at the end of the text counts.
    pub const WHOLE: u32 = 1 << 4;
    /// Transitions are tagged as [`IDLE`].
    pub const TELLS_IDLE: u32 = 1 << 5;
    pub const COUNT: usize = 1 << 6;

    fn has(self, bits: u32) -> bool {
        self.0 & bits != 0
    }
}

pub(super) struct States {
    pub nfa: Program,
    reversed: bool,
    has_assertions: bool,
    pub table: Vec<u32>,
    /// Rows have `1 << shift` columns.
    shift: u32,
    /// Each state's mode, the side it has come from, and its threads.
    keys: Vec<Vec<u32>>,
    rows: HashMap<Vec<u32>, u32>,
    /// By mode and side.
    starts: Vec<u32>,
    pub bytes: usize,
    visited: Visited,
    stack: Vec<Pc>,
    key: Vec<u32>,
}

impl States {
    pub fn new(nfa: Program, reversed: bool) -> Result<Self, OutOfMemory> {
        Ok(Self {
            has_assertions: nfa.insts.iter().any(|inst| matches!(inst.op, Op::Assert(_))),
            visited: Visited::new(nfa.insts.len())?,
            nfa,
            reversed,
            table: Vec::new(),
            shift: 0,
            keys: Vec::new(),
            rows: HashMap::new(),
            starts: Vec::new(),
            bytes: 0,
            stack: Vec::new(),
            key: Vec::new(),
        })
    }

    #[inline(always)]
    pub fn columns(&self) -> usize {
        1 << self.shift
    }

    #[inline(always)]
    pub fn has_assertions(&self) -> bool {
        self.has_assertions
    }

    /// Forgets every state but the one at `row`, makes room for `columns`, and returns its new row.
    pub fn reset(&mut self, columns: usize, row: Option<u32>) -> Result<u32, OutOfMemory> {
        let kept = row.map(|row| std::mem::take(&mut self.keys[(row >> self.shift) as usize]));
        self.shift = columns.next_power_of_two().ilog2();
        self.table.clear();
        self.keys.clear();
        self.rows.clear();
        self.starts.clear();
        self.bytes = 0;
        let Some(key) = kept else { return Ok(DEAD) };
        self.key = key;
        self.intern()
    }

    #[inline(always)]
    pub fn start(&mut self, mode: Mode, behind: Side) -> Result<u32, OutOfMemory> {
        let index = usize::from(behind.0) * Mode::COUNT + mode.0 as usize;
        match self.starts.get(index) {
            Some(&row) if row != UNKNOWN => Ok(row),
            _ => self.make_start(index, mode, behind),
        }
    }

    #[cold]
    fn make_start(&mut self, index: usize, mode: Mode, behind: Side) -> Result<u32, OutOfMemory> {
        self.starts.try_resize(self.starts.len().max(index + 1), UNKNOWN)?;
        self.key.clear();
        self.key.try_extend(&[mode.0, behind.0.into()])?;
        self.starts[index] = self.intern()?;
        Ok(self.starts[index])
    }

    /// Works out and stores one transition.
    pub fn transition(
        &mut self,
        tree: &Tree,
        row: u32,
        column: usize,
        ahead: Delegate,
    ) -> Result<u32, Fault> {
        let source = &self.keys[(row >> self.shift) as usize];
        let (mode, behind) = (Mode(source[0]), Side(source[1] as u8));
        self.stack.clear();
        self.stack.try_reserve(source.len()).map_err(OutOfMemory::from)?;
        self.stack.extend(source[2..].iter().rev().map(|&pc| Pc(pc)));
        self.visited.clear();
        self.key.clear();
        self.key.try_extend(&[0, if self.has_assertions { ahead.side.0.into() } else { 0 }])?;

        let accepts = ahead.ch.is_none() || !mode.has(Mode::WHOLE);
        let mut matched = self.advance(tree, mode, behind, ahead, accepts)?;
        if mode.has(Mode::STARTS) && (!matched || mode.has(Mode::LONGEST)) {
            self.stack.try_push(Pc::ENTRY)?;
            matched |=
                self.advance(tree, mode, behind, ahead, accepts && !mode.has(Mode::NOT_NULL))?;
        }

        let restarts = mode.has(Mode::RESTARTS) && !matched;
        self.key[0] = if restarts { mode.0 } else { mode.0 & (Mode::LONGEST | Mode::WHOLE) };
        if mode.has(Mode::LONGEST | Mode::WHOLE) {
            self.key[2..].sort_unstable();
        }
        let ended = ahead.ch.is_none() || self.key.len() == 2 && !restarts;
        let idle = !ended && self.key.len() == 2 && mode.has(Mode::TELLS_IDLE);
        let tags = if matched { MATCHED } else { 0 } | if idle { IDLE } else { 0 };
        let target = if ended { DEAD } else { self.intern()? } | tags;
        self.table[row as usize + column] = target;
        Ok(target)
    }

    /// Runs the threads on the stack over `ahead`, into the key. Says whether one of them matches.
    fn advance(
        &mut self,
        tree: &Tree,
        mode: Mode,
        behind: Side,
        ahead: Delegate,
        accepts: bool,
    ) -> Result<bool, Fault> {
        let (before, after) =
            if self.reversed { (ahead.side, behind) } else { (behind, ahead.side) };
        let mut matched = false;
        while let Some(pc) = self.stack.pop() {
            steps::count(1);
            if !self.visited.insert(pc) {
                continue;
            }
            let inst = self.nfa[pc];
            match (inst.op, ahead.ch) {
                (Op::Take { leaf, .. }, Some(ch)) if leaf.admits(tree, ch)? => {
                    self.key.try_push(inst.next.0)?
                }
                (Op::Split { other }, _) => self.stack.try_extend(&[other, inst.next])?,
                (Op::Assert(assertion), _) if context::holds_between(assertion, before, after) => {
                    self.stack.try_push(inst.next)?;
                }
                (Op::Jump, _) => self.stack.try_push(inst.next)?,
                (Op::Match, _) if accepts => {
                    matched = true;
                    if !mode.has(Mode::LONGEST) {
                        self.stack.clear();
                    }
                }
                _ => {}
            }
        }
        Ok(matched)
    }

    /// The row of the state in `key`.
    fn intern(&mut self) -> Result<u32, OutOfMemory> {
        if let Some(&row) = self.rows.get(&self.key) {
            return Ok(row);
        }
        let (row, key) = (self.keys.len() << self.shift, self.key.iter().copied());
        let (listed, mapped) = (try_collect(key.clone())?, try_collect(key)?);
        self.rows.try_reserve(1)?;
        self.table.try_resize(row + self.columns(), UNKNOWN)?;
        self.keys.try_push(listed)?;
        self.rows.insert(mapped, row as u32);
        self.bytes += (self.columns() + 2 * self.key.len()) * size_of::<u32>() + STATE_OVERHEAD;
        Ok(row as u32)
    }
}
