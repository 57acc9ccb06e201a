//! A set of instructions that empties in constant time.

use crate::compile::Pc;
use crate::memory::{OutOfMemory, TryGrow};

#[derive(Default)]
pub(super) struct Visited {
    /// The round in which each instruction was last inserted.
    stamps: Vec<u32>,
    round: u32,
}

impl Visited {
    /// Empties it, and makes room for `len` instructions.
    pub fn prepare(&mut self, len: usize) -> Result<(), OutOfMemory> {
        self.clear();
        self.stamps.try_resize(len.max(self.stamps.len()), 0)
    }

    pub fn bytes(&self) -> usize {
        self.stamps.capacity() * size_of::<u32>()
    }

    pub fn clear(&mut self) {
        self.round = self.round.checked_add(1).unwrap_or_else(|| {
            self.stamps.fill(0);
            1
        });
    }

    /// Whether `pc` is new.
    #[inline]
    pub fn insert(&mut self, pc: Pc) -> bool {
        std::mem::replace(&mut self.stamps[pc.index()], self.round) != self.round
    }
}
