//! The DFA's states, made on demand by the subset construction.
//!
//! A state is a list of automaton threads in order of priority, taken before the instructions that
//! consume nothing. Those are followed once the next character is known, which settles every
//! assertion; so a match shows one character late, as a tag on the transition.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::alphabet::Delegate;
use super::table::{DEAD, IDLE, MATCHED, UNDECIDED};
use crate::compile::{Op, Pc, Program};
use crate::engine::context::{self, Side};
use crate::engine::visited::Visited;
use crate::error::Fault;
use crate::limits::Meter;
use crate::memory::{OutOfMemory, TryGrow};
use crate::syntax::Tree;

/// What a state takes beside its key: its end, and its place in the map.
const STATE_OVERHEAD: usize = 16;

/// What states are worked out from, and who pays.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub tree: &'a Tree,
    pub nfa: &'a Program,
    pub reversed: bool,
    pub meter: &'a Meter,
}

/// How a scan treats starts and matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Mode(pub u32);

impl Mode {
    /// A thread starts here.
    pub const STARTS: u32 = 1;
    /// And at each later position, until something matches.
    pub const RESTARTS: u32 = 1 << 1;
    /// A thread that starts at a position may not match there.
    pub const NOT_NULL: u32 = 1 << 2;
    /// A match does not cut off the threads below it.
    pub const LONGEST: u32 = 1 << 3;
    /// Only a match at the end of the text counts.
    pub const WHOLE: u32 = 1 << 4;
    /// Transitions are tagged as [`IDLE`].
    pub const TELLS_IDLE: u32 = 1 << 5;
    pub const COUNT: usize = 1 << 6;

    /// For a reversed automaton: a thread starts at each place where the pattern reads on.
    pub const PREFIXES: Self = Self(Self::LONGEST);

    fn has(self, bits: u32) -> bool {
        self.0 & bits != 0
    }
}

/// Lists of numbers, end to end.
#[derive(Default)]
struct Keys {
    words: Vec<u32>,
    ends: Vec<u32>,
}

impl Keys {
    fn get(&self, state: u32) -> &[u32] {
        let start = state.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.words[start as usize..self.ends[state as usize] as usize]
    }
}

pub(super) struct States {
    /// Each state's mode, the side it has come from, and its threads.
    keys: Keys,
    by_key: HashTable<u32>,
    hasher: RandomState,
    /// The key of the state that is being worked out.
    draft: Vec<u32>,
    visited: Visited,
    stack: Vec<Pc>,
}

impl States {
    pub fn new(nfa: &Program) -> Result<Self, OutOfMemory> {
        let (keys, by_key, hasher, draft, mut visited, stack) = Default::default();
        Visited::prepare(&mut visited, nfa.insts.len())?;
        Ok(Self { keys, by_key, hasher, draft, visited, stack })
    }

    pub fn len(&self) -> usize {
        self.keys.ends.len()
    }

    /// The buffers double, so they take up to twice what is in them.
    pub fn bytes_with_draft(&self) -> usize {
        2 * size_of::<u32>() * (self.keys.words.len() + self.draft.len())
            + STATE_OVERHEAD * (self.len() + 1)
    }

    /// Returns the new number of `kept`.
    pub fn forget_all_but(&mut self, kept: Option<u32>) -> Result<Option<u32>, OutOfMemory> {
        self.draft.clear();
        self.draft.try_extend(kept.map_or(&[], |state| self.keys.get(state)))?;
        self.keys.words.clear();
        self.keys.ends.clear();
        self.by_key.clear();
        kept.map(|_| self.add_draft()).transpose()
    }

    pub fn draft_start(&mut self, source: Source, mode: Mode, behind: Side) -> Result<(), Fault> {
        self.draft.clear();
        self.draft.try_extend(&[mode.0, behind.0.into()])?;
        if mode != Mode::PREFIXES {
            return Ok(());
        }
        for inst in &source.nfa.insts {
            if reads_ahead(inst.op, mode) {
                self.draft.try_push(inst.next.0)?;
            }
        }
        source.meter.spend(source.nfa.insts.len())
    }

