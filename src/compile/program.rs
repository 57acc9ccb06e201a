//! A pattern as a graph of instructions, each naming its successor.

use std::ops::{Index, Range};

use crate::error::Fault;
use crate::syntax::{Assertion, Comparison, Node, NodeId, SetId, Tree};

/// The index of an instruction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Pc(pub u32);

impl Pc {
    /// Every program starts here.
    pub const ENTRY: Self = Self(0);

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What one character must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Leaf {
    Char(u32),
    Set(SetId),
}

impl Leaf {
    #[inline]
    pub fn of(node: Node) -> Option<Self> {
        match node {
            Node::Char(ch) => Some(Self::Char(ch)),
            Node::Set(set) => Some(Self::Set(set)),
            _ => None,
        }
    }

    #[inline]
    pub fn admits(self, tree: &Tree, ch: u32) -> Result<bool, Fault> {
        match self {
            Self::Char(wanted) => Ok(ch == wanted),
            Self::Set(set) => tree.set(set).contains(ch),
        }
    }
}

/// Consecutive groups. Group `n` starts at slot `2n` and ends at slot `2n + 1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Groups {
    pub first: u32,
    pub end: u32,
}

impl Groups {
    pub const NONE: Self = Self { first: u32::MAX, end: 0 };

    pub fn is_empty(self) -> bool {
        self.first >= self.end
    }

    pub fn len(self) -> u32 {
        self.end.saturating_sub(self.first)
    }

    pub fn union(self, other: Self) -> Self {
        Self { first: self.first.min(other.first), end: self.end.max(other.end) }
    }

    /// The groups must not be empty.
    #[inline(always)]
    pub fn slots(self) -> Range<usize> {
        2 * self.first as usize..2 * self.end as usize
    }
}

/// Which lengths a run tries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Greed {
    Lazy,
    Greedy,
    Possessive,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    Take {
        leaf: Leaf,
        backward: bool,
    },
    /// A forward repeat of one character. A lazy one has a `min` of zero.
    Run {
        leaf: Leaf,
        min: u32,
        max: u32,
        greed: Greed,
    },
    /// Tries the successor first, then `other`.
    Split {
        other: Pc,
    },
    /// `undo` says that backtracking must restore the slot; otherwise every path overwrites it.
    Save {
        slot: u32,
        undo: bool,
    },
    Clear {
        groups: Groups,
        undo: bool,
    },
    Assert(Assertion),
    /// The backtracker keeps its place in `register` and the one after it.
    Look {
        body: Pc,
        negated: bool,
        groups: Groups,
        register: u32,
    },
    /// The end of the body of the lookaround at `look`.
    LookMatch {
        look: Pc,
    },
    /// Opens an atomic group. The backtracker keeps the depth of its stack in `register`.
    Atomic {
        register: u32,
    },
    /// Closes it, and drops the choices made inside. It `saves` if slots may be set there.
    Cut {
        register: u32,
        saves: bool,
    },
    /// Goes to `if_empty`, not to the successor, when it consumes nothing. If it is sure to repeat
    /// some characters exactly, `like` is the start of the group that matched them.
    Backref {
        group: u32,
        comparison: Comparison,
        backward: bool,
        if_empty: Pc,
        like: Option<Pc>,
    },
    /// Starts an iteration that might consume nothing; only one that is not `optional` may.
    Enter {
        register: u32,
        optional: bool,
    },
    /// Fails if an optional iteration consumed nothing (ECMA-262, RepeatMatcher step 2.b).
    Leave {
        register: u32,
    },
    /// Passes if a loop has begun at least `from` iterations and fewer than `below`, and counts one
    /// more if it `begins` another. An `Enter` that is not optional sets the count to none.
    Count {
        register: u32,
        from: u32,
        below: u32,
        begins: bool,
    },
    Jump,
    Fail,
    Match,
}

impl Op {
    /// To a reversed DFA, any backreference is any text.
    pub fn any_text(next: Pc) -> Self {
        let comparison = Comparison::Exact;
        Self::Backref { group: 0, comparison, backward: true, if_empty: next, like: None }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Inst {
    pub op: Op,
    pub next: Pc,
}

impl Inst {
    /// Every instruction that this one can lead to, the body of a lookaround included.
    pub fn successors(&self) -> impl Iterator<Item = Pc> + use<> {
        let (next, other) = match self.op {
            Op::Fail | Op::Match | Op::LookMatch { .. } => (None, None),
            Op::Split { other } | Op::Look { body: other, .. } => (Some(self.next), Some(other)),
            Op::Backref { if_empty, .. } => (Some(self.next), Some(if_empty)),
            _ => (Some(self.next), None),
        };
        next.into_iter().chain(other)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Program {
    pub insts: Vec<Inst>,
    /// Two for each group that the program records, the whole match included.
    pub group_slots: usize,
    /// Further slots, for loops that check for empty iterations and for lookarounds.
    pub registers: usize,
    /// Slot 0 is saved, and holds the start to report, which may be after that of the attempt.
    pub resets_start: bool,
    /// The pieces that every match passes through, in order, and where each begins.
    pub top_level: Vec<(NodeId, Pc)>,
}

impl Program {
    /// The body of the positive lookahead at `pc`, if it tells more of the next units than what
    /// follows it does: it begins by consuming, or it ends the pattern.
    pub fn required_lookahead(&self, pc: Pc) -> Option<Pc> {
        let Op::Look { body, negated: false, .. } = self[pc].op else { return None };
        let tells_more = match self[self.skip_saves(body)].op {
            Op::Take { backward: false, .. } | Op::Run { min: 1.., .. } => true,
            Op::Run { .. } | Op::Split { .. } => {
                self[self.skip_saves(self[pc].next)].op == Op::Match
            }
            _ => false,
        };
        tells_more.then_some(body)
    }

    /// Whether a group opens before anything is consumed or chosen.
    pub fn opens_with_group(&self) -> bool {
        let mut pc = Pc::ENTRY;
        while matches!(self[pc].op, Op::Assert(_) | Op::Clear { .. } | Op::Atomic { .. } | Op::Jump)
        {
            pc = self[pc].next;
        }
        matches!(self[pc].op, Op::Save { .. })
    }

    #[inline]
    pub fn skip_saves(&self, mut pc: Pc) -> Pc {
        while matches!(self[pc].op, Op::Save { .. } | Op::Atomic { .. } | Op::Jump) {
            pc = self[pc].next;
        }
        pc
    }
}

impl Index<Pc> for Program {
    type Output = Inst;

    #[inline(always)]
    fn index(&self, pc: Pc) -> &Inst {
        &self.insts[pc.index()]
    }
}
