//! What the memo knows of a pattern beforehand: which states it remembers, and where.

use super::table::Table;
use super::{atomic, liveness};
use crate::charset::ByteSet;
use crate::compile::{Op, Pc, Program, Summary};
use crate::memory::{OutOfMemory, try_filled};

/// The column of a state that has a single way in, and so needs no memo.
pub(super) const NOT_MEMOIZED: u32 = u32::MAX;

pub(crate) struct Memo {
    pub nfa: Program,
    pub summary: Summary,
    /// The signatures with which a match can start.
    pub starts: ByteSet,
    /// For each state, its column in the table.
    pub(super) columns: Vec<u32>,
    pub(super) width: usize,
    /// For each state, the atomic groups around it. Empty if the pattern has none.
    atomic_depths: Vec<u32>,
    /// The further columns of a state inside one.
    pub(super) cut_digits: u32,
    /// Empty without backreferences.
    live_slots: Vec<u64>,
}

impl Memo {
    pub fn new(nfa: Program, summary: Summary, starts: ByteSet) -> Result<Self, OutOfMemory> {
        let atomic_depths = if summary.has_cuts { atomic::depths(&nfa)? } else { Vec::new() };
        let cut_digits = Table::digits_for(atomic_depths.iter().copied().max().unwrap_or(0));
        let is_atomic = |state: usize| atomic_depths.get(state).is_some_and(|&depth| depth > 0);
        let mut columns = try_filled(nfa.insts.len(), 0u32)?;
        columns[Pc::ENTRY.index()] = 1;
        for (state, inst) in nfa.insts.iter().enumerate() {
            let ways = match inst.op {
                // It reaches one position from many.
                Op::Backref { .. } => 2,
                // The Pike VM's questions start here.
                Op::Split { .. } if is_atomic(state) => 2,
                _ => 1,
            };
            inst.successors().for_each(|next| columns[next.index()] += ways);
        }
        let mut width = 0;
        for (state, column) in columns.iter_mut().enumerate() {
            let joins = *column > 1;
            *column = if joins { width } else { NOT_MEMOIZED };
            width += u32::from(joins) * if is_atomic(state) { 1 + cut_digits } else { 1 };
        }
        let live_slots =
            if summary.has_backrefs { liveness::live_slots(&nfa)? } else { Vec::new() };
        Ok(Self {
            summary,
            starts,
            columns,
            width: width as usize,
            atomic_depths,
            cut_digits,
            live_slots,
            nfa,
        })
    }

    #[inline(always)]
    pub fn is_in_atomic_group(&self, pc: Pc) -> bool {
        self.atomic_depths.get(pc.index()).is_some_and(|&depth| depth > 0)
    }

    /// Whether a failure of the state is the same whatever the groups hold, and has no cuts.
    #[inline(always)]
    pub(super) fn fails_alike(&self, pc: Pc) -> bool {
        self.live_slots.get(pc.index()).is_none_or(|&slots| slots == 0)
            && !self.is_in_atomic_group(pc)
    }
}
