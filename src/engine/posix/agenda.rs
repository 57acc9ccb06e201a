//! A set of states that gives up its lowest member first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::compile::Pc;
use crate::memory::{OutOfMemory, TryGrow};

#[derive(Default)]
pub(super) struct Agenda {
    /// A bit for each state.
    words: Vec<u64>,
    /// The words that are not zero. For a small pattern there is at most one.
    occupied: BinaryHeap<Reverse<u32>>,
}

impl Agenda {
    /// Empties it, and makes room for so many states.
    pub fn prepare(&mut self, states: usize) -> Result<(), OutOfMemory> {
        self.occupied.drain().for_each(|Reverse(index)| self.words[index as usize] = 0);
        self.words.try_resize(states.div_ceil(64).max(self.words.len()), 0)?;
        Ok(self.occupied.try_reserve_exact(self.words.len())?)
    }

    #[inline]
    pub fn insert(&mut self, pc: Pc) {
        let word = &mut self.words[pc.index() / 64];
        if *word == 0 {
            self.occupied.push(Reverse(pc.0 / 64));
        }
        *word |= 1 << (pc.0 % 64);
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Pc> {
        let &Reverse(index) = self.occupied.peek()?;
        let word = &mut self.words[index as usize];
        let pc = Pc(64 * index + word.trailing_zeros());
        *word &= *word - 1;
        if *word == 0 {
            self.occupied.pop();
        }
        Some(pc)
    }
}
