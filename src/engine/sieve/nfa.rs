//! The automaton of all members: a trie, in which those that begin alike share that beginning.
//!
//! Without that, each state along the common start of ten thousand routes would hold ten thousand
//! threads.

use std::ops::Range;

use crate::charset::ByteSet;
use crate::memory::{OutOfMemory, TryGrow, try_collect, try_with_capacity};
use crate::sort::sort_by;
use crate::syntax::Assertion;

/// Offsets and hits fit 32 bits with room to spare.
const MAX_INSTRUCTIONS: usize = 1 << 29;

/// Each leads to the next instruction. Targets are relative, so code can be copied and compared.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Op {
    Take {
        class: u32,
    },
    Assert(Assertion),
    /// Leads to its target too.
    Split(i32),
    /// Leads only to its target.
    Jump(i32),
    Accept {
        member: u32,
    },
}

impl Op {
    pub fn split(from: usize, to: usize) -> Self {
        Self::Split(to.wrapping_sub(from) as i32)
    }

    pub fn jump(from: usize, to: usize) -> Self {
        Self::Jump(to.wrapping_sub(from) as i32)
    }
}

/// An instruction of one member.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Inst {
    pub op: Op,
    /// No split or jump crosses the end of it, so members may part there.
    pub ends_piece: bool,
}

impl From<Op> for Inst {
    fn from(op: Op) -> Self {
        Self { op, ends_piece: false }
    }
}

/// A stretch of the trie between two forks.
struct Limb {
    start: u32,
    /// The members that it leads to, as a range of [`Nfa::order`].
    members: Range<u32>,
}

pub(super) struct Nfa {
    /// It starts with the first, if there is any.
    pub ops: Vec<Op>,
    pub classes: Vec<ByteSet>,
    limbs: Vec<Limb>,
    /// The members, sorted by their code.
    order: Vec<u32>,
}

impl Nfa {
    /// `code` is that of each member in turn, up to each of `ends`.
    pub fn merge(
        code: &[Inst],
        ends: &[usize],
        classes: Vec<ByteSet>,
    ) -> Result<Self, OutOfMemory> {
        if code.len() > MAX_INSTRUCTIONS {
            return Err(OutOfMemory);
        }
        let code_of = |member: u32| {
            let member = member as usize;
            &code[member.checked_sub(1).map_or(0, |before| ends[before])..ends[member]]
        };
        let mut order = try_collect(0..ends.len() as u32)?;
        sort_by(&mut order, &|&a, &b| code_of(a).cmp(code_of(b)));
        let shared = order.windows(2).map(|pair| shared_len(code_of(pair[0]), code_of(pair[1])));
        let shared = try_collect(shared)?;

        let (mut ops, mut limbs) = (Vec::new(), Vec::new());
        // Members that have their first `done` instructions in place, and the split that leads on.
        let mut tasks = try_with_capacity(order.len())?;
        tasks.extend((!order.is_empty()).then_some((0..order.len(), 0, None)));
        while let Some((members, done, split)) = tasks.pop() {
            let own = code_of(order[members.start]);
            let between = &shared[members.start..members.end - 1];
            let fork = between.iter().copied().min().unwrap_or(own.len());
            if let Some(split) = split {
                ops[split] = Op::split(split, ops.len());
            }
            let range = members.start as u32..members.end as u32;
            limbs.try_push(Limb { start: ops.len() as u32, members: range })?;
            ops.try_reserve(fork - done)?;
            ops.extend(own[done..fork].iter().map(|inst| inst.op));

            let mut end = members.end;
            for (offset, _) in between.iter().enumerate().rev().filter(|&(_, &len)| len == fork) {
                let start = members.start + offset + 1;
                tasks.push((start..end, fork, Some(ops.len())));
                ops.try_push(Op::Split(0))?;
                end = start;
            }
            // The first branch is written next, and so needs no split.
            tasks.extend((end < members.end).then_some((members.start..end, fork, None)));
        }
        Ok(Self { ops, classes, limbs, order })
    }

    /// The members to which the instruction at `pc` leads.
    pub fn members_after(&self, pc: u32) -> &[u32] {
        let limb = &self.limbs[self.limbs.partition_point(|limb| limb.start <= pc) - 1];
        &self.order[limb.members.start as usize..limb.members.end as usize]
    }
}

/// The length of the whole pieces with which both begin.
fn shared_len(one: &[Inst], other: &[Inst]) -> usize {
    let equal = one.iter().zip(other).take_while(|(one, other)| one == other).count();
    one[..equal].iter().rposition(|inst| inst.ends_piece).map_or(0, |last| last + 1)
}
