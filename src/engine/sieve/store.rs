//! The memory of the sieve's DFAs: lists of numbers, each kept once, and before those that are
//! states a row of transitions.
//!
//! Any number of scans read it without a lock, while one at a time adds to it. Nothing is ever
//! moved or removed, and a transition only goes from unknown to its final value.

use std::hash::BuildHasher;
use std::sync::atomic::{AtomicU32, Ordering};

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use crate::error::Fault;
use crate::limits::Meter;
use crate::memory::{OutOfMemory, try_collect};
use crate::sync::Published;

const FIRST_WORDS: usize = 2048;
/// The value of every word that has not been written.
pub(super) const BLANK: u32 = u32::MAX;

/// The sieve cannot answer this search, or not within its limits.
pub(crate) struct Declined;

impl From<OutOfMemory> for Declined {
    fn from(_: OutOfMemory) -> Self {
        Self
    }
}

impl From<Fault> for Declined {
    fn from(_: Fault) -> Self {
        Self
    }
}

/// Where a list lies: its length, and then its items.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct List(pub u32);

/// What a writer needs to find a list again. Holding it is the right to write.
#[derive(Default)]
pub(super) struct Index {
    /// Each with its hash.
    lists: HashTable<(u32, List)>,
    hasher: RandomState,
    used: usize,
}

pub(super) struct Store(Published<Vec<AtomicU32>>);

impl Store {
    pub fn new() -> Result<Self, OutOfMemory> {
        Ok(Self(Published::new(enlarged(&[], FIRST_WORDS)?)))
    }

    /// Whatever a word of these refers to is among them too, since only the latest are written.
    #[inline(always)]
    pub fn words(&self) -> &[AtomicU32] {
        self.0.latest()
    }

    #[inline(always)]
    pub fn get(&self, at: usize) -> u32 {
        self.words()[at].load(Ordering::Acquire)
    }

    pub fn set(&self, _: &mut Index, at: usize, word: u32) {
        self.words()[at].store(word, Ordering::Release);
    }

    #[inline(always)]
    pub fn items(&self, List(at): List) -> impl ExactSizeIterator<Item = u32> {
        let (len, items) = self.words()[at as usize..].split_first().expect("a list has a length");
        items[..len.load(Ordering::Relaxed) as usize]
            .iter()
            .map(|item| item.load(Ordering::Relaxed))
    }

    /// Finds the list, or adds it after `row` blank words unless that would use more than `most`.
    pub fn intern(
        &self,
        index: &mut Index,
        items: &[u32],
        row: usize,
        most: usize,
        meter: &Meter,
    ) -> Result<Option<List>, Declined> {
        let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let hash = index.hasher.hash_one(items) as u32;
        let is_same = |&(other, list): &(u32, List)| {
            other == hash && self.items(list).eq(items.iter().copied())
        };
        if let Some(&(_, list)) = index.lists.find(spread(hash), is_same) {
            return Ok(Some(list));
        }
        let (start, end) = (index.used + row, index.used + row + 1 + items.len());
        if end > most {
            return Ok(None);
        }
        if end > self.words().len() {
            let (len, bytes) =
                (end.next_power_of_two(), end.next_power_of_two() * size_of::<u32>());
            if !meter.can_spare(bytes) {
                return Err(Declined);
            }
            meter.set_aside(bytes)?;
            self.0.publish(enlarged(self.words(), len)?);
        }
        index.lists.try_reserve(1, |&(hash, _)| spread(hash)).map_err(|_| Declined)?;
        for (word, &value) in
            self.words()[start..].iter().zip([items.len() as u32].iter().chain(items))
        {
            word.store(value, Ordering::Relaxed);
        }
        index.used = end;
        index
            .lists
            .insert_unique(spread(hash), (hash, List(start as u32)), |&(hash, _)| spread(hash));
        Ok(Some(List(start as u32)))
    }
}

fn enlarged(words: &[AtomicU32], len: usize) -> Result<Vec<AtomicU32>, OutOfMemory> {
    let word = |at| words.get(at).map_or(BLANK, |word: &AtomicU32| word.load(Ordering::Relaxed));
    try_collect((0..len).map(|at| AtomicU32::new(word(at))))
}
