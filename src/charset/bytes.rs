//! A set of byte values, as a bitmap.

use std::array;
use std::ops::{BitAnd, BitOr, BitOrAssign, Not};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ByteSet(pub [u64; 4]);

impl ByteSet {
    pub const EMPTY: Self = Self([0; 4]);
    pub const FULL: Self = Self([!0; 4]);
    pub const ASCII: Self = Self([!0, !0, 0, 0]);

    pub const fn of(byte: u8) -> Self {
        let mut set = Self::EMPTY;
        set.insert(byte);
        set
    }

    /// For constants: the bytes of inclusive ranges.
    pub const fn of_ranges(mut ranges: &[(u8, u8)]) -> Self {
        let mut set = Self::EMPTY;
        while let [(first, last), rest @ ..] = ranges {
            let mut byte = *first as usize;
            while byte <= *last as usize {
                set.insert(byte as u8);
                byte += 1;
            }
            ranges = rest;
        }
        set
    }

    /// The bytes from `first` to `last`, both included.
    pub fn range(first: u8, last: u8) -> Self {
        Self::below(usize::from(last) + 1) & !Self::below(usize::from(first))
    }

    fn below(end: usize) -> Self {
        Self(array::from_fn(|word| match end.saturating_sub(64 * word) {
            bits @ 0..64 => (1 << bits) - 1,
            _ => !0,
        }))
    }

    #[inline(always)]
    pub const fn contains(&self, byte: u8) -> bool {
        self.0[byte as usize / 64] >> (byte % 64) & 1 != 0
    }

    pub const fn insert(&mut self, byte: u8) {
        self.0[byte as usize / 64] |= 1 << (byte % 64);
    }

    pub fn is_empty(&self) -> bool {
        *self == Self::EMPTY
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn intersects(&self, other: &Self) -> bool {
        !(*self & *other).is_empty()
    }

    /// The members in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = u8> + use<> {
        let (mut words, mut index) = (self.0, 0);
        std::iter::from_fn(move || {
            while *words.get(index)? == 0 {
                index += 1;
            }
            let bit = words[index].trailing_zeros() as usize;
            words[index] &= words[index] - 1;
            Some((64 * index + bit) as u8)
        })
    }
}

impl BitOr for ByteSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(array::from_fn(|word| self.0[word] | other.0[word]))
    }
}

impl BitOrAssign for ByteSet {
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

impl BitAnd for ByteSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(array::from_fn(|word| self.0[word] & other.0[word]))
    }
}

impl Not for ByteSet {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0.map(|word| !word))
    }
}

impl FromIterator<u8> for ByteSet {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        let mut set = Self::EMPTY;
        bytes.into_iter().for_each(|byte| set.insert(byte));
        set
    }
}

/// The coarsest division of the bytes in which no part straddles a divider.
pub(crate) fn partition(dividers: impl Iterator<Item = ByteSet>) -> Vec<ByteSet> {
    let mut parts = vec![ByteSet::FULL];
    for divider in dividers {
        for index in 0..parts.len() {
            let (inside, outside) = (parts[index] & divider, parts[index] & !divider);
            if !inside.is_empty() && !outside.is_empty() {
                parts[index] = inside;
                parts.push(outside);
            }
        }
    }
    parts
}
