//! The best rests that a search with backreferences has already worked out.

use std::collections::HashMap;

use super::rest::Rest;
use crate::compile::Pc;
use crate::engine::Span;
use crate::memory::OutOfMemory;
use crate::text::Unit;

/// Captures up to this many units are told apart by their text, so that every opening quote of
/// `(['"]).*\1` shares one scan. Hashing longer ones would cost more than it is likely to save.
const MAX_HASHED_CAPTURE: usize = 32;

/// A bit for each group. POSIX has only `\1` to `\9`.
pub(super) type GroupSet = u16;

/// All that the rest of a parse depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Situation {
    pub pc: Pc,
    pub at: usize,
    pub empty_iterations: u32,
    /// From [`Known::number`].
    pub captures: u64,
}

#[derive(PartialEq, Eq, Hash)]
enum Capture<'t, U> {
    Text(&'t [U]),
    Place(usize, usize),
}

#[derive(Default)]
pub(super) struct Known<'t, U> {
    pub rests: HashMap<Situation, Option<Rest>>,
    /// The number of a list of captures, by the number of all but its last, and its last.
    numbers: HashMap<(u64, Capture<'t, U>), u64>,
    /// Numbers are never reused, so one that outlives [`forget`](Self::forget) stays harmless.
    last_number: u64,
}

impl<'t, U: Unit> Known<'t, U> {
    /// A number that stands for what the `wanted` groups hold.
    pub fn number(
        &mut self,
        text: &'t [U],
        groups: &[Span],
        mut wanted: GroupSet,
    ) -> Result<u64, OutOfMemory> {
        let mut number = 0;
        while wanted != 0 {
            let Span { start, end } = groups[wanted.trailing_zeros() as usize];
            wanted &= wanted - 1;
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

    pub fn insert(&mut self, situation: Situation, rest: Option<Rest>) -> Result<(), OutOfMemory> {
        self.rests.try_reserve(1)?;
        self.rests.insert(situation, rest);
        Ok(())
    }

    pub fn len(&self) -> usize {
        self.rests.len() + self.numbers.len()
    }

    pub fn forget(&mut self) {
        *self = Self { last_number: self.last_number, ..Self::default() };
    }
}
