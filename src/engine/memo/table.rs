//! What is known of each (state, position) pair. It grows only over text that is examined.

use crate::memory::{OutOfMemory, TryGrow};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Known {
    Nothing = 0,
    Fails = 1,
    /// Reaches the end of its lookaround.
    Succeeds = 2,
    /// Fails after leaving an atomic group. See [`Table::cuts`].
    FailsPastCut = 3,
}

const ENTRIES_PER_WORD: usize = 32;
const WORDS_AHEAD: usize = 8;

#[derive(Default)]
pub(super) struct Table {
    /// How many entries each position has.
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
        match self.entry(column, at) {
            0 => Known::Nothing,
            1 => Known::Fails,
            2 => Known::Succeeds,
            _ => Known::FailsPastCut,
        }
    }

    #[inline]
    pub fn set(&mut self, column: u32, at: usize, known: Known) {
        self.set_entry(column, at, known as u32);
    }

    /// How many more columns a state needs if it may have up to `most` cuts.
    pub fn digits_for(most: u32) -> u32 {
        most.saturating_sub(1).checked_ilog(4).map_or(0, |highest| highest + 1)
    }

    /// The cuts of a state that fails past some. The next `digits` columns count all but the first.
    pub fn cuts(&self, column: u32, digits: u32, at: usize) -> u32 {
        1 + (0..digits).map(|digit| self.entry(column + 1 + digit, at) << (2 * digit)).sum::<u32>()
    }

    pub fn set_cuts(&mut self, column: u32, digits: u32, at: usize, cuts: u32) {
        self.set(column, at, Known::FailsPastCut);
        for digit in 0..digits {
            self.set_entry(column + 1 + digit, at, (cuts - 1) >> (2 * digit) & 3);
        }
    }

    #[inline]
    fn entry(&self, column: u32, at: usize) -> u32 {
        let (half, word, shift) = self.locate(column, at);
        self.halves[half].get(word).map_or(0, |bits| bits >> shift & 3) as u32
    }

    #[inline]
    fn set_entry(&mut self, column: u32, at: usize, entry: u32) {
        let (half, word, shift) = self.locate(column, at);
        self.halves[half][word] |= u64::from(entry) << shift;
    }

    /// The bytes that the table needs more before this entry can be set, if any.
    #[inline]
    pub fn growth_to(&self, column: u32, at: usize) -> Option<usize> {
        let (half, word, _) = self.locate(column, at);
        let beyond = word.checked_sub(self.halves[half].len())?;
        Some(beyond.saturating_add(WORDS_AHEAD).saturating_mul(size_of::<u64>()))
    }

    pub fn grow_to(&mut self, column: u32, at: usize) -> Result<(), OutOfMemory> {
        let (half, word, _) = self.locate(column, at);
        self.halves[half].try_resize(word + WORDS_AHEAD, 0)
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

    pub fn allocated_bytes(&self) -> usize {
        (self.halves[0].capacity() + self.halves[1].capacity()) * size_of::<u64>()
    }

    pub fn bytes(&self) -> usize {
        (self.halves[0].len() + self.halves[1].len()) * size_of::<u64>()
    }
}
