//! The Pike VM: all threads advance together, in order of priority, so its memory does not grow
//! with the text. It takes any pattern without backreferences, and never declines.

use super::context;
use super::input::{Flags, Input, UNSET};
use super::memo::{self, Memo};
use super::steps;
use super::visited::Visited;
use crate::compile::{Inst, Op, Pc, Program};
use crate::error::Fault;
use crate::memory::{OutOfMemory, TryGrow};
use crate::syntax::Tree;
use crate::text::{self, Unit};

/// The slot of the match's end. That of its start may be saved again.
const BEGAN: usize = 1;

/// Threads waiting at an instruction that consumes or accepts.
#[derive(Default)]
struct Threads {
    pcs: Vec<Pc>,
    /// Every slot of the first thread, then of the second, and so on. Until a thread matches, its
    /// slot [`BEGAN`] holds the start of its attempt.
    slots: Vec<usize>,
}

impl Threads {
    fn clear(&mut self) {
        self.pcs.clear();
        self.slots.clear();
    }
}

enum Pending {
    Explore(Pc),
    Restore { slot: u32, value: usize },
}

/// Follows the instructions that consume nothing.
struct Closure {
    visited: Visited,
    stack: Vec<Pending>,
    /// The slots of the thread being followed.
    slots: Vec<usize>,
    reached: Threads,
}

pub(crate) struct Pike {
    closure: Closure,
    running: Threads,
    /// The start of the attempt whose match is in `slots`.
    began: usize,
    pub slots: Vec<usize>,
}

/// What stays the same throughout a search.
struct Scene<'a, U> {
    tree: &'a Tree,
    nfa: &'a Program,
    input: &'a Input<'a, U>,
    /// Answers the lookarounds, and settles the choices in atomic groups.
    memo: &'a mut Memo,
}

impl Pike {
    pub fn new(nfa: &Program) -> Result<Self, OutOfMemory> {
        let (stack, slots, reached) = Default::default();
        let closure = Closure { visited: Visited::new(nfa.insts.len())?, stack, slots, reached };
        Ok(Self { closure, running: Threads::default(), began: 0, slots: Vec::new() })
    }

    /// Leaves a match in `slots`.
    pub fn search<U: Unit>(
        &mut self,
        tree: &Tree,
        nfa: &Program,
        input: &Input<U>,
        memo: &mut Memo,
    ) -> Result<bool, Fault> {
        memo.begin(nfa, input.start)?;
        let mut scene = Scene { tree, nfa, input, memo };
        self.slots.clear();
        self.closure.visited.clear();
        self.closure.reached.clear();
        let mut at = input.start;
        loop {
            if self.slots.is_empty() && (at == input.start || !input.is_anchored()) {
                self.closure.slots.clear();
                self.closure.slots.try_resize(nfa.group_slots, UNSET)?;
                self.closure.slots[..2].fill(at);
                self.closure.follow(&mut scene, Pc::ENTRY, at)?;
            } else if self.closure.reached.pcs.is_empty() {
                break;
            }
            match self.advance(&mut scene, at)? {
                Some(next) => at = next,
                None => break,
            }
            scene.memo.advance_to(at);
        }
        if self.slots.is_empty() {
            return Ok(false);
        }
        scene.memo.begin(nfa, self.began)?;
        scene.memo.complete(tree, nfa, input, &mut self.slots)?;
        Ok(true)
    }

    /// Moves every thread over the character at `at`, if there is one.
    fn advance<U: Unit>(
        &mut self,
        scene: &mut Scene<U>,
        at: usize,
    ) -> Result<Option<usize>, Fault> {
        let (tree, input) = (scene.tree, scene.input);
        std::mem::swap(&mut self.running, &mut self.closure.reached);
        self.closure.reached.clear();
        self.closure.visited.clear();
        let ahead = (at < input.text.len()).then(|| text::char_at(input.text, at, tree.utf));
        let each_slots = self.running.slots.chunks_exact(scene.nfa.group_slots);
        for (&pc, slots) in self.running.pcs.iter().zip(each_slots) {
            if !self.slots.is_empty() && self.began < slots[BEGAN] {
                break;
            }
            match (scene.nfa[pc], ahead) {
                (Inst { op: Op::Take { leaf, .. }, next }, Some((ch, len)))
                    if leaf.admits(tree, ch)? =>
                {
                    self.closure.slots.copy_from_slice(slots);
                    self.closure.follow(scene, next, at + len)?;
                }
                (Inst { op: Op::Match, .. }, _) if input.accepts(slots[BEGAN], at) => {
                    self.slots.clear();
                    self.slots.try_extend(slots)?;
                    (self.began, self.slots[1]) = (slots[BEGAN], at);
                    // A thread of lower priority may yet find a longer match.
                    if !input.flags.any(Flags::LONGEST) {
                        break;
                    }
                }
                _ => {}
            }
        }
        Ok(ahead.map(|(_, len)| at + len))
    }
}

impl Closure {
    fn follow<U: Unit>(&mut self, scene: &mut Scene<U>, from: Pc, at: usize) -> Result<(), Fault> {
        self.stack.clear();
        self.stack.try_push(Pending::Explore(from))?;
        while let Some(pending) = self.stack.pop() {
            match pending {
                Pending::Restore { slot, value } => self.slots[slot as usize] = value,
                Pending::Explore(mut pc) => {
                    while self.visited.insert(pc) && self.pass(scene, pc, at)? {
                        pc = scene.nfa[pc].next;
                    }
                }
            }
        }
        Ok(())
    }

    /// Whether the thread goes on to the instruction's successor.
    fn pass<U: Unit>(&mut self, scene: &mut Scene<U>, pc: Pc, at: usize) -> Result<bool, Fault> {
        steps::count(1);
        let Scene { tree, nfa, input, .. } = *scene;
        match nfa[pc].op {
            Op::Take { .. } | Op::Match => {
                self.reached.pcs.try_push(pc)?;
                self.reached.slots.try_extend(&self.slots)?;
                return Ok(false);
            }
            Op::Split { other } if scene.memo.is_in_atomic_group(pc) => {
                if !scene.memo.reaches_cut(tree, nfa, input, nfa[pc].next, at)? {
                    self.stack.try_push(Pending::Explore(other))?;
                    return Ok(false);
                }
            }
            Op::Split { other } => self.stack.try_push(Pending::Explore(other))?,
            Op::Save { slot, .. } => self.write(slot as usize, at)?,
            Op::Clear { groups, .. } => {
                groups.slots().try_for_each(|slot| self.write(slot, UNSET))?
            }
            Op::Assert(assertion) => return context::holds(tree, input, assertion, at),
            Op::Look { body, negated, groups, .. } => {
                if !scene.memo.passes(tree, nfa, input, pc, at)? {
                    return Ok(false);
                }
                if !negated && !groups.is_empty() {
                    let mut marks = groups.slots().zip(memo::pending(body, at));
                    marks.try_for_each(|(slot, value)| self.write(slot, value))?;
                }
            }
            Op::Atomic { .. } | Op::Cut { .. } | Op::Jump => {}
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn write(&mut self, slot: usize, value: usize) -> Result<(), OutOfMemory> {
        let value = std::mem::replace(&mut self.slots[slot], value);
        self.stack.try_push(Pending::Restore { slot: slot as u32, value })
    }
}
