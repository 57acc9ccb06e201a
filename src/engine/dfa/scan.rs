//! The loops that read the text.

use std::sync::atomic::Ordering;

use super::alphabet::{Alphabet, OPEN_COLUMN};
use super::cache::{Cache, Stop};
use super::states::{Mode, Source};
use super::table::{DEAD, IDLE, MATCHED, TAGS, Table, UNDECIDED, UNKNOWN};
use crate::engine::context::Side;
use crate::engine::input::{Flags, Input};
use crate::text::{self, Unit};

/// The meter hears of a scan after at most so many units.
const UNITS_PER_REPORT: usize = 1 << 14;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Found {
    Nothing,
    At(usize),
    /// No match starts before this. Only for [`Starts::UntilIdleFrom`](super::Starts).
    NothingBefore(usize),
    /// The answer depends on text after the window, or below a floor.
    Undecided,
    /// Later searches would fare no better if it is `for_good`.
    Declined {
        for_good: bool,
    },
}

/// A scan, and how far it has come. It can go on from there when its cache has been emptied.
pub(super) struct Scan<'a, U> {
    pub source: Source<'a>,
    input: &'a Input<'a, U>,
    mode: Mode,
    pub at: usize,
    /// `None` at the start.
    pub state: Option<u32>,
    found: Found,
}

pub(super) trait Course: Copy {
    fn run<U: Unit>(self, scan: &mut Scan<U>, cache: &Cache) -> Result<Found, Stop>;

    /// The same in a function of its own, since a course is kilobytes of code.
    #[inline(never)]
    fn run_apart<U: Unit>(self, scan: &mut Scan<U>, cache: &Cache) -> Result<Found, Stop> {
        self.run(scan, cache)
    }
}

impl<'a, U: Unit> Scan<'a, U> {
    #[inline(always)]
    pub fn new(source: Source<'a>, input: &'a Input<'a, U>, mode: Mode, at: usize) -> Self {
        Self { source, input, mode, at, state: None, found: Found::Nothing }
    }

    pub fn restarted(self, at: usize) -> Self {
        Self::new(self.source, self.input, self.mode, at)
    }

