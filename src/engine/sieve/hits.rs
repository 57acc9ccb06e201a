//! What a scan has learned of the members. A *report* is a list of hits in the store.

use super::store::{Declined, List, Store};
use crate::limits::Meter;
use crate::memory::{OutOfMemory, SmallStack};

/// Ten thousand members need no heap.
const INLINE_WORDS: usize = 320;

/// A member's automaton has matched, or was given up.
#[derive(Clone, Copy)]
pub(super) struct Hit(pub u32);

impl Hit {
    pub fn of_match(member: u32) -> Self {
        Self(2 * member)
    }

    pub fn of_given_up(member: u32) -> Self {
        Self(2 * member + 1)
    }

    #[inline(always)]
    pub fn member(self) -> usize {
        self.0 as usize / 2
    }

    #[inline(always)]
    pub fn is_match(self) -> bool {
        self.0 & 1 == 0
    }
}

/// The first reports that are made get one each, which is the value of their list. A scan can then
/// pass one that it has seen without reading anything but the transition.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Label(pub u8);

impl Label {
    pub const FIRST: Self = Self(1);
    /// That of every later report.
    pub const NONE: Self = Self(252);
}

pub(super) struct Hits {
    /// One bit each, as far as the highest.
    words: SmallStack<u64, INLINE_WORDS>,
    /// The words before this one are empty.
    first_word: usize,
    seen_labels: [u64; 4],
}

impl Hits {
    #[inline(always)]
    pub fn new() -> Self {
        Self { words: SmallStack::new(), first_word: usize::MAX, seen_labels: [0; 4] }
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.first_word == usize::MAX
    }

    #[inline(always)]
    pub fn has_seen(&self, Label(label): Label) -> bool {
        self.seen_labels[usize::from(label / 64)] >> (label % 64) & 1 != 0
    }

    pub fn add_report(
        &mut self,
        store: &Store,
        report: List,
        meter: &Meter,
    ) -> Result<(), Declined> {
        let label = Label(store.value(report) as u8);
        if self.has_seen(label) {
            return Ok(());
        }
        self.seen_labels[usize::from(label.0 / 64)] |=
            u64::from(label != Label::NONE) << (label.0 % 64);
        let items = store.items(report);
        meter.spend(items.len())?;
        Ok(items.skip(1).rev().try_for_each(|hit| self.insert(Hit(hit)))?)
    }

    #[inline(always)]
    pub fn insert(&mut self, Hit(hit): Hit) -> Result<(), OutOfMemory> {
        let word = hit as usize / 64;
        if word >= self.words.len() {
            self.words.try_reserve(word + 1 - self.words.len()).map_err(|_| OutOfMemory)?;
            self.words.resize(word + 1, 0);
        }
        self.words[word] |= 1 << (hit % 64);
        self.first_word = self.first_word.min(word);
        Ok(())
    }

    /// One for each member, in order. A match counts for more than having been given up.
    #[inline(always)]
    pub fn iter(&self) -> impl Iterator<Item = Hit> {
        let (words, mut next_word, mut bits) = (&self.words[..], self.first_word, 0_u64);
        std::iter::from_fn(move || {
            while bits == 0 {
                (bits, next_word) = (*words.get(next_word)?, next_word + 1);
            }
            let bit = bits.trailing_zeros();
            bits &= !(3 << (bit & !1));
            Some(Hit(64 * (next_word as u32 - 1) + bit))
        })
    }
}
