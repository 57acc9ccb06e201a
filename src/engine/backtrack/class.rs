//! The way through a set for characters that their signatures do not decide.

use crate::charset::High;
use crate::compile::Leaf;
use crate::error::Fault;
use crate::memory::{OutOfMemory, try_filled};
use crate::syntax::Tree;
use crate::text::{self, Unit};
use crate::vector::Stretch;

/// The bitmap covers the Basic Multilingual Plane at the most.
const PLANE_END: u32 = 0x1_0000;
const PAGE: u32 = 256;

pub(super) struct Class {
    leaf: Leaf,
    /// The members among the first characters, if the bitmap was worth building.
    bitmap: Vec<u64>,
    /// For each page of the bitmap, the range of members that covers most of it, if any. The
    /// letters of a script mostly lie in one, which a vector can test on wide units.
    stretches: Vec<Option<Stretch>>,
}

impl Class {
    pub fn new(leaf: Leaf) -> Self {
        Self { leaf, bitmap: Vec::new(), stretches: Vec::new() }
    }

    pub fn build_bitmap(&mut self, tree: &Tree) -> Result<(), OutOfMemory> {
        let Leaf::Set(set) = self.leaf else { return Ok(()) };
        let set = tree.set(set);
        let High::Ranges(ranges) = &set.high else { return Ok(()) };
        let end = ranges.last().map_or(256, |range| range.1.min(PLANE_END - 1) + 1);
        self.bitmap = try_filled(end.div_ceil(64) as usize, 0)?;
        self.bitmap[..4].copy_from_slice(&set.low.0);
        for &(first, last) in ranges.iter().take_while(|range| range.0 < PLANE_END) {
            let last = last.min(PLANE_END - 1);
            for word in first / 64..=last / 64 {
                let (from, to) = (first.max(word * 64) % 64, last.min(word * 64 + 63) % 64);
                self.bitmap[word as usize] |= !0 >> (63 - to) & !0 << from;
            }
        }
        Ok(())
    }

    pub fn build_stretches(&mut self, tree: &Tree) -> Result<(), OutOfMemory> {
        let Leaf::Set(set) = self.leaf else { return Ok(()) };
        self.stretches = try_filled((self.bitmap.len() * 64).div_ceil(PAGE as usize), None)?;
        let mut best_cover = try_filled(self.stretches.len(), 0)?;
        for &(first, last) in tree.set(set).known_ranges() {
            // A surrogate may be half of a character.
            for (first, last) in
                [(first, last.min(0xD7FF)), (first.max(0xE000), last.min(PLANE_END - 1))]
            {
                for page in (first / PAGE..=last / PAGE).filter(|_| first <= last) {
                    let cover = last.min(page * PAGE + PAGE - 1) + 1 - first.max(page * PAGE);
                    if cover > best_cover[page as usize] {
                        best_cover[page as usize] = cover;
                        self.stretches[page as usize] =
                            Some(Stretch { first: first as u16, width: (last - first) as u16 });
                    }
                }
            }
        }
        Ok(())
    }

    /// A range of members that the characters near `unit` are likely to be in.
    #[inline(always)]
    pub fn stretch_near(&self, unit: u32) -> Option<Stretch> {
        *self.stretches.get((unit / PAGE) as usize)?
    }

    #[inline(always)]
    pub fn contains(&self, tree: &Tree, ch: u32) -> Result<bool, Fault> {
        match self.bitmap.get(ch as usize / 64) {
            Some(word) => Ok(word >> (ch % 64) & 1 != 0),
            None => self.leaf.admits(tree, ch),
        }
    }

    /// Takes up to `most` members from `at`, and returns where they end and how many they are.
    #[inline(always)]
    pub fn take<U: Unit>(
        &self,
        tree: &Tree,
        text: &[U],
        mut at: usize,
        most: usize,
    ) -> Result<(usize, usize), Fault> {
        let (utf, mut count) = (tree.utf, 0);
        while at < text.len() && count < most {
            if size_of::<U>() == 1 && utf {
                let (bitmap, bytes) = (&self.bitmap[..], text::as_bytes(text));
                while let Some((is_member, len)) = look_up_utf8(bitmap, bytes, at) {
                    if !is_member {
                        return Ok((at, count));
                    }
                    (at, count) = (at + len, count + 1);
                    if count == most {
                        return Ok((at, count));
                    }
                }
                if at == text.len() {
                    break;
                }
            }
            let (ch, len) = text::char_at(text, at, utf);
            if !self.contains(tree, ch)? {
                break;
            }
            (at, count) = (at + len, count + 1);
        }
        Ok((at, count))
    }

    /// The far side of the character at `at`, or before it, if that is a member.
    #[inline(always)]
    pub fn cross<U: Unit>(
        &self,
        tree: &Tree,
        text: &[U],
        at: usize,
        backward: bool,
    ) -> Result<Option<usize>, Fault> {
        if size_of::<U>() == 1
            && tree.utf
            && !backward
            && let Some((is_member, len)) = look_up_utf8(&self.bitmap, text::as_bytes(text), at)
        {
            return Ok(is_member.then_some(at + len));
        }
        let (ch, len) = if backward {
            text::char_before(text, at, tree.utf)
        } else {
            text::char_at(text, at, tree.utf)
        };
        Ok(self.contains(tree, ch)?.then(|| if backward { at - len } else { at + len }))
    }
}

/// Whether the character at `at` is a member, and its length, if it is well formed and in the
/// bitmap. A word of that is as many characters as a last byte tells apart.
#[inline(always)]
fn look_up_utf8(bitmap: &[u64], text: &[u8], at: usize) -> Option<(bool, usize)> {
    // The first byte is the lowest.
    let bytes = u32::from_le_bytes(*text.get(at..at + 4)?.first_chunk()?) as usize;
    let has = |word: usize, bit: usize| Some(bitmap.get(word)? >> (bit % 64) & 1 != 0);
    if bytes & 0xC0E0 == 0x80C0 && bytes & 0x1E != 0 {
        return Some((has(bytes & 0x1F, bytes >> 8)?, 2));
    }
    if bytes & 0x80 == 0 {
        return Some((has(bytes >> 6 & 1, bytes)?, 1));
    }
    // Too small a value, or a surrogate, is ill formed.
    let word = (bytes & 0x0F) << 6 | bytes >> 8 & 0x3F;
    let is_long = bytes & 0xC0_C0F0 == 0x80_80E0 && word >= 0x800 / 64 && word >> 5 != 0xD800 >> 11;
    Some((has(is_long.then_some(word)?, bytes >> 16)?, 3))
}
