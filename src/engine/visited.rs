//! A set of instructions that empties in constant time.

use crate::compile::Pc;
use crate::memory::{OutOfMemory, try_filled};

pub(super) struct Visited {
    /// The round in which each instruction was last inserted.
    stamps: Vec<u32>,
    round: u32,
}

impl Visited {
    pub fn new(len: usize) -> Result<Self, OutOfMemory> {
        Ok(Self { stamps: try_filled(len, 0)?, round: 1 })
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
