//! The best rests that a search with backreferences has already worked out.

use std::collections::HashMap;
use std::iter;
use std::num::NonZero;
use std::ops::Range;

use foldhash::fast::RandomState;

use crate::compile::Pc;
use crate::engine::Span;
use crate::engine::posix::rest::Rest;
use crate::memory::OutOfMemory;
use crate::text::Unit;

/// Captures up to this many units are told apart by their text, so that every opening quote of
/// `(['"]).*\1` shares one scan. Hashing longer ones would cost more than it is likely to save.
const MAX_HASHED_CAPTURE: usize = 32;

/// Neighbouring positions share an entry of the table, so that a scan seldom misses the cache.
const PAGE_LEN: usize = 8;
/// For each position: whether its best rest is known, and whether it has one.
type Page = [Option<Option<Rest>>; PAGE_LEN];

/// A bit for each group. POSIX has only `\1` to `\9`.
pub(super) type GroupSet = u16;

#[inline]
pub(super) fn group_set(groups: Range<u32>) -> GroupSet {
    let from = |group| GroupSet::MAX.checked_shl(group).unwrap_or(0);
    from(groups.start) & !from(groups.end)
}

#[inline]
pub(super) fn members(mut set: GroupSet) -> impl Iterator<Item = u32> {
    iter::from_fn(move || {
        let group = NonZero::new(set)?.trailing_zeros();
        set &= set - 1;
        Some(group)
    })
}

/// All that the rest of a parse depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Situation {
    pub pc: Pc,
    pub at: usize,
    pub empty_iterations: u32,
    /// From [`Known::number`].
    pub captures: u64,
}

impl Situation {
    fn page(self) -> Self {
        Self { at: self.at - self.at % PAGE_LEN, ..self }
    }
}

#[derive(PartialEq, Eq, Hash)]
enum Capture<'t, U> {
    Text(&'t [U]),
    Place(usize, usize),
}

#[derive(Default)]
pub(super) struct Known<'t, U> {
    /// By the situation at the first of their positions.
    pages: HashMap<Situation, Page, RandomState>,
    /// The number of a list of captures, by the number of all but its last, and its last.
    numbers: HashMap<(u64, Capture<'t, U>), u64, RandomState>,
    /// Numbers are never reused, so one that outlives [`forget`](Self::forget) stays harmless.
    last_number: u64,
}

impl<'t, U: Unit> Known<'t, U> {
    /// A number that stands for what the `wanted` groups hold.
    pub fn number(
        &mut self,
        text: &'t [U],
        groups: &[Span],
        wanted: GroupSet,
    ) -> Result<u64, OutOfMemory> {
        let mut number = 0;
        for group in members(wanted) {
            let Span { start, end } = groups[group as usize];
            let capture = match text.get(start..end) {
                Some(units) if units.len() <= MAX_HASHED_CAPTURE => Capture::Text(units),
                _ => Capture::Place(start, end),
            };
            self.numbers.try_reserve(1)?;
            self.last_number += 1;
            number = *self.numbers.entry((number, capture)).or_insert(self.last_number);
        }
        Ok(number)
    }

    pub fn get(&self, situation: Situation) -> Option<Option<Rest>> {
        self.pages.get(&situation.page())?[situation.at % PAGE_LEN]
    }

    pub fn insert(&mut self, situation: Situation, rest: Option<Rest>) -> Result<(), OutOfMemory> {
        self.pages.try_reserve(1)?;
        self.pages.entry(situation.page()).or_default()[situation.at % PAGE_LEN] = Some(rest);
        Ok(())
    }

    pub fn bytes(&self) -> usize {
        self.pages.len() * size_of::<(Situation, Page)>()
            + self.numbers.len() * size_of::<((u64, Capture<U>), u64)>()
    }

    pub fn rests(&mut self) -> impl Iterator<Item = &mut Rest> {
        self.pages.values_mut().flatten().flatten().flatten()
    }

    pub fn len(&self) -> usize {
        PAGE_LEN * self.pages.len() + self.numbers.len()
    }

    pub fn forget(&mut self) {
        *self = Self { last_number: self.last_number, ..Self::default() };
    }
}
