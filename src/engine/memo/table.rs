//! What is known of each (state, position) pair. It grows only over text that is examined.

use crate::memory::{OutOfMemory, TryGrow};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Known {
    Nothing = 0,
    Fails = 1,
    /// Reaches the end of its lookaround.
    Succeeds = 2,
}

const ENTRIES_PER_WORD: usize = 32;

#[derive(Default)]
pub(super) struct Table {
    /// How many states are memoized.
    width: usize,
    origin: usize,
    /// Positions from `origin` up, and those below it counting down.
    halves: [Vec<u64>; 2],
}

impl Table {
    pub fn reset(&mut self, width: usize, origin: usize) {
        (self.width, self.origin) = (width, origin);
        self.halves.iter_mut().for_each(Vec::clear);
    }

    #[inline]
    fn locate(&self, column: u32, at: usize) -> (usize, usize, usize) {
        let (half, row) =
            at.checked_sub(self.origin).map_or_else(|| (1, self.origin - at), |row| (0, row));
        let entry = row.saturating_mul(self.width).saturating_add(column as usize);
        (half, entry / ENTRIES_PER_WORD, entry % ENTRIES_PER_WORD * 2)
    }

    #[inline]
    pub fn get(&self, column: u32, at: usize) -> Known {
        let (half, word, shift) = self.locate(column, at);
        match self.halves[half].get(word).map_or(0, |bits| bits >> shift & 3) {
            0 => Known::Nothing,
            1 => Known::Fails,
            _ => Known::Succeeds,
        }
    }

    #[inline]
    pub fn set(&mut self, column: u32, at: usize, known: Known) -> Result<(), OutOfMemory> {
        let (half, word, shift) = self.locate(column, at);
        let words = &mut self.halves[half];
        if word >= words.len() {
            words.try_resize(word + 8, 0)?;
        }
        words[word] |= (known as u64) << shift;
        Ok(())
    }

    /// Lets go of positions below `at`, once they make up half the table.
    pub fn forget_before(&mut self, at: usize) {
        let rows = at.saturating_sub(self.origin) / ENTRIES_PER_WORD * ENTRIES_PER_WORD;
        let (stale, words) =
            ((rows / ENTRIES_PER_WORD).saturating_mul(self.width), &mut self.halves[0]);
        if rows > 0 && stale >= words.len() / 2 {
            words.drain(..stale.min(words.len()));
            self.origin += rows;
        }
    }

    pub fn bytes(&self) -> usize {
        (self.halves[0].len() + self.halves[1].len()) * size_of::<u64>()
    }
}