    #[inline(always)]
    fn first_row<'c>(&self, cache: &'c Cache) -> Result<(&'c Table, u32), Stop> {
        let Source { tree, reversed, .. } = self.source;
        let state = match self.state {
            Some(state) => state,
            None => {
                let behind = match (cache.has_assertions, reversed) {
                    (false, _) => Side(0),
                    (true, false) => Side::before(tree, self.input, self.at)?,
                    (true, true) => Side::after(tree, self.input, self.at)?,
                };
                cache.start(self.source, self.mode, behind)?
            }
        };
        let table = cache.table.latest();
        Ok((table, table.row_of(state)))
    }

    #[inline(always)]
    fn column_of(&self, cache: &Cache, ch: u32) -> Result<usize, Stop> {
        match cache.low.get(ch as usize) {
            Some(&column) => Ok(column.into()),
            None => {
                cache.columns.latest().get(ch).map_or_else(|| cache.classify(self.source, ch), Ok)
            }
        }
    }

    /// The transition, which may be one of a later table.
    #[inline(always)]
    fn follow<'c>(
        &mut self,
        cache: &'c Cache,
        table: &mut &'c Table,
        row: u32,
        column: usize,
    ) -> Result<u32, Stop> {
        let mut next = table.get(row, column);
        if next == UNKNOWN {
            let state = *self.state.insert(table.state_at(row));
            (*table, next) = cache.add_transition(self.source, state, column)?;
        }
        Ok(next)
    }

    fn edge_column(&self, not_line: Flags, not_word: Flags) -> usize {
        Alphabet::edge_column(self.input.flags.any(not_line), self.input.flags.any(not_word))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Forward {
    pub earliest: bool,
    pub may_idle_from: usize,
}

impl Course for Forward {
    #[inline(always)]
    fn run<U: Unit>(self, scan: &mut Scan<U>, cache: &Cache) -> Result<Found, Stop> {
        let (text, utf) = (scan.input.text, scan.source.tree.utf);
        let (mut table, mut row) = scan.first_row(cache)?;
        loop {
            let units = text[scan.at..text.len().min(scan.at + UNITS_PER_REPORT)].iter();
            let (passed, tagged) = glide(cache, table, units, utf, &mut row);
            let at = scan.at + passed;
            scan.at = at;
            scan.source.meter.spend(passed + 1)?;
            let (next, len) = match tagged {
                Some(tagged) if tagged != UNKNOWN => (tagged, 1),
                _ if at < text.len() => {
                    let (ch, len) = text::char_at(text, at, utf);
                    (scan.follow(cache, &mut table, row, scan.column_of(cache, ch)?)?, len)
                }
                _ if scan.input.flags.any(Flags::MORE_AFTER) => {
                    let state = table.state_at(row);
                    let next = scan.follow(cache, &mut table, row, OPEN_COLUMN)?;
                    if next & UNDECIDED != 0 {
                        scan.state = Some(state);
                        return Ok(Found::Undecided);
                    }
                    (next, 0)
                }
                _ => {
                    let edge = scan.edge_column(Flags::NOT_EOL, Flags::NOT_EOW);
                    (scan.follow(cache, &mut table, row, edge)?, 0)
                }
            };
            if next & MATCHED != 0 {
                scan.found = Found::At(at);
            }
            if next & DEAD != 0 || self.earliest && next & MATCHED != 0 {
                return Ok(scan.found);
            }
            (row, scan.at) = (next & !TAGS, at + len);
            if next & IDLE != 0 && scan.at >= self.may_idle_from {
                return Ok(Found::NothingBefore(scan.at));
            }
        }
    }
}

/// Follows plain transitions on characters of one unit. Returns how many, and the tagged transition
/// that it has met.
#[inline(always)]
fn glide<'t, U: Unit>(
    cache: &Cache,
    table: &Table,
    mut units: impl ExactSizeIterator<Item = &'t U>,
    utf: bool,
    row: &mut u32,
) -> (usize, Option<u32>) {
    let (columns, cells, len) = (cache.columns.latest(), table.cells(), units.len());
    while let Some(&unit) = units.next() {
        let unit: u32 = unit.into();
        let column = match size_of::<U>() {
            1 if utf && unit >= 0x80 => None,
            1 => Some(cache.low[unit as usize].into()),
            2 if utf && (0xD800..0xE000).contains(&unit) => None,
            _ => columns.get(unit).filter(|&column| column < table.stride),
        };
        // The column is added first, since the next row has to wait for this one.
        match column.map(|column| cells[column..][*row as usize].load(Ordering::Relaxed)) {
            Some(next) if next & TAGS == 0 => *row = next,
            tagged => return (len - units.len() - 1, tagged),
        }
    }
    (len, None)
}

#[derive(Clone, Copy)]
pub(super) struct Backward {
    pub floor: usize,
}

impl Course for Backward {
    #[inline(always)]
    fn run<U: Unit>(self, scan: &mut Scan<U>, cache: &Cache) -> Result<Found, Stop> {
        let (Input { text, start, .. }, utf) = (*scan.input, scan.source.tree.utf);
        let (mut table, mut row) = scan.first_row(cache)?;
        while scan.at >= self.floor {
            let (from, floor) =
                (scan.at, self.floor.max(start).max(scan.at.saturating_sub(UNITS_PER_REPORT)));
            let units = text.get(floor..from).unwrap_or_default().iter().rev();
            scan.at -= glide(cache, table, units, utf, &mut row).0;
            scan.source.meter.spend(from - scan.at + 1)?;
            let (column, len) = match scan.at {
                0 => (scan.edge_column(Flags::NOT_BOL, Flags::NOT_BOW), 0),
                at => {
                    let (ch, len) = text::char_before(text, at, utf);
                    (scan.column_of(cache, ch)?, len)
                }
            };
            let next = scan.follow(cache, &mut table, row, column)?;
            if next & MATCHED != 0 {
                scan.found = Found::At(scan.at);
            }
            if next & DEAD != 0 || scan.at <= start {
                return Ok(scan.found);
            }
            (row, scan.at) = (next & !TAGS, scan.at - len);
        }
        Ok(Found::Undecided)
    }
}
