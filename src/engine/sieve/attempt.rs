//! The subset construction for one attempt: from its threads and a unit, the threads that are left
//! and the members that have matched.

use super::alphabet::{self, Neighbour, Reading};
use super::hits::{Hit, Hits};
use super::nfa::{Nfa, Op};
use super::store::Declined;
use crate::compile::Pc;
use crate::engine::context;
use crate::engine::visited::Visited;
use crate::limits::Meter;
use crate::memory::{OutOfMemory, TryGrow};

/// Where the threads stand.
#[derive(Clone, Copy)]
struct Place {
    before: Neighbour,
    /// `None` until the next unit has been read. Threads that need to know it wait.
    after: Option<Neighbour>,
    /// Otherwise a thread that has matched waits too.
    accepts: bool,
}

#[derive(Default)]
pub(super) struct Attempt {
    /// The neighbour before it, and then the instructions at which its threads wait.
    key: Vec<u32>,
    matched: Vec<u32>,
    steps: usize,
    pending: Vec<u32>,
    visited: Visited,
}

impl Attempt {
    pub fn new(nfa: &Nfa) -> Result<Self, OutOfMemory> {
        let mut attempt = Self::default();
        attempt.visited.prepare(nfa.ops.len())?;
        Ok(attempt)
    }

    /// Begins after `unit`. If it is to match the `whole` text, only a match at the end counts.
    pub fn start(&mut self, nfa: &Nfa, unit: Reading, whole: bool) -> Result<(), OutOfMemory> {
        self.stay(Neighbour::OTHER, [].into_iter())?;
        if !nfa.ops.is_empty() {
            self.pending.try_push(0)?;
        }
        self.arrive(nfa, unit, whole)
    }

    /// Takes these threads as they are.
    pub fn stay(
        &mut self,
        before: Neighbour,
        mut threads: impl Iterator<Item = u32>,
    ) -> Result<(), OutOfMemory> {
        self.key.clear();
        self.matched.clear();
        self.pending.clear();
        self.steps = 0;
        self.key.try_push(before.0)?;
        threads.try_for_each(|pc| self.key.try_push(pc))
    }

    /// Moves these threads over `unit`. None is left after the end of the text.
    pub fn advance(
        &mut self,
        nfa: &Nfa,
        before: Neighbour,
        threads: impl Iterator<Item = u32>,
        unit: Reading,
        whole: bool,
    ) -> Result<(), OutOfMemory> {
        let takes = |pc: u32| match (nfa.ops[pc as usize], unit.signature) {
            (Op::Take { class }, Some(signature)) => {
                nfa.classes[class as usize].contains(signature)
            }
            _ => false,
        };
        self.stay(before, [].into_iter())?;
        for pc in threads {
            if takes(pc) || !matches!(nfa.ops[pc as usize], Op::Take { .. }) {
                self.pending.try_push(pc)?;
            }
        }
        let accepts = !whole || unit.signature.is_none();
        self.settle(nfa, Place { before, after: Some(unit.neighbour), accepts })?;
        for pc in self.key.drain(1..).filter(|&pc| takes(pc)) {
            self.pending.try_push(pc + 1)?;
        }
        self.arrive(nfa, unit, whole)
    }

    /// `None` if no thread is left.
    pub fn key(&self) -> Option<&[u32]> {
        (self.key.len() > 1).then_some(&self.key)
    }

    pub fn add_matches(&self, hits: &mut Hits, meter: &Meter) -> Result<(), Declined> {
        meter.spend(self.steps)?;
        Ok(self.matched.iter().try_for_each(|&member| hits.insert(Hit::of_match(member)))?)
    }

    /// Adds a hit for every member to which its threads lead.
    pub fn give_up(&self, nfa: &Nfa, hits: &mut Hits, meter: &Meter) -> Result<(), Declined> {
        let mut last: &[u32] = &[];
        for members in self.key[1..].iter().map(|&pc| nfa.members_after(pc)) {
            if !std::ptr::eq(members, last) {
                last = members;
                meter.spend(members.len())?;
                members.iter().try_for_each(|&member| hits.insert(Hit::of_given_up(member)))?;
            }
        }
        Ok(())
    }

    /// Settles the threads after `unit`, and leaves out of the key whatever can change no answer.
    fn arrive(&mut self, nfa: &Nfa, unit: Reading, whole: bool) -> Result<(), OutOfMemory> {
        self.settle(nfa, Place { before: unit.neighbour, after: None, accepts: !whole })?;
        let Self { key, matched, .. } = self;
        if !matched.is_empty() {
            matched.sort_unstable();
            let is_done =
                |pc| matches!(nfa.members_after(pc), [only] if matched.binary_search(only).is_ok());
            key.extract_if(1.., |pc| is_done(*pc)).for_each(drop);
        }
        key[1..].sort_unstable();
        let looks_back = key[1..].iter().any(|&pc| matches!(nfa.ops[pc as usize], Op::Assert(_)));
        key[0] = if looks_back { unit.neighbour.0 } else { Neighbour::OTHER.0 };
        Ok(())
    }

    /// Follows the instructions that consume nothing.
    fn settle(&mut self, nfa: &Nfa, place: Place) -> Result<(), OutOfMemory> {
        self.visited.clear();
        while let Some(mut pc) = self.pending.pop() {
            while self.visited.insert(Pc(pc)) {
                self.steps += 1;
                pc = match nfa.ops[pc as usize] {
                    Op::Split(by) => {
                        self.pending.try_push(pc.wrapping_add_signed(by)).map(|()| pc + 1)?
                    }
                    Op::Jump(by) => pc.wrapping_add_signed(by),
                    Op::Assert(assertion)
                        if place.after.is_some() || !context::looks_ahead(assertion) =>
                    {
                        let after = place.after.unwrap_or(Neighbour::OTHER);
                        if !alphabet::may_hold(assertion, place.before, after) {
                            break;
                        }
                        pc + 1
                    }
                    Op::Accept { member } if place.accepts => {
                        self.matched.try_push(member)?;
                        break;
                    }
                    Op::Take { .. } | Op::Assert(_) | Op::Accept { .. } => {
                        self.key.try_push(pc)?;
                        break;
                    }
                };
            }
        }
        Ok(())
    }
}
