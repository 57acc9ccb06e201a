//! The memory of a walk.

use super::automaton::Memo;
use super::table::Table;
use crate::compile::Pc;
use crate::engine::input::UNSET;
use crate::memory::{OutOfMemory, TryGrow};
use crate::sync::spare;

#[derive(Clone, Copy)]
pub(super) enum Frame {
    Retry {
        pc: Pc,
        at: usize,
    },
    Restore {
        slot: u32,
        value: usize,
    },
    /// A state whose fate is recorded when the walk leaves it.
    Visit {
        column: u32,
        at: usize,
    },
    Look {
        look: Pc,
        at: usize,
    },
    /// An atomic group was entered.
    Atomic,
    /// One was left, so the choices down to its `Atomic` are closed.
    Cut,
}

#[derive(Default)]
pub(crate) struct Scratch {
    pub(super) table: Table,
    pub(super) stack: Vec<Frame>,
    /// The index in `stack` of each lookaround under way.
    pub(super) looks: Vec<usize>,
    pub(super) slots: Vec<usize>,
}

spare!(Scratch, |scratch| {
    scratch.table.allocated_bytes()
        + scratch.stack.capacity() * size_of::<Frame>()
        + scratch.slots.capacity() * size_of::<usize>()
});

impl Scratch {
    /// Forgets the last text.
    pub fn begin(&mut self, memo: &Memo, start: usize) -> Result<(), OutOfMemory> {
        self.table.reset(memo.width, start);
        self.slots.clear();
        self.slots.try_resize(memo.nfa.group_slots, UNSET)
    }

    /// Promises that no later attempt or question starts before `at`.
    pub fn advance_to(&mut self, memo: &Memo, at: usize) {
        if !memo.summary.has_lookbehind {
            self.table.forget_before(at);
        }
    }

    pub(super) fn bytes_in_use(&self) -> usize {
        self.table.bytes() + size_of_val(&self.stack[..])
    }
}

/// Stands in the slots of a lookaround's first group until the match is settled. A memo hit skips
/// the body, so its groups are found afterwards, from its last use.
pub(crate) fn pending(body: Pc, at: usize) -> [usize; 2] {
    [at, UNSET - 1 - body.index()]
}

pub(super) fn pending_body(end_slot: usize) -> Option<Pc> {
    (end_slot != UNSET && end_slot > isize::MAX as usize).then(|| Pc((UNSET - 1 - end_slot) as u32))
}
