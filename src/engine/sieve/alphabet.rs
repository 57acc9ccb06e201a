//! The columns of the sieve's tables: signatures that no member tells apart, and a few events.

use crate::charset::{self, ByteSet};
use crate::engine::context::{self, Side};
use crate::engine::input::Flags;
use crate::syntax::Assertion;
use crate::text::{self, Unit};

/// Those in ASCII of every member whose `\b` the sieve checks.
pub(super) const WORD_CHARS: ByteSet =
    ByteSet::of_ranges(&[(b'0', b'9'), (b'A', b'Z'), (b'_', b'_'), (b'a', b'z')]);
const LINE_TERMINATORS: ByteSet = ByteSet::of_ranges(&[(b'\n', b'\n'), (b'\r', b'\r')]);

/// The first columns are the start and the end of the text, under each combination of their flags.
const STARTS: usize = 0;
const ENDS: usize = 4;
/// One attempt is given up, and reports every member that it might have led to. A set of attempts
/// takes on no more.
pub(super) const STOP: usize = 8;
/// These two hold no transition, but where the state's key and its report lie.
pub(super) const KEY: usize = 9;
pub(super) const REPORT: usize = 10;
const FIRST_UNIT: usize = 11;

/// What assertions know of a neighbouring unit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Neighbour(pub u32);

impl Neighbour {
    // The first four are the edges of the text.
    const WORD: Self = Self(4);
    const LINE_TERMINATOR: Self = Self(5);
    pub const OTHER: Self = Self(6);
    /// It may be any of the last three: members differ on that.
    const NON_ASCII: Self = Self(7);

    fn sides(self) -> impl Iterator<Item = Side> {
        let known = if self == Self::NON_ASCII { Self::WORD.0..self.0 } else { self.0..self.0 + 1 };
        known.map(|known| match Self(known) {
            Self::WORD => Side::IN_ANY_WORD,
            Self::LINE_TERMINATOR => Side::LINE_TERMINATOR,
            Self::OTHER => Side::default(),
            Self(edge) => Side::of_edge(edge & 1 != 0, edge & 2 != 0),
        })
    }
}

pub(super) fn may_hold(assertion: Assertion, before: Neighbour, after: Neighbour) -> bool {
    before
        .sides()
        .any(|before| after.sides().any(|after| context::holds_between(assertion, before, after)))
}

/// What a column stands for: a unit, or an edge of the text.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    pub signature: Option<u8>,
    pub neighbour: Neighbour,
}

pub(super) struct Alphabet {
    columns: [u16; 256],
    /// One signature of each column from [`FIRST_UNIT`] on.
    delegates: Vec<u8>,
}

impl Alphabet {
    pub fn new(classes: &[ByteSet]) -> Self {
        let for_assertions = [ByteSet::ASCII, WORD_CHARS, LINE_TERMINATORS];
        let (mut columns, mut delegates) = ([0; 256], Vec::new());
        for part in charset::partition(classes.iter().copied().chain(for_assertions)) {
            let column = (FIRST_UNIT + delegates.len()) as u16;
            part.iter().for_each(|signature| columns[usize::from(signature)] = column);
            delegates.extend(part.iter().next());
        }
        Self { columns, delegates }
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        FIRST_UNIT + self.delegates.len()
    }

    #[inline(always)]
    pub fn column<U: Unit>(&self, unit: U) -> usize {
        let unit: u32 = unit.into();
        let signature = if size_of::<U>() == 1 { unit as u8 } else { text::signature(unit) };
        self.columns[usize::from(signature)].into()
    }

    #[inline(always)]
    pub fn start_column(flags: Flags) -> usize {
        STARTS + usize::from(flags.any(Flags::NOT_BOL)) + 2 * usize::from(flags.any(Flags::NOT_BOW))
    }

    #[inline(always)]
    pub fn end_column(flags: Flags) -> usize {
        ENDS + usize::from(flags.any(Flags::NOT_EOL)) + 2 * usize::from(flags.any(Flags::NOT_EOW))
    }

    pub fn is_end(column: usize) -> bool {
        (ENDS..STOP).contains(&column)
    }

    pub fn reading(&self, column: usize) -> Reading {
        let signature = column.checked_sub(FIRST_UNIT).map(|index| self.delegates[index]);
        let neighbour = match signature {
            None => Neighbour((column % ENDS) as u32),
            Some(0x80..) => Neighbour::NON_ASCII,
            Some(unit) if WORD_CHARS.contains(unit) => Neighbour::WORD,
            Some(unit) if LINE_TERMINATORS.contains(unit) => Neighbour::LINE_TERMINATOR,
            Some(_) => Neighbour::OTHER,
        };
        Reading { signature, neighbour }
    }
}
