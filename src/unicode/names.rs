//! The names of the properties, packed at compile time. As a table of strings, each row would hold
//! a pointer for the loader to relocate, and take six times the room.

use super::index;

/// Each name of each value, and the offset of its record.
type Table = &'static [(&'static str, u32)];

#[derive(Clone, Copy)]
struct Row {
    start: u16,
    end: u16,
    record: u32,
}

pub(super) struct Names {
    letters: &'static [u8],
    rows: &'static [Row],
}

macro_rules! packed {
    ($($name:ident),*) => {$(
        pub(super) static $name: Names = Names {
            letters: &letters::<{ letter_count(index::$name) }>(index::$name),
            rows: &rows::<{ index::$name.len() }>(index::$name),
        };
    )*};
}

packed!(BINARY, CATEGORIES, SCRIPTS, SCRIPT_EXTENSIONS);

impl Names {
    /// A binary search, which gives a name and the offset of its record.
    pub fn find(&self, order: impl Fn(&[u8]) -> std::cmp::Ordering) -> Option<(&[u8], u32)> {
        let name = |row: &Row| &self.letters[row.start.into()..row.end.into()];
        let row = &self.rows[self.rows.binary_search_by(|row| order(name(row))).ok()?];
        Some((name(row), row.record))
    }
}

const fn letter_count(mut table: Table) -> usize {
    let mut count = 0;
    while let [(name, _), rest @ ..] = table {
        (count, table) = (count + name.len(), rest);
    }
    count
}

const fn letters<const COUNT: usize>(mut table: Table) -> [u8; COUNT] {
    let mut letters = [0; COUNT];
    let mut room: &mut [u8] = &mut letters;
    while let [(name, _), rest @ ..] = table {
        let (place, after) = room.split_at_mut(name.len());
        place.copy_from_slice(name.as_bytes());
        (room, table) = (after, rest);
    }
    letters
}

const fn rows<const COUNT: usize>(table: Table) -> [Row; COUNT] {
    let mut rows = [Row { start: 0, end: 0, record: 0 }; COUNT];
    let (mut index, mut start) = (0, 0);
    while index < COUNT {
        let (name, record) = table[index];
        rows[index] = Row { start, end: start + name.len() as u16, record };
        (index, start) = (index + 1, rows[index].end);
    }
    rows
}
