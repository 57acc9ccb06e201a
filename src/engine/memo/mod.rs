//! The memoizing backtracker: the plain engine, which handles every pattern and every flag.
//!
//! It remembers the fate of each (state, position) pair at states with several incoming edges,
//! across start positions, so without backreferences each pair is explored once (Davis, Servant
//! and Lee, "Using Selective Memoization to Defeat Regular Expression Denial of Service").

mod atomic;
mod liveness;
mod table;
mod walk;

use table::Table;
use walk::{Frame, Goal, Walk};

use super::input::{Flags, Input, Outcome, UNSET};
use crate::charset::ByteSet;
use crate::compile::{Op, Pc, Program, Summary};
use crate::error::Fault;
use crate::memory::{OutOfMemory, TryGrow, try_filled};
use crate::syntax::Tree;
use crate::text::{self, Unit};

/// The column of a state that has a single way in, and so needs no memo.
const NOT_MEMOIZED: u32 = u32::MAX;

/// When a search should stop and leave the text to another engine.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub steps: u64,
    pub bytes: usize,
}

impl Limits {
    pub const NONE: Self = Self { steps: u64::MAX, bytes: usize::MAX };
}

/// Why a walk ended before it had an answer.
enum Stop {
    Limit,
    Window(Outcome),
    Fault(Fault),
}

impl<E: Into<Fault>> From<E> for Stop {
    fn from(error: E) -> Self {
        Self::Fault(error.into())
    }
}

impl Stop {
    /// For walks that have no limit and see the whole text.
    fn into_fault(self) -> Fault {
        match self {
            Self::Fault(fault) => fault,
            Self::Limit | Self::Window(_) => Fault::Complexity,
        }
    }
}

pub(crate) struct Memo {
    summary: Summary,
    /// The signatures with which a match can start.
    starts: ByteSet,
    /// For each state, its column in the table.
    columns: Vec<u32>,
    width: usize,
    /// For each state, the atomic groups around it. Empty if the pattern has none.
    atomic_depths: Vec<u32>,
    /// The further columns of a state inside one.
    cut_digits: u32,
    /// Empty without backreferences.
    live_slots: Vec<u64>,
    table: Table,
    stack: Vec<Frame>,
    /// The index in `stack` of each lookaround under way.
    looks: Vec<usize>,
    pub slots: Vec<usize>,
}

impl Memo {
    pub fn new(nfa: &Program, summary: Summary, starts: ByteSet) -> Result<Self, OutOfMemory> {
        let atomic_depths = if summary.has_cuts { atomic::depths(nfa)? } else { Vec::new() };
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
        let live_slots = if summary.has_backrefs { liveness::live_slots(nfa)? } else { Vec::new() };
        let (table, stack, looks, slots) = Default::default();
        Ok(Self {
            summary,
            starts,
            columns,
            width: width as usize,
            atomic_depths,
            cut_digits,
            live_slots,
            table,
            stack,
            looks,
            slots,
        })
    }

    /// Forgets the last text.
    pub fn begin(&mut self, nfa: &Program, start: usize) -> Result<(), OutOfMemory> {
        self.table.reset(self.width, start);
        self.slots.clear();
        self.slots.try_resize(nfa.group_slots, UNSET)
    }

    /// Promises that no later attempt or question starts before `at`.
    pub fn advance_to(&mut self, at: usize) {
        if !self.summary.has_lookbehind {
            self.table.forget_before(at);
        }
    }

    /// Leaves a match in `slots`. If a limit is met it returns `None`, having moved `input.start`
    /// past the starts that it has ruled out.
    pub fn search<U: Unit>(
        &mut self,
        tree: &Tree,
        nfa: &Program,
        input: &mut Input<U>,
        limits: Limits,
    ) -> Result<Option<Outcome>, Fault> {
        self.begin(nfa, input.start)?;
        let mut walk = Walk::new(self, tree, nfa, *input, limits);
        match Self::attempts(&mut walk) {
            Ok(outcome) => Ok(Some(outcome)),
            Err(Stop::Window(outcome)) => Ok(Some(outcome)),
            Err(Stop::Fault(fault)) => Err(fault),
            Err(Stop::Limit) => {
                input.start = walk.input.start;
                Ok(None)
            }
        }
    }

