//! What the characters of a set look like as unit signatures (see [`text::signature`]), which is
//! all that guards and vector scans can see.

use super::program::Leaf;
use crate::charset::{ByteSet, High};
use crate::memory::{OutOfMemory, try_collect};
use crate::syntax::Tree;
use crate::text::{self, MAX_CODE_POINT, REPLACEMENT, Unit};

const NON_ASCII: ByteSet = ByteSet([0, 0, !0, !0]);

/// A set with more members than this outside ASCII is spelled by its first units alone.
const MAX_SPELLED_MEMBERS: usize = 16;

/// The signatures that each unit of a character may have, for characters of one length.
#[derive(Clone, Copy, Default)]
pub(crate) struct Spelling {
    pub units: [ByteSet; 4],
    pub len: usize,
}

/// A character that can be compared unit by unit: `unit | fold == units[n]`.
pub(crate) struct Literal {
    pub units: [u32; 4],
    pub len: usize,
    pub fold: u32,
    /// The traits may also admit characters outside ASCII.
    pub open: bool,
}

pub(crate) struct Signatures<'a> {
    pub tree: &'a Tree,
    pub unit_size: usize,
    encode: fn(u32, bool) -> ([u32; 4], usize),
    /// [`Self::first`] of each set, unless characters are bytes.
    firsts: Vec<ByteSet>,
}

impl<'a> Signatures<'a> {
    pub fn new<U: Unit>(tree: &'a Tree) -> Result<Self, OutOfMemory> {
        let encode = |ch, utf| {
            let (units, len) = text::encode::<U>(ch, utf);
            (units.map(Into::into), len)
        };
        let mut signatures = Self { tree, unit_size: size_of::<U>(), encode, firsts: Vec::new() };
        if !signatures.chars_are_bytes() {
            signatures.firsts = try_collect(tree.sets.iter().map(|set| match &set.high {
                High::Ranges(ranges) => signatures.first_of(set.low, ranges.iter().copied()),
                High::Deferred(_) => set.low | NON_ASCII,
            }))?;
        }
        Ok(signatures)
    }

    pub fn chars_are_bytes(&self) -> bool {
        self.unit_size == 1 && !self.tree.utf
    }

    /// Whether some characters take several units.
    pub fn has_sequences(&self) -> bool {
        self.tree.utf && self.unit_size < 4
    }

    /// The signatures with which a member may begin.
    #[inline]
    pub fn first(&self, leaf: Leaf) -> ByteSet {
        match leaf {
            Leaf::Set(set) if self.chars_are_bytes() => self.tree.set(set).low,
            Leaf::Set(set) => self.firsts[set.0 as usize],
            Leaf::Char(ch) if ch < 0x80 || self.chars_are_bytes() => ByteSet::of(ch as u8),
            Leaf::Char(ch) => self.first_of(ByteSet::EMPTY, [(ch, ch)].into_iter()),
        }
    }

    /// The signatures with which only a member can begin.
    #[inline]
    pub fn sure(&self, leaf: Leaf) -> ByteSet {
        let first = self.first(leaf);
        if self.chars_are_bytes() || !first.intersects(&NON_ASCII) {
            return first;
        }
        let Leaf::Set(set) = leaf else { return first & ByteSet::ASCII };
        let set = self.tree.set(set);
        let High::Ranges(ranges) = &set.high else { return first & ByteSet::ASCII };
        // Any such unit may be ill-formed.
        if self.tree.utf && self.unit_size != 2 && set.contains(REPLACEMENT) != Ok(true) {
            return first & ByteSet::ASCII;
        }
        let top = match (self.tree.utf, self.unit_size) {
            (true, _) => u64::from(MAX_CODE_POINT),
            (_, size) => (1 << (8 * size)) - 1,
        };
        let starts = [256].into_iter().chain(ranges.iter().map(|range| u64::from(range.1) + 1));
        let ends = ranges.iter().map(|range| u64::from(range.0)).chain([top + 1]);
        let gaps = starts.zip(ends).filter(|(start, end)| start < end);
        !self.first_of(!set.low, gaps.map(|(start, end)| (start as u32, (end - 1) as u32))) & first
    }

