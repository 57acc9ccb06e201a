//! The memory of the sieve's DFAs: words for transitions, and lists of numbers, each kept once.
//!
//! Any number of scans read it without a lock, while one at a time adds to it. Nothing is ever
//! moved or removed, and a word only goes from zero to its final value. Nothing lies at offset
//! zero, so that can stand for "none".

use std::hash::BuildHasher;
use std::sync::atomic::{AtomicU32, Ordering};

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use crate::error::Fault;
use crate::limits::Meter;
use crate::memory::{OutOfMemory, try_zeroed_atomics};
use crate::sync::Published;

/// Every version of the words is kept, so there are to be few. Pages cost nothing until written.
const GROWTH: usize = 4;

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

/// Where a list lies: a value that goes with it, its length, and then its items.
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

impl Index {
    pub fn used(&self) -> usize {
        self.used
    }
}

pub(super) struct Store {
    words: Published<Vec<AtomicU32>>,
    /// The words that its writer may use.
    pub capacity: usize,
}

impl Store {
    pub fn new(capacity: usize) -> Self {
        Self { words: Published::new(Vec::new()), capacity }
    }

    /// Whatever a word of these refers to is among them too, since only the latest are written.
    #[inline(always)]
    pub fn words(&self) -> &[AtomicU32] {
        self.words.latest()
    }

    #[inline(always)]
    pub fn get(&self, at: usize) -> u32 {
        self.words()[at].load(Ordering::Acquire)
    }

    pub fn set(&self, _: &mut Index, at: usize, word: u32) {
        self.words()[at].store(word, Ordering::Release);
    }

    #[inline(always)]
    pub fn value(&self, list: List) -> u32 {
        self.get(list.0 as usize)
    }

    #[inline(always)]
    pub fn items(&self, list: List) -> impl ExactSizeIterator<Item = u32> + DoubleEndedIterator {
        let words = &self.words()[list.0 as usize + 1..];
        let len = words[0].load(Ordering::Relaxed) as usize;
        words[1..=len].iter().map(|item| item.load(Ordering::Relaxed))
    }

    pub fn find(&self, index: &Index, items: &[u32]) -> Option<List> {
        let hash = index.hasher.hash_one(items) as u32;
        let is_same = |&(other, list): &(u32, List)| {
            other == hash && self.items(list).eq(items.iter().copied())
        };
        index.lists.find(widened(hash), is_same).map(|&(_, list)| list)
    }

    pub fn add(
        &self,
        index: &mut Index,
        items: &[u32],
        value: u32,
        meter: &Meter,
    ) -> Result<List, Declined> {
        let rehash = |&(hash, _): &(u32, List)| widened(hash);
        index.lists.try_reserve(1, rehash).map_err(|_| Declined)?;
        let start = self.allocate(index, 2 + items.len(), meter)?;
        let (head, words) = ([value, items.len() as u32], &self.words()[start..]);
        for (word, &value) in words.iter().zip(head.iter().chain(items)) {
            word.store(value, Ordering::Relaxed);
        }
        let (hash, list) = (index.hasher.hash_one(items) as u32, List(start as u32));
        index.lists.insert_unique(widened(hash), (hash, list), rehash);
        Ok(list)
    }

    /// The offset of `len` words that are zero.
    pub fn allocate(
        &self,
        index: &mut Index,
        len: usize,
        meter: &Meter,
    ) -> Result<usize, Declined> {
        let (old, start) = (self.words(), index.used.max(1));
        if start + len > old.len() {
            let grown = (GROWTH * old.len()).min(self.capacity).max(start + len);
            if !meter.can_spare(grown * size_of::<u32>()) {
                return Err(Declined);
            }
            meter.set_aside(grown * size_of::<u32>())?;
            let words = try_zeroed_atomics(grown)?;
            for (new, old) in words.iter().zip(&old[..index.used]) {
                if let word @ 1.. = old.load(Ordering::Relaxed) {
                    new.store(word, Ordering::Relaxed);
                }
            }
            self.words.publish(words);
        }
        index.used = start + len;
        Ok(start)
    }
}

/// The table reads both ends of a hash.
fn widened(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
