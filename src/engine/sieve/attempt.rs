//! The subset construction for one attempt: from its threads and a unit, the threads that are left
//! and the members that have matched.

use super::alphabet::{self, Neighbour};
use super::nfa::{Nfa, Op};
use crate::charset::ByteSet;
use crate::compile::Pc;
use crate::engine::context;
use crate::engine::visited::Visited;
use crate::memory::{OutOfMemory, TryGrow};

/// Where the threads stand.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub before: Neighbour,
    /// `None` until the next unit has been read. Threads that need to know it wait.
    pub after: Option<Neighbour>,
    /// Otherwise a thread that has matched waits too.
    pub accepts: bool,
}

#[derive(Default)]
pub(super) struct Attempt {
    /// The instructions at which threads wait.
    pub threads: Vec<u32>,
    pub matched: Vec<u32>,
    /// The work done since it was last reset.
    pub steps: usize,
    pending: Vec<u32>,
    visited: Visited,
}

impl Attempt {
    pub fn new(nfa: &Nfa) -> Result<Self, OutOfMemory> {
        let mut attempt = Self::default();
        attempt.visited.prepare(nfa.ops.len())?;
        Ok(attempt)
    }

    /// Starts afresh, with threads that have yet to [`settle`](Self::settle).
    pub fn reset(
        &mut self,
        threads: impl ExactSizeIterator<Item = u32>,
    ) -> Result<(), OutOfMemory> {
        self.threads.clear();
        self.matched.clear();
        self.pending.clear();
        self.steps = 0;
        self.pending.try_reserve(threads.len())?;
        self.pending.extend(threads);
        Ok(())
    }

    /// Follows the instructions that consume nothing.
    pub fn settle(&mut self, nfa: &Nfa, place: Place) -> Result<(), OutOfMemory> {
        self.visited.clear();
        while let Some(pc) = self.pending.pop() {
            self.steps += 1;
            if !self.visited.insert(Pc(pc)) {
                continue;
            }
            match nfa.ops[pc as usize] {
                Op::Split(by) => self.pending.try_extend(&[pc.wrapping_add_signed(by), pc + 1])?,
                Op::Jump(by) => self.pending.try_push(pc.wrapping_add_signed(by))?,
                Op::Assert(assertion)
                    if place.after.is_some() || !context::looks_ahead(assertion) =>
                {
                    let after = place.after.unwrap_or(Neighbour::OTHER);
                    if alphabet::may_hold(assertion, place.before, after) {
                        self.pending.try_push(pc + 1)?;
                    }
                }
                Op::Accept { member } if place.accepts => self.matched.try_push(member)?,
                Op::Take { .. } | Op::Assert(_) | Op::Accept { .. } => self.threads.try_push(pc)?,
            }
        }
        Ok(())
    }

    /// Moves the threads over a unit, or over the end of the text, which leaves none.
    pub fn take(
        &mut self,
        nfa: &Nfa,
        classes: &[ByteSet],
        signature: Option<u8>,
    ) -> Result<(), OutOfMemory> {
        for pc in self.threads.drain(..) {
            if let (Op::Take { class }, Some(signature)) = (nfa.ops[pc as usize], signature)
                && classes[class as usize].contains(signature)
            {
                self.pending.try_push(pc + 1)?;
            }
        }
        Ok(())
    }

    /// Drops the threads that could only report a member again, and sorts the others.
    pub fn tidy(&mut self, nfa: &Nfa) {
        let Self { threads, matched, .. } = self;
        if !matched.is_empty() {
            matched.sort_unstable();
            threads.retain(|&pc| match nfa.members_after(pc) {
                [member] => matched.binary_search(member).is_err(),
                _ => true,
            });
        }
        threads.sort_unstable();
    }

    /// Whether what lies before the threads still matters to one of them.
    pub fn waits_at_assertion(&self, nfa: &Nfa) -> bool {
        self.threads.iter().any(|&pc| matches!(nfa.ops[pc as usize], Op::Assert(_)))
    }
}