    /// The signatures of every unit of every member.
    pub fn anywhere(&self, leaf: Leaf) -> ByteSet {
        let first = self.first(leaf);
        if self.has_sequences() && first.intersects(&NON_ASCII) { first | NON_ASCII } else { first }
    }

    pub fn is_subset(&self, leaf: Leaf, of: Leaf) -> bool {
        leaf == of || !self.first(leaf).intersects(&!self.sure(of))
    }

    /// The signatures of the first and of the last unit of a line terminator.
    pub fn line_terminators(&self) -> ByteSet {
        let ascii = ByteSet::of(b'\n') | ByteSet::of(b'\r');
        if self.chars_are_bytes() {
            ascii
        } else {
            ascii | [0xE2, 0xA8, 0xA9].into_iter().collect()
        }
    }

    #[inline]
    pub fn literal(&self, leaf: Leaf) -> Option<Literal> {
        match leaf {
            Leaf::Char(ch) if ch < 0x80 => {
                Some(Literal { units: [ch, 0, 0, 0], len: 1, fold: 0, open: false })
            }
            Leaf::Char(ch) => self.plain_spelling(ch).map(|(units, len)| Literal {
                units,
                len,
                fold: 0,
                open: false,
            }),
            Leaf::Set(set) => {
                let set = self.tree.set(set);
                // The two cases of an ASCII letter lie 32 bits apart in the second word.
                let [0, letters, 0, 0] = set.low.0 else { return None };
                let (upper, lower) = (letters as u32, (letters >> 32) as u32);
                let only_ascii = set.known_ranges().is_empty();
                (upper == lower && lower.is_power_of_two() && only_ascii).then(|| Literal {
                    units: [0x60 + lower.trailing_zeros(), 0, 0, 0],
                    len: 1,
                    fold: 0x20,
                    open: matches!(set.high, High::Deferred(_)),
                })
            }
        }
    }

    /// The members of a set of at most four wide characters, not all ASCII, if each is one unit.
    #[inline]
    pub fn few_units(&self, leaf: Leaf) -> Option<[u32; 4]> {
        let Leaf::Set(set) = leaf else { return None };
        let set = self.tree.set(set);
        let &(last, _) = set.known_ranges().last().filter(|_| self.unit_size > 1)?;
        let high = set.known_ranges().iter().flat_map(|&(first, last)| first..=last);
        let mut units = [last; 4];
        for (index, ch) in set.low.iter().map(u32::from).chain(high).enumerate() {
            *units.get_mut(index)? = self.plain_spelling(ch).filter(|&(_, len)| len == 1)?.0[0];
        }
        Some(units)
    }

    /// The units of `ch`, if those units always mean `ch` and nothing else does.
    fn plain_spelling(&self, ch: u32) -> Option<([u32; 4], usize)> {
        let (units, len) = (self.encode)(ch, self.tree.utf);
        let plain = match self.tree.utf {
            true => ch != REPLACEMENT && char::from_u32(ch).is_some(),
            false => units[0] == ch,
        };
        plain.then_some((units, len))
    }

    /// One spelling for each length that a member may have.
    pub fn spellings(&self, leaf: Leaf) -> impl Iterator<Item = Spelling> + use<> {
        let first = self.first(leaf);
        let mut by_len: [Spelling; 4] =
            std::array::from_fn(|index| Spelling { len: index + 1, ..Spelling::default() });
        by_len[0].units[0] = first;
        if self.has_sequences() && first.intersects(&NON_ASCII) {
            by_len[0].units[0] = first & ByteSet::ASCII;
            if self.spell_members(leaf, &mut by_len).is_none() {
                self.spell_by_first_unit(first, &mut by_len);
            }
        }
        by_len.into_iter().filter(|spelling| !spelling.units[0].is_empty())
    }

