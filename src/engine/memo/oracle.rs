//! Answers the Pike VM's questions about lookarounds and atomic groups. Answers share their work.

use super::automaton::Memo;
use super::scratch::Scratch;
use super::walk::{Goal, Quota, Stop, Walk};
use crate::compile::Pc;
use crate::engine::input::Input;
use crate::error::Fault;
use crate::limits::Meter;
use crate::syntax::Tree;
use crate::text::Unit;

/// It sees the whole text, and has no quota.
pub(crate) struct Oracle<'a, U>(Walk<'a, U>);

impl<'a, U: Unit> Oracle<'a, U> {
    pub fn new(
        tree: &'a Tree,
        memo: &'a Memo,
        scratch: &'a mut Scratch,
        input: Input<'a, U>,
        meter: &'a Meter,
    ) -> Self {
        Self(Walk::new(tree, memo, scratch, input, Quota::NONE, meter))
    }

    pub fn scratch(&mut self) -> &mut Scratch {
        self.0.scratch
    }

    /// Whether the lookaround at `look` lets a thread pass at `at`.
    pub fn passes(&mut self, look: Pc, at: usize) -> Result<bool, Fault> {
        Ok(self.0.run(Goal::PassLook, look, at).map_err(fault_of)?.is_some())
    }

    /// Whether some path from `pc` reaches the end of the innermost atomic group around it.
    pub fn reaches_cut(&mut self, pc: Pc, at: usize) -> Result<bool, Fault> {
        Ok(self.0.run(Goal::ReachCut, pc, at).map_err(fault_of)?.is_some())
    }

    /// Replaces each [`pending`](super::pending) pair in `slots` by the groups of its lookaround.
    pub fn complete(&mut self, slots: &mut Vec<usize>) -> Result<(), Fault> {
        std::mem::swap(&mut self.0.scratch.slots, slots);
        let filled = self.0.fill_lookaround_groups();
        std::mem::swap(&mut self.0.scratch.slots, slots);
        filled.map_err(fault_of)
    }
}

fn fault_of(stop: Stop) -> Fault {
    match stop {
        Stop::Fault(fault) => fault,
        Stop::Quota | Stop::NeedAfter | Stop::NeedBefore => unreachable!("it has no bounds"),
    }
}
