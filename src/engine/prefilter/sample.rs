//! What a regex has seen of the texts that it searches.

use crate::charset::ByteSet;
use crate::text::{self, Unit};
use crate::vector::BLOCK;

/// Enough to tell English from Russian, a log or DNA.
const SAMPLE_SIZE: usize = 1024;
/// A long text pays for more: one unit in so many, up to a limit.
const UNITS_PER_SAMPLED: usize = 32;
const MAX_SAMPLE_SIZE: usize = 4096;
/// It is sampled in stretches of this length, since its head is often unlike the rest.
pub(super) const STRETCH_LEN: usize = 64;

pub(crate) struct Sample {
    pub(super) signatures: Vec<u8>,
    size: usize,
    texts: usize,
    /// The units in all of them.
    total_len: usize,
    /// Those of them that are shorter than a block.
    short_texts: usize,
    /// A wide unit from the page that most of those outside ASCII lie in, and its lead in the vote.
    pub(super) common_unit: u32,
    lead: usize,
    /// The signatures with which the sampled texts began, and ended.
    pub firsts: ByteSet,
    pub lasts: ByteSet,
}

impl Sample {
    pub fn new() -> Self {
        Self {
            signatures: Vec::new(),
            size: 0,
            texts: 0,
            total_len: 0,
            short_texts: 0,
            common_unit: 0,
            lead: 0,
            firsts: ByteSet::EMPTY,
            lasts: ByteSet::EMPTY,
        }
    }

    pub fn is_full(&self) -> bool {
        self.size >= SAMPLE_SIZE
    }

    /// Whether enough texts are shorter than a block that a branch on it is hard to predict.
    pub fn has_many_short_texts(&self) -> bool {
        self.short_texts * 5 > self.texts
    }

    /// Whether it is of a few long texts, and not of many lines.
    pub fn has_long_texts(&self) -> bool {
        self.size > self.texts * SAMPLE_SIZE / 3
    }

    pub(super) fn mean_len(&self) -> f32 {
        self.total_len as f32 / self.texts.max(1) as f32
    }

    /// Samples `whole` from `start` on.
    pub fn add<U: Unit>(&mut self, whole: &[U], start: usize) {
        self.texts += 1;
        self.short_texts += usize::from(whole.len() < BLOCK);
        let text = &whole[start..];
        self.total_len = self.total_len.saturating_add(text.len());
        let size = (text.len() / UNITS_PER_SAMPLED).clamp(SAMPLE_SIZE, MAX_SAMPLE_SIZE);
        self.signatures.reserve_exact(size.saturating_sub(self.signatures.len()));
        for part in text.chunks(text.len().div_ceil(size / STRETCH_LEN).max(STRETCH_LEN)) {
            let room = size.saturating_sub(self.signatures.len());
            let units = &part[..part.len().min(STRETCH_LEN).min(room)];
            self.signatures.extend(units.iter().map(|&unit| text::signature(unit.into())));
            for &unit in units.iter().filter(|&&unit| size_of::<U>() > 1 && unit.into() >= 0x80) {
                self.vote_for(unit.into());
            }
            self.size += part.len().min(STRETCH_LEN);
        }
        if let (Some(&first), Some(&last)) = (text.first(), text.last()) {
            self.firsts.insert(text::signature(first.into()));
            self.lasts.insert(text::signature(last.into()));
        }
        // So that empty subjects fill the sample too.
        self.size += 8;
    }

    /// Boyer and Moore's majority vote.
    fn vote_for(&mut self, unit: u32) {
        (self.common_unit, self.lead) = match (self.common_unit, self.lead) {
            (_, 0) => (unit, 1),
            (leader, lead) if leader >> 8 == unit >> 8 => (leader, lead + 1),
            (leader, lead) => (leader, lead - 1),
        };
    }
}
