//! Follows the instructions that consume nothing, and lists the threads that come of it.

use std::ops::Range;

use crate::compile::{Op, Pc};
use crate::engine::context;
use crate::engine::input::{Flags, Input, UNSET};
use crate::engine::memo::{self, Memo, Oracle};
use crate::engine::visited::Visited;
use crate::error::Fault;
use crate::limits::Meter;
use crate::memory::{OutOfMemory, TryGrow};
use crate::syntax::{Assertion, Tree};
use crate::text::{self, Unit};

/// Until a thread matches, the slot of the match's end holds the start of its attempt. That of the
/// match's start may be saved again. A doomed thread has no start.
pub(super) const BEGAN: usize = 1;

/// Threads waiting at an instruction that reads or accepts, in order of priority.
#[derive(Default)]
pub(super) struct Threads {
    pub pcs: Vec<Pc>,
    /// Every slot of the first thread, then of the second, and so on.
    pub slots: Vec<usize>,
}

impl Threads {
    pub fn clear(&mut self) {
        self.pcs.clear();
        self.slots.clear();
    }

    /// Those come first.
    pub fn are_all_doomed(&self, slots_per_thread: usize) -> bool {
        self.slots.rchunks(slots_per_thread).next().is_none_or(|last| last[BEGAN] == UNSET)
    }

    pub fn allocated_bytes(&self) -> usize {
        self.pcs.capacity() * size_of::<Pc>() + self.slots.capacity() * size_of::<usize>()
    }
}

/// Why a pass ended before it had an answer.
pub(super) enum Stop {
    /// The threads have too many slots between them.
    Crowded,
    Fault(Fault),
}

impl<E: Into<Fault>> From<E> for Stop {
    fn from(error: E) -> Self {
        Self::Fault(error.into())
    }
}

/// What stays the same throughout a pass.
pub(super) struct Scene<'a, U> {
    pub tree: &'a Tree,
    pub memo: &'a Memo,
    pub input: Input<'a, U>,
    pub oracle: Oracle<'a, U>,
    pub meter: &'a Meter,
    /// The slots that a thread carries after those of the whole match.
    pub recorded: Range<usize>,
    /// The most slots in one list of threads.
    pub max_slots: usize,
    /// The first attempt that has failed only because the text ended.
    pub wanting: usize,
    pub is_sweep: bool,
    /// That of the match, once an earlier pass has found it.
    pub end: usize,
}

impl<U: Unit> Scene<'_, U> {
    pub fn slots_per_thread(&self) -> usize {
        2 + self.recorded.len()
    }

    /// Notes whether more text could have changed a failure at `at`.
    pub fn fail_reading(&mut self, began: usize, at: usize) {
        if self.input.flags.any(Flags::PARTIAL)
            && text::is_cut_short(&self.input.text[at..], self.tree.utf)
        {
            self.wanting = self.wanting.min(began);
        }
    }
}

enum Pending {
    Explore(Pc),
    Restore { index: u32, value: usize },
}

#[derive(Default)]
pub(super) struct Closure {
    pub visited: Visited,
    stack: Vec<Pending>,
    /// The slots of the thread being followed.
    pub slots: Vec<usize>,
    pub reached: Threads,
}

impl Closure {
    pub fn allocated_bytes(&self) -> usize {
        self.visited.bytes()
            + self.stack.capacity() * size_of::<Pending>()
            + self.reached.allocated_bytes()
    }

    pub fn follow<U: Unit>(
        &mut self,
        scene: &mut Scene<U>,
        from: Pc,
        at: usize,
    ) -> Result<(), Stop> {
        self.stack.clear();
        self.stack.try_push(Pending::Explore(from))?;
        while let Some(pending) = self.stack.pop() {
            match pending {
                Pending::Restore { index, value } => self.slots[index as usize] = value,
                Pending::Explore(mut pc) => {
                    while self.visited.insert(pc) && self.pass(scene, pc, at)? {
                        pc = scene.memo.nfa[pc].next;
                    }
                }
            }
        }
        Ok(())
    }

    /// Adds the thread being followed to those that are reached.
    pub fn wait_at<U: Unit>(&mut self, scene: &Scene<U>, pc: Pc) -> Result<(), Stop> {
        if self.reached.slots.len() + self.slots.len() > scene.max_slots {
            return Err(Stop::Crowded);
        }
        scene.meter.spend(1 + self.slots.len() / 4)?;
        self.reached.pcs.try_push(pc)?;
        Ok(self.reached.slots.try_extend(&self.slots)?)
    }

    /// Whether the thread goes on to the instruction's successor.
    fn pass<U: Unit>(&mut self, scene: &mut Scene<U>, pc: Pc, at: usize) -> Result<bool, Stop> {
        scene.meter.spend(1)?;
        let (tree, inst) = (scene.tree, scene.memo.nfa[pc]);
        match inst.op {
            Op::Take { .. } | Op::Match => return self.wait_at(scene, pc).map(|()| false),
            Op::Split { other } if scene.memo.is_in_atomic_group(pc) => {
                if !scene.oracle.reaches_cut(inst.next, at)? {
                    self.stack.try_push(Pending::Explore(other))?;
                    return Ok(false);
                }
            }
            Op::Split { other } => self.stack.try_push(Pending::Explore(other))?,
            Op::Save { slot, .. } => self.write(scene, slot as usize, at)?,
            Op::Clear { groups, .. } => {
                let (all, recorded) = (groups.slots(), &scene.recorded);
                let mut slots = all.start.max(recorded.start)..all.end.min(recorded.end);
                scene.meter.spend(slots.len() / 4)?;
                slots.try_for_each(|slot| self.write(scene, slot, UNSET))?;
            }
            Op::Assert(assertion) => {
                if context::looks_ahead(assertion) && scene.input.is_open_at(at, tree.utf) {
                    return self.wait_at(scene, pc).map(|()| false);
                }
                let holds = context::holds(tree, &scene.input, assertion, at)?;
                if !holds
                    && matches!(assertion, Assertion::WordBoundary { .. } | Assertion::LineEnd)
                {
                    scene.fail_reading(self.slots[BEGAN], at);
                }
                return Ok(holds);
            }
            Op::Look { body, negated, groups, .. } => {
                if !scene.oracle.passes(pc, at)? {
                    return Ok(false);
                }
                if !negated && !groups.is_empty() {
                    let mut marks = groups.slots().zip(memo::pending(body, at));
                    marks.try_for_each(|(slot, value)| self.write(scene, slot, value))?;
                }
            }
            Op::Atomic { .. } | Op::Cut { .. } | Op::Jump => {}
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn write<U>(&mut self, scene: &Scene<U>, slot: usize, value: usize) -> Result<(), OutOfMemory> {
        let index = match slot {
            0 => 0,
            _ if scene.recorded.contains(&slot) => 2 + slot - scene.recorded.start,
            _ => return Ok(()),
        };
        let old = std::mem::replace(&mut self.slots[index], value);
        if old == value {
            return Ok(());
        }
        self.stack.try_push(Pending::Restore { index: index as u32, value: old })
    }
}
