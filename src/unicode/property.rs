//! The properties that `\p{...}` can name (ECMA-262, 22.2.2.9).
//!
//! A record in `data/properties.bin` is a series of LEB128 numbers: the number of strings, the
//! number of ranges, for each range its distance from the end of the one before and its length
//! less one, then for each string its length and its characters.

use super::names::{self, Names};
use super::{index, require_data};
use crate::charset::Members;
use crate::error::Error;
use crate::memory::{OutOfMemory, TryGrow, try_collect};
use crate::traits::classic::to_lower;

static RECORDS: &[u8] = include_bytes!("data/properties.bin");

/// These lose members to the extensions of other scripts, and gain none.
const SHARED_SCRIPTS: [&str; 5] = ["Common", "Zyyy", "Inherited", "Zinh", "Qaai"];

/// How the name of a property may be written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Spelling {
    /// As ECMA-262 lists it.
    Exact,
    /// In any case, with any spaces, hyphens and underscores (UAX #44). A script needs no `scx=`.
    Loose,
}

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
        let name = Name { chars: name.iter().copied(), spelling };
        let Some(value) = value else { return Ok(name.alone()) };
        let values = [
            (["gc", "General_Category"], &names::CATEGORIES),
            (["sc", "Script"], &names::SCRIPTS),
            (["scx", "Script_Extensions"], &names::SCRIPT_EXTENSIONS),
        ];
        let values = values.iter().find(|(aliases, _)| aliases.iter().any(|alias| name.is(alias)));
        let value = Name { chars: value.iter().copied(), spelling };
        Ok(values.and_then(|(_, values)| value.find_in(values)))
    }

    /// For the names in this crate's own source.
    pub(super) fn known(name: &str) -> Self {
        let name = Name { chars: ascii(name.as_bytes()), spelling: Spelling::Exact };
        name.alone().expect("the tables have every property of ECMA-262")
    }

    /// The word characters of UTS #18.
    pub(super) fn word() -> Self {
        Self::at(index::WORD)
    }

    fn at(offset: u32) -> Self {
        let mut numbers = Numbers(&RECORDS[offset as usize..]);
        Self { string_count: numbers.read(), range_count: numbers.read(), numbers }
    }

    pub fn has_strings(&self) -> bool {
        self.string_count > 0
    }

    pub(super) fn contains(mut self, ch: u32) -> bool {
        self.ranges().find(|&(_, last)| ch <= last).is_some_and(|(first, _)| first <= ch)
    }

    /// The single characters.
    pub fn members(mut self) -> Result<Members, OutOfMemory> {
        Members::from_ordered(self.ranges())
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

    fn ranges(&mut self) -> impl ExactSizeIterator<Item = (u32, u32)> {
        let mut last = 0;
        (0..self.range_count).map(move |_| {
            let first = last + self.numbers.read();
            last = first + self.numbers.read();
            (first, last)
        })
    }
}

struct Name<Chars> {
    chars: Chars,
    spelling: Spelling,
}

impl<Chars: Iterator<Item = u32> + Clone> Name<Chars> {
    fn is(&self, known: impl AsRef<[u8]>) -> bool {
        let known = known.as_ref();
        match self.spelling {
            Spelling::Exact => ascii(known).eq(self.chars.clone()),
            Spelling::Loose => loose(ascii(known)).eq(loose(self.chars.clone())),
        }
    }

    /// The names are in the order of their [`loose`] forms.
    fn find_in(&self, names: &Names) -> Option<Property> {
        let (known, offset) =
            names.find(|name| loose(ascii(name)).cmp(loose(self.chars.clone())))?;
        self.is(known).then(|| Property::at(offset))
    }

    /// What it means without a `=`.
    fn alone(&self) -> Option<Property> {
        let found = self.find_in(&names::CATEGORIES).or_else(|| self.find_in(&names::BINARY));
        if found.is_some() || self.spelling == Spelling::Exact {
            found
        } else if self.is("L&") {
            Some(Property::known("LC"))
        } else if SHARED_SCRIPTS.iter().any(|script| self.is(script)) {
            self.find_in(&names::SCRIPTS)
        } else {
            self.find_in(&names::SCRIPT_EXTENSIONS)
        }
    }
}

fn ascii(name: &[u8]) -> impl Iterator<Item = u32> + Clone {
    name.iter().map(|&letter| letter.into())
}

fn loose(name: impl Iterator<Item = u32>) -> impl Iterator<Item = u32> {
    let is_ignored = |ch: u32| matches!(u8::try_from(ch), Ok(b' ' | b'\t'..=b'\r' | b'-' | b'_'));
    name.filter(move |&ch| !is_ignored(ch)).map(to_lower)
}

#[derive(Clone, Copy)]
struct Numbers(&'static [u8]);

impl Numbers {
    #[inline(always)]
    fn read(&mut self) -> u32 {
        if let [byte @ ..0x80, rest @ ..] = self.0 {
            self.0 = rest;
            return (*byte).into();
        }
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
