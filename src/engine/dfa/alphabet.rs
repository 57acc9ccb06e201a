//! Groups the characters that a pattern cannot tell apart into columns of the DFA's table.
//!
//! The automaton reads characters, not the bytes of their encoding, so a Unicode class costs it no
//! states. Characters from 256 up are classified when they are first met.

use std::collections::HashMap;

use foldhash::fast::RandomState;

use crate::charset::{ByteSet, partition};
use crate::compile::{Leaf, Op, Program};
use crate::engine::context::Side;
use crate::error::Fault;
use crate::limits::Meter;
use crate::memory::{OutOfMemory, TryGrow, try_filled};
use crate::syntax::{SetId, Tree};

/// The first columns stand for the end of the text, under each combination of match flags.
const EDGE_COLUMNS: usize = 4;
/// The next stands for a character that has not arrived.
pub(super) const OPEN_COLUMN: usize = EDGE_COLUMNS;
/// A table wider than this holds too few states to be of use.
const MAX_COLUMNS: usize = 2048;
/// Whether a set has a character takes a binary search, or a call to the traits.
const STEPS_PER_QUESTION: usize = 4;

/// One character of a column, standing for them all.
#[derive(Clone, Copy)]
pub(super) struct Delegate {
    pub ch: Option<u32>,
    pub side: Side,
    pub is_open: bool,
}

pub(super) struct Alphabet {
    pub delegates: Vec<Delegate>,
    sets: Vec<SetId>,
    /// The pattern's own characters from 256 up, sorted.
    high_chars: Vec<u32>,
    /// Columns of higher characters, by every answer that tells them apart.
    by_answers: HashMap<Vec<u32>, u16, RandomState>,
}

impl Alphabet {
    /// Also returns the columns of the characters below 256.
    pub fn new(tree: &Tree, nfa: &Program) -> Result<(Self, [u16; 256]), Fault> {
        let mut used = try_filled(tree.sets.len(), false)?;
        let (mut low_chars, mut high_chars) = (ByteSet::EMPTY, Vec::new());
        for inst in &nfa.insts {
            match inst.op {
                Op::Take { leaf: Leaf::Set(set), .. } => used[set.0 as usize] = true,
                Op::Take { leaf: Leaf::Char(ch @ 0..256), .. } => low_chars.insert(ch as u8),
                Op::Take { leaf: Leaf::Char(ch), .. } => high_chars.try_push(ch)?,
                _ => {}
            }
        }
        high_chars.sort_unstable();
        high_chars.dedup();
        let mut sets = Vec::new();
        for (set, _) in (0..).map(SetId).zip(used).filter(|&(_, used)| used) {
            sets.try_push(set)?;
        }

        let words = tree.word_sets.iter().flatten();
        let dividers = sets.iter().chain(words).map(|&set| tree.set(set).low);
        let line_ends = ByteSet::of(b'\n') | ByteSet::of(b'\r');
        let parts = partition(dividers.chain(low_chars.iter().map(ByteSet::of)).chain([line_ends]));

        let edge = |flags: usize| Delegate {
            ch: None,
            side: Side::of_edge(flags & 1 != 0, flags & 2 != 0),
            is_open: flags == OPEN_COLUMN,
        };
        let (mut low, mut delegates) = ([0; 256], (0..=OPEN_COLUMN).map(edge).collect::<Vec<_>>());
        for part in parts {
            part.iter().for_each(|byte| low[usize::from(byte)] = delegates.len() as u16);
            let ch = part.iter().next().map_or(0, u32::from);
            delegates.try_push(Delegate {
                ch: Some(ch),
                side: Side::of_char(tree, ch)?,
                is_open: false,
            })?;
        }
        Ok((Self { delegates, sets, high_chars, by_answers: HashMap::default() }, low))
    }

    pub fn edge_column(not_line: bool, not_word: bool) -> usize {
        usize::from(not_line) | usize::from(not_word) << 1
    }

    /// Finds or makes the column of a higher character; `None` if there would be too many.
    pub fn classify(
        &mut self,
        tree: &Tree,
        ch: u32,
        meter: &Meter,
    ) -> Result<Option<usize>, Fault> {
        meter.spend(STEPS_PER_QUESTION * (self.sets.len() + 1))?;
        let side = Side::of_char(tree, ch)?;
        let own = if self.high_chars.binary_search(&ch).is_ok() { ch } else { 0 };
        let mut answers = vec![own, side.0.into()];
        for &set in &self.sets {
            if tree.set(set).contains(ch)? {
                answers.try_push(set.0)?;
            }
        }
        let column = match self.by_answers.get(&answers) {
            Some(&column) => column,
            None if self.delegates.len() >= MAX_COLUMNS => return Ok(None),
            None => {
                meter.set_aside(2 * size_of_val(&answers[..]))?;
                let column = self.delegates.len() as u16;
                self.by_answers.try_reserve(1).map_err(OutOfMemory::from)?;
                self.delegates.try_push(Delegate { ch: Some(ch), side, is_open: false })?;
                self.by_answers.insert(answers, column);
                column
            }
        };
        Ok(Some(column.into()))
    }
}
