//! What a scan reads: the column of each character, and the transitions. Other threads may be
//! filling in entries meanwhile, each of which goes from unknown to its final value.

use std::sync::atomic::{AtomicU16, AtomicU32, Ordering};

use crate::memory::{OutOfMemory, try_collect};

/// A transition is the offset of its target's row in the table, with these tags.
pub(super) const MATCHED: u32 = 1 << 31;
pub(super) const DEAD: u32 = 1 << 30;
pub(super) const UNKNOWN: u32 = 1 << 29;
/// No thread is alive, but more will start.
pub(super) const IDLE: u32 = 1 << 28;
/// In the open column: the answer depends on the character.
pub(super) const UNDECIDED: u32 = IDLE;
pub(super) const TAGS: u32 = MATCHED | DEAD | UNKNOWN | IDLE;

/// Only the latest table of a cache is written to, so no transition leads out of its table.
pub(super) struct Table {
    cells: Vec<AtomicU32>,
    /// The columns of a row.
    pub stride: usize,
}

impl Table {
    pub fn new(rows: usize, stride: usize) -> Result<Self, OutOfMemory> {
        Ok(Self { cells: try_collect((0..rows * stride).map(|_| UNKNOWN.into()))?, stride })
    }

    pub fn rows(&self) -> usize {
        self.cells.len() / self.stride
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.cells[..])
    }

    #[inline(always)]
    pub fn cells(&self) -> &[AtomicU32] {
        &self.cells
    }

    #[inline(always)]
    pub fn get(&self, row: u32, column: usize) -> u32 {
        if column >= self.stride {
            return UNKNOWN;
        }
        self.cells[row as usize + column].load(Ordering::Relaxed)
    }

    pub fn set(&self, row: u32, column: usize, transition: u32) {
        self.cells[row as usize + column].store(transition, Ordering::Relaxed);
    }

    #[inline(always)]
    pub fn row_of(&self, state: u32) -> u32 {
        state * self.stride as u32
    }

    pub fn state_at(&self, row: u32) -> u32 {
        row / self.stride as u32
    }

    /// A copy with at least as many rows and columns.
    pub fn enlarged(&self, rows: usize, stride: usize) -> Result<Self, OutOfMemory> {
        let larger = Self::new(rows, stride)?;
        for (old, new) in self.cells.chunks(self.stride).zip(larger.cells.chunks(stride)) {
            for (old, new) in old.iter().zip(new) {
                let mut transition = old.load(Ordering::Relaxed);
                if stride != self.stride {
                    transition =
                        transition & TAGS | larger.row_of(self.state_at(transition & !TAGS));
                }
                new.store(transition, Ordering::Relaxed);
            }
        }
        Ok(larger)
    }

    pub fn forget_all(&self) {
        self.cells.iter().for_each(|cell| cell.store(UNKNOWN, Ordering::Relaxed));
    }
}

/// No character has this column, which is that of an edge of the text.
const UNCLASSIFIED: u16 = 0;

/// The column of every character up to some bound, where it is known. There is one list for all,
/// since a branch between a script and its spaces is mispredicted.
pub(super) struct Columns(Vec<AtomicU16>);

impl Columns {
    /// For `len` characters, the first of which are `known`.
    pub fn new(known: impl Iterator<Item = u16>, len: usize) -> Result<Self, OutOfMemory> {
        let all = known.chain(std::iter::repeat(UNCLASSIFIED)).take(len);
        try_collect(all.map(AtomicU16::new)).map(Self)
    }

    pub fn enlarged(&self, len: usize) -> Result<Self, OutOfMemory> {
        Self::new(self.0.iter().map(|column| column.load(Ordering::Relaxed)), len)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub fn get(&self, ch: u32) -> Option<usize> {
        let column = self.0.get(ch as usize)?.load(Ordering::Relaxed);
        (column != UNCLASSIFIED).then_some(column.into())
    }

    pub fn set(&self, ch: u32, column: usize) {
        self.0[ch as usize].store(column as u16, Ordering::Relaxed);
    }
}