    fn spell_members(&self, leaf: Leaf, by_len: &mut [Spelling; 4]) -> Option<()> {
        let (low, ranges) = match leaf {
            Leaf::Char(ch) => (ByteSet::EMPTY, &[(ch, ch)][..]),
            Leaf::Set(set) => match &self.tree.set(set).high {
                High::Ranges(ranges) => (self.tree.set(set).low & NON_ASCII, &ranges[..]),
                High::Deferred(_) => return None,
            },
        };
        let high = ranges.iter().flat_map(|&(first, last)| first..=last);
        for (count, ch) in low.iter().map(u32::from).chain(high).enumerate() {
            let (units, len) = self.plain_spelling(ch).filter(|_| count < MAX_SPELLED_MEMBERS)?;
            for (set, &unit) in by_len[len - 1].units.iter_mut().zip(&units[..len]) {
                set.insert(text::signature(unit));
            }
        }
        Some(())
    }

    fn spell_by_first_unit(&self, first: ByteSet, by_len: &mut [Spelling; 4]) {
        let leads = match self.unit_size {
            1 => [(0x80, 0x80), (0xC2, 0xDF), (0xE0, 0xEF), (0xF0, 0xF4)].as_slice(),
            _ => &[(0x80, 0xFF); 2],
        };
        for (spelling, &(least, most)) in by_len.iter_mut().zip(leads) {
            let lead = first & ByteSet::range(least, most);
            // A set that admits a stray byte admits every ill-formed one.
            let stray = self.unit_size == 1 && spelling.len == 1 && !lead.is_empty();
            spelling.units[0] |= if stray { NON_ASCII } else { lead };
            spelling.units[1..].fill(NON_ASCII);
        }
    }

    fn first_of(&self, low: ByteSet, ranges: impl Iterator<Item = (u32, u32)>) -> ByteSet {
        let utf8 = self.tree.utf && self.unit_size == 1;
        let mut first = if utf8 { low & ByteSet::ASCII } else { low };
        for (word, lead) in [(2, 0xC2), (3, 0xC3)] {
            if utf8 && low.0[word] != 0 {
                first.insert(lead);
            }
        }
        // Most ranges of a large set share their first byte with the one before.
        let mut noted_up_to = 0;
        for (least, most) in ranges {
            if most <= noted_up_to {
                continue;
            }
            if utf8 {
                noted_up_to = last_with_same_lead(most);
            }
            let ill_formed = self.unit_size != 2 && (least..=most).contains(&REPLACEMENT);
            if self.tree.utf && ill_formed || first & NON_ASCII == NON_ASCII {
                return first | NON_ASCII;
            }
            let lead = |ch| (self.encode)(ch, self.tree.utf).0[0];
            if self.has_sequences() && self.unit_size == 2 && least <= 0xFFFF && most > 0xFFFF {
                first |= signatures_between(least, 0xFFFF) | signatures_between(0xD800, lead(most));
            } else {
                first |= signatures_between(lead(least), lead(most));
            }
        }
        first
    }
}

/// The last character whose UTF-8 begins as that of `ch` does, short of U+FFFD.
fn last_with_same_lead(ch: u32) -> u32 {
    match ch {
        ..0x800 => ch | 0x3F,
        0x800..0x1_0000 => (ch | 0xFFF).min(REPLACEMENT - 1),
        _ => ch | 0x3_FFFF,
    }
}

/// The signatures of a range of units outside ASCII.
fn signatures_between(least: u32, most: u32) -> ByteSet {
    let (from, to) = (text::signature(least), text::signature(most));
    match most.wrapping_sub(least) {
        0x7F.. => NON_ASCII,
        _ if from <= to => ByteSet::range(from, to),
        _ => ByteSet::range(from, 0xFF) | ByteSet::range(0x80, to),
    }
}