    fn attempts<U: Unit>(walk: &mut Walk<U>) -> Result<Outcome, Stop> {
        let (text, flags, utf) = (walk.input.text, walk.input.flags, walk.tree.utf);
        let one_attempt = walk.input.is_anchored() || walk.memo.summary.anchored;
        loop {
            let start = walk.input.start;
            walk.look_ahead_from(start)?;
            let first = text.get(start).map(|&unit| text::signature(unit.into()));
            // A character that the end of the text cuts short may yet become a first one.
            let is_cut = || flags.any(Flags::PARTIAL) && text::is_cut_short(&text[start..], utf);
            walk.memo.slots[0] = start;
            if first.is_none_or(|first| walk.memo.starts.contains(first) || is_cut())
                && let Some(end) = walk.run(Goal::Match, Pc::ENTRY, start)?
            {
                walk.memo.slots[1] = end;
                walk.fill_lookaround_groups()?;
                return Ok(Outcome::Match);
            }
            if flags.any(Flags::PARTIAL) && walk.wanted_more && start < text.len() {
                walk.memo.slots[..2].copy_from_slice(&[start, text.len()]);
                return Ok(Outcome::Partial);
            }
            if one_attempt || start == text.len() {
                return Ok(Outcome::NoMatch);
            }
            walk.input.start = text::next_index(text, start, utf);
            walk.memo.advance_to(walk.input.start);
        }
    }

    /// Whether the lookaround at `look` lets a thread pass at `at`. Answers since
    /// [`begin`](Self::begin) share their work.
    pub fn passes<U: Unit>(
        &mut self,
        tree: &Tree,
        nfa: &Program,
        input: &Input<U>,
        look: Pc,
        at: usize,
    ) -> Result<bool, Fault> {
        let mut walk = Walk::new(self, tree, nfa, *input, Limits::NONE);
        Ok(walk.run(Goal::PassLook, look, at).map_err(Stop::into_fault)?.is_some())
    }

    #[inline(always)]
    pub fn is_in_atomic_group(&self, pc: Pc) -> bool {
        self.atomic_depths.get(pc.index()).is_some_and(|&depth| depth > 0)
    }

    /// Whether some path from `pc` reaches the end of the innermost atomic group around it. Answers
    /// share their work as those of [`passes`](Self::passes) do.
    pub fn reaches_cut<U: Unit>(
        &mut self,
        tree: &Tree,
        nfa: &Program,
        input: &Input<U>,
        pc: Pc,
        at: usize,
    ) -> Result<bool, Fault> {
        let mut walk = Walk::new(self, tree, nfa, *input, Limits::NONE);
        Ok(walk.run(Goal::ReachCut, pc, at).map_err(Stop::into_fault)?.is_some())
    }

    /// Replaces each [`pending`] pair in `slots` by the groups of its lookaround.
    pub fn complete<U: Unit>(
        &mut self,
        tree: &Tree,
        nfa: &Program,
        input: &Input<U>,
        slots: &mut Vec<usize>,
    ) -> Result<(), Fault> {
        std::mem::swap(&mut self.slots, slots);
        let filled = Walk::new(self, tree, nfa, *input, Limits::NONE).fill_lookaround_groups();
        std::mem::swap(&mut self.slots, slots);
        filled.map_err(Stop::into_fault)
    }

    /// Gives back the memory of a search that took more than `kept_bytes`.
    pub fn trim(&mut self, kept_bytes: usize) {
        if self.table.bytes() + self.stack.capacity() * size_of::<Frame>() > kept_bytes {
            (self.table, self.stack) = Default::default();
        }
    }
}

/// Stands in the slots of a lookaround's first group until the match is settled. A memo hit skips
/// the body, so its groups are found afterwards, from its last use.
pub(crate) fn pending(body: Pc, at: usize) -> [usize; 2] {
    [at, UNSET - 1 - body.index()]
}

fn pending_body(end_slot: usize) -> Option<Pc> {
    (end_slot != UNSET && end_slot > isize::MAX as usize).then(|| Pc((UNSET - 1 - end_slot) as u32))
}
