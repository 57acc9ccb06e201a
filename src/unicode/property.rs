//! The properties that `\p{...}` can name (ECMA-262, 22.2.2.9).
//!
//! A record in `data/properties.bin` is a series of LEB128 numbers: the number of strings, the
//! number of ranges, for each range its distance from the end of the one before and its length
//! less one, then for each string its length and its characters.

use super::{index, require_data};
use crate::charset::Members;
use crate::error::Error;
use crate::memory::{OutOfMemory, TryGrow, try_collect};
use crate::traits::classic::widened;

static RECORDS: &[u8] = include_bytes!("data/properties.bin");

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
    /// The property that is written `\p{name}` or `\p{name=value}`. Spelling must be exact.
    pub fn named(name: &[u32], value: Option<&[u32]>) -> Result<Option<Self>, Error> {
        require_data()?;
        let name = name.iter().copied();
        let Some(value) = value else { return Ok(Self::lone(name)) };
        let values = [
            ("gc General_Category", index::CATEGORIES),
            ("sc Script", index::SCRIPTS),
            ("scx Script_Extensions", index::SCRIPT_EXTENSIONS),
        ];
        let values = values.iter().find(|(aliases, _)| is_among(aliases, &name));
        Ok(values.and_then(|(_, values)| Self::find(values, &value.iter().copied())))
    }

    /// For the names in this crate's own source.
    pub(super) fn known(name: &str) -> Self {
        Self::lone(widened(name)).expect("the tables have every property of ECMA-262")
    }

    fn lone(name: impl Iterator<Item = u32> + Clone) -> Option<Self> {
        Self::find(index::CATEGORIES, &name).or_else(|| Self::find(index::BINARY, &name))
    }

    fn find(index: &Index, name: &(impl Iterator<Item = u32> + Clone)) -> Option<Self> {
        let &(_, offset) = index.iter().find(|(aliases, _)| is_among(aliases, name))?;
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

fn is_among(aliases: &str, name: &(impl Iterator<Item = u32> + Clone)) -> bool {
    let mut aliases = aliases.as_bytes().split(|&byte| byte == b' ');
    aliases.any(|alias| alias.iter().map(|&byte| u32::from(byte)).eq(name.clone()))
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