    /// Returns the tags of the transition to it.
    pub fn draft_successor(
        &mut self,
        source: Source,
        state: u32,
        ahead: Delegate,
    ) -> Result<u32, Fault> {
        let key = self.keys.get(state);
        let (mode, behind) = (Mode(key[0]), Side(key[1] as u8));
        self.stack.clear();
        self.stack.try_reserve(key.len()).map_err(OutOfMemory::from)?;
        self.stack.extend(key[2..].iter().rev().map(|&pc| Pc(pc)));
        self.visited.clear();
        self.draft.clear();
        self.draft.try_extend(&[0, ahead.side.0.into()])?;

        let accepts = ahead.ch.is_none() || !mode.has(Mode::WHOLE);
        let mut tags = self.advance(source, mode, behind, ahead, accepts)?;
        if mode.has(Mode::STARTS) && (tags == 0 || mode.has(Mode::LONGEST)) {
            self.stack.try_push(Pc::ENTRY)?;
            tags |=
                self.advance(source, mode, behind, ahead, accepts && !mode.has(Mode::NOT_NULL))?;
        }

        let restarts = mode.has(Mode::RESTARTS) && tags & MATCHED == 0;
        self.draft[0] = if restarts { mode.0 } else { mode.0 & (Mode::LONGEST | Mode::WHOLE) };
        if mode.has(Mode::LONGEST | Mode::WHOLE) {
            source.meter.spend(2 * self.draft.len())?;
            self.draft[2..].sort_unstable();
        }
        let ended = ahead.ch.is_none() || self.draft.len() == 2 && !restarts;
        let idle = !ended && self.draft.len() == 2 && mode.has(Mode::TELLS_IDLE);
        let tag = |on: bool, tag: u32| if on { tag } else { 0 };
        Ok(tags | tag(ahead.is_open && restarts, UNDECIDED) | tag(idle, IDLE) | tag(ended, DEAD))
    }

    /// Runs the threads on the stack over `ahead`, into the draft. Returns the tags that they earn.
    fn advance(
        &mut self,
        Source { tree, nfa, reversed, meter }: Source,
        mode: Mode,
        behind: Side,
        ahead: Delegate,
        accepts: bool,
    ) -> Result<u32, Fault> {
        let (before, after) = if reversed { (ahead.side, behind) } else { (behind, ahead.side) };
        let (mut tags, mut steps) = (0, 0);
        while let Some(pc) = self.stack.pop() {
            steps += 1;
            if !self.visited.insert(pc) {
                continue;
            }
            let inst = nfa[pc];
            match (inst.op, ahead.ch) {
                (op, _) if ahead.is_open && reads_ahead(op, mode) => {
                    tags |= UNDECIDED;
                    self.stack.clear();
                }
                (Op::Take { leaf, .. }, Some(ch)) if leaf.admits(tree, ch)? => {
                    self.draft.try_push(inst.next.0)?;
                }
                (Op::Split { other }, _) => self.stack.try_extend(&[other, inst.next])?,
                (Op::Assert(assertion), _) if context::holds_between(assertion, before, after) => {
                    self.stack.try_push(inst.next)?;
                }
                (Op::Jump | Op::Look { .. }, _) => self.stack.try_push(inst.next)?,
                // It stands for any text.
                (Op::Backref { .. }, _) => {
                    self.draft.try_push(pc.0)?;
                    self.stack.try_push(inst.next)?;
                }
                (Op::Match, _) if accepts => {
                    tags |= MATCHED;
                    if !mode.has(Mode::LONGEST) {
                        self.stack.clear();
                    }
                }
                _ => {}
            }
        }
        meter.spend(steps).map(|()| tags)
    }

    pub fn find_draft(&self) -> Option<u32> {
        let hash = self.hasher.hash_one(&self.draft[..]);
        self.by_key.find(hash, |&state| self.keys.get(state) == self.draft).copied()
    }

    pub fn add_draft(&mut self) -> Result<u32, OutOfMemory> {
        let Self { keys, by_key, hasher, draft, .. } = self;
        by_key
            .try_reserve(1, |&state| hasher.hash_one(keys.get(state)))
            .map_err(|_| OutOfMemory)?;
        keys.ends.try_reserve(1)?;
        keys.words.try_extend(draft)?;
        keys.ends.push(keys.words.len() as u32);
        let state = keys.ends.len() as u32 - 1;
        let hash = |&state: &u32| hasher.hash_one(keys.get(state));
        by_key.insert_unique(hash(&state), state, hash);
        Ok(state)
    }
}

/// Whether the instruction asks what comes next in the text.
fn reads_ahead(op: Op, mode: Mode) -> bool {
    match op {
        Op::Take { .. } | Op::Backref { .. } => true,
        Op::Assert(assertion) => context::looks_ahead(assertion),
        Op::Match => mode.has(Mode::WHOLE),
        _ => false,
    }
}
