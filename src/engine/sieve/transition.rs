//! How states and their transitions lie in the store.
//!
//! Most states are left by only two or three of their columns, and on a large set a scan spends its
//! time waiting for memory. So a block of states is laid out column by column, which lets those
//! that were made together share their cache lines, and leaves the pages of rare columns untouched.

use super::hits::Label;
use super::store::List;

const WORDS_PER_CACHE_LINE: usize = 16;
const LINES_PER_PAGE: usize = 64;
/// A larger automaton is likely to get more states, and so has larger blocks.
const INSTRUCTIONS_PER_LINE: usize = 512;
/// The store has no more, so that an offset and a tag fit one word.
pub(super) const MAX_WORDS: usize = 1 << 24;

/// The offset of its first column.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct State(pub u32);

#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub states_per_block: usize,
    pub words_per_block: usize,
}

impl Layout {
    pub fn new(columns: usize, instructions: usize) -> Self {
        // With an odd number of lines, the columns of a state do not contend for one set of a
        // cache.
        let lines = (instructions / INSTRUCTIONS_PER_LINE).min(LINES_PER_PAGE) | 1;
        let states_per_block = lines * WORDS_PER_CACHE_LINE;
        Self { states_per_block, words_per_block: states_per_block * columns }
    }

    #[inline(always)]
    pub fn cell(self, state: State, column: usize) -> usize {
        state.0 as usize + column * self.states_per_block
    }
}

pub(super) enum Target {
    Alive { state: State, reports: bool },
    Dead { report: Option<List> },
    NoRoom,
}

/// An offset under a tag: zero, the label of the state's report, or one of those below.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Transition(pub u32);

impl Transition {
    const DEAD: u8 = Label::NONE.0 + 1;
    pub const NO_ROOM: Self = Self::tagged(Self::DEAD + 1, 0);
    pub const UNKNOWN: Self = Self(0);

    const fn tagged(tag: u8, offset: u32) -> Self {
        Self(tag as u32 * MAX_WORDS as u32 + offset)
    }

    pub fn to(state: State, label: Option<Label>) -> Self {
        Self::tagged(label.map_or(0, |label| label.0), state.0)
    }

    pub fn to_dead(report: Option<List>) -> Self {
        Self::tagged(Self::DEAD, report.map_or(0, |report| report.0))
    }

    #[inline(always)]
    pub fn is_plain(self) -> bool {
        (1..MAX_WORDS as u32).contains(&self.0)
    }

    /// No report bears zero or the other tags, so a scan has never seen those.
    #[inline(always)]
    pub fn label(self) -> Label {
        Label((self.0 / MAX_WORDS as u32) as u8)
    }

    #[inline(always)]
    pub fn state(self) -> State {
        State(self.0 % MAX_WORDS as u32)
    }

    #[inline(always)]
    pub fn target(self) -> Target {
        let (Label(tag), state) = (self.label(), self.state());
        match tag {
            ..Self::DEAD => Target::Alive { state, reports: tag != 0 },
            Self::DEAD => Target::Dead { report: (state.0 != 0).then_some(List(state.0)) },
            _ => Target::NoRoom,
        }
    }
}
