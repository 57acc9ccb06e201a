//! The properties that `\p{...}` can name (ECMA-262, 22.2.2.9).
//!
//! A record in `data/properties.bin` is a series of LEB128 numbers: the number of strings, the
//! number of ranges, for each range its distance from the end of the one before and its length
//! less one, then for each string its length and its characters.

use arrayvec::ArrayVec;

use super::{index, require_data};
use crate::charset::Members;
use crate::error::Error;
use crate::memory::{OutOfMemory, TryGrow, try_collect};
use crate::traits::classic::widened;

static RECORDS: &[u8] = include_bytes!("data/properties.bin");

const LONGEST_NAME: usize = 40;

/// The aliases of each value, separated by spaces, and the offset of its record.
type Index = [(&'static str, u32)];

#[derive(Clone, Copy)]
pub(crate) struct Property {
    string_count: u32,
    range_count: u32,
    /// From the first range on.
    numbers: Numbers,
}

impl Property {
    /// The property that is written `\p{name}` or `\p{name=value}`.
    pub fn named(
        name: &[u32],
        value: Option<&[u32]>,
        spelling: Spelling,
    ) -> Result<Option<Self>, Error> {
        require_data()?;
        let Some(name) = Name::new(name.iter().copied(), spelling) else { return Ok(None) };
        let Some(value) = value else { return Ok(Self::lone(&name)) };
        let values = [
            ("gc General_Category", index::CATEGORIES),
            ("sc Script", index::SCRIPTS),
            ("scx Script_Extensions", index::SCRIPT_EXTENSIONS),
        ];
        let values = values.iter().find(|(aliases, _)| name.is_among(aliases));
        let value = Name::new(value.iter().copied(), spelling);
        Ok(values.zip(value).and_then(|((_, values), value)| Self::find(values, &value)))
    }

    /// For the names in this crate's own source.
    pub(super) fn known(name: &str) -> Self {
        let found = Name::new(widened(name), Spelling::Exact).and_then(|name| Self::lone(&name));
        found.expect("the tables have every property of ECMA-262")
    }

    fn lone(name: &Name) -> Option<Self> {
        let found = Self::find(index::CATEGORIES, name).or_else(|| Self::find(index::BINARY, name));
        match name.spelling {
            Spelling::Exact => found,
            Spelling::Loose if found.is_some() => found,
            Spelling::Loose if name.is_among("L&") => Some(Self::known("LC")),
            // These two lose members to the extensions of other scripts, and gain none.
            Spelling::Loose if name.is_among("Common Zyyy Inherited Zinh Qaai") => {
                Self::find(index::SCRIPTS, name)
            }
            Spelling::Loose => Self::find(index::SCRIPT_EXTENSIONS, name),
        }
    }

    fn find(index: &Index, name: &Name) -> Option<Self> {
        let &(_, offset) = index.iter().find(|(aliases, _)| name.is_among(aliases))?;
        let mut numbers = Numbers(&RECORDS[offset as usize..]);
        Some(Self { string_count: numbers.read(), range_count: numbers.read(), numbers })
    }

    pub fn has_strings(&self) -> bool {
        self.string_count > 0
    }

    pub(super) fn contains(mut self, ch: u32) -> bool {
        self.ranges().find(|&(_, last)| ch <= last).is_some_and(|(first, _)| first <= ch)
    }

    /// The single characters.
    pub fn members(mut self) -> Result<Members, OutOfMemory> {
        let mut members = Members::with_capacity(self.range_count as usize)?;
        self.ranges().try_for_each(|(first, last)| members.add_range(first, last))?;
        Ok(members)
    }

    /// Adds the members of several characters, and returns their total length.
    pub fn add_strings(mut self, strings: &mut Vec<Vec<u32>>) -> Result<usize, OutOfMemory> {
        let mut total = 0;
        if self.has_strings() {
            self.ranges().for_each(drop);
        }
        for _ in 0..self.string_count {
            let len = self.numbers.read();
            strings.try_push(try_collect((0..len).map(|_| self.numbers.read()))?)?;
            total += len as usize;
        }
        Ok(total)
    }

    fn ranges(&mut self) -> impl Iterator<Item = (u32, u32)> {
        let mut last = 0;
        (0..self.range_count).map(move |_| {
            let first = last + self.numbers.read();
            last = first + self.numbers.read();
            (first, last)
        })
    }
}

/// How the name of a property may be written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Spelling {
    /// As ECMA-262 lists it.
    Exact,
    /// In any case, with any spaces, hyphens and underscores (UAX #44). A script needs no `scx=`.
    Loose,
}

impl Spelling {
    /// The form in which a character is compared, unless it is ignored.
    fn key(self, byte: u8) -> Option<u8> {
        match (self, byte) {
            (Self::Exact, _) => Some(byte),
            (Self::Loose, b' ' | b'\t'..=b'\r' | b'-' | b'_') => None,
            (Self::Loose, _) => Some(byte.to_ascii_lowercase()),
        }
    }
}

struct Name {
    keys: ArrayVec<u8, LONGEST_NAME>,
    spelling: Spelling,
}

impl Name {
    /// Nothing if no property can be so called.
    fn new(chars: impl Iterator<Item = u32>, spelling: Spelling) -> Option<Self> {
        let mut keys = ArrayVec::new();
        for ch in chars {
            spelling.key(ch.try_into().ok()?).map_or(Ok(()), |key| keys.try_push(key)).ok()?;
        }
        Some(Self { keys, spelling })
    }

    fn is_among(&self, aliases: &str) -> bool {
        aliases.as_bytes().split(|&byte| byte == b' ').any(|alias| {
            alias.iter().filter_map(|&byte| self.spelling.key(byte)).eq(self.keys.iter().copied())
        })
    }
}

#[derive(Clone, Copy)]
struct Numbers(&'static [u8]);

impl Numbers {
    fn read(&mut self) -> u32 {
        let (mut number, mut shift) = (0, 0);
        while let Some(&byte) = self.0.split_off_first() {
            number |= u32::from(byte & 0x7F) << shift;
            shift += 7;
            if byte < 0x80 {
                break;
            }
        }
        number
    }
}
