//! Sets of characters: the leaves of every pattern.

mod bytes;
mod members;

use std::sync::Arc;

pub(crate) use bytes::{ByteSet, partition};
pub(crate) use members::Members;

use crate::error::Fault;

/// Decides on characters from 256 up, where only the traits know. It caches its answers.
pub(crate) trait Deferred: Send + Sync {
    fn contains(&self, ch: u32) -> Result<bool, Fault>;
}

/// The members of a set from 256 up.
#[derive(Clone)]
pub(crate) enum High {
    /// Inclusive, sorted, and neither overlapping nor adjacent.
    Ranges(Vec<(u32, u32)>),
    Deferred(Arc<dyn Deferred>),
}

/// A set of characters with case folding, negation and the traits already applied.
#[derive(Clone)]
pub(crate) struct CharSet {
    pub low: ByteSet,
    pub high: High,
}

impl CharSet {
    #[inline]
    pub fn contains(&self, ch: u32) -> Result<bool, Fault> {
        match (u8::try_from(ch), &self.high) {
            (Ok(byte), _) => Ok(self.low.contains(byte)),
            (_, High::Deferred(deferred)) => deferred.contains(ch),
            (_, High::Ranges(ranges)) => {
                let index = ranges.partition_point(|&(_, last)| last < ch);
                Ok(ranges.get(index).is_some_and(|&(first, _)| first <= ch))
            }
        }
    }

    /// The members from 256 up, unless they are deferred.
    pub fn known_ranges(&self) -> &[(u32, u32)] {
        match &self.high {
            High::Ranges(ranges) => ranges,
            High::Deferred(_) => &[],
        }
    }

    /// Whether the sets are known to have the same members.
    #[inline]
    pub fn equals(&self, other: &Self) -> bool {
        match (&self.high, &other.high) {
            (High::Ranges(a), High::Ranges(b)) => self.low == other.low && a.iter().eq(b),
            _ => false,
        }
    }

    /// The only member, if there is known to be exactly one.
    #[inline]
    pub fn single(&self) -> Option<u32> {
        let High::Ranges(ranges) = &self.high else { return None };
        // Most sets have two members in one word, which is quicker to see than a count.
        if self.low.0.iter().any(|word| word & word.wrapping_sub(1) != 0) {
            return None;
        }
        match (self.low.len(), &ranges[..]) {
            (1, []) => self.low.iter().next().map(u32::from),
            (0, &[(first, last)]) if first == last => Some(first),
            _ => None,
        }
    }
}
