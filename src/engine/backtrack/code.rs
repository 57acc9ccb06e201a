//! The backtracker's instructions. Each does as much as one dispatch can, and carries the table
//! that its common case needs.

use super::class::Class;
use crate::charset::ByteSet;
use crate::compile::{Groups, Pc};
use crate::syntax::{Assertion, Comparison};
use crate::vector::{Follow, Interval, NibbleSet};

/// Slots below this can be saved by a mark.
pub(super) const MARKABLE_SLOTS: usize = 64;
/// The slot that an unused mark writes. The end of the match overwrites it.
pub(super) const NO_MARK: u8 = 1;
/// The bytes that one literal instruction compares.
pub(super) const LITERAL_BYTES: usize = 16;
/// Stands for the signature at the end of the text.
pub(super) const AT_END: usize = 256;

#[derive(Clone, Copy)]
pub(super) struct Inst {
    pub op: Op,
    pub next: Pc,
    /// Slots that are set to the position before `op` runs.
    pub marks: [u8; 2],
}

/// A repeat of one character.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub sure: NibbleSet,
    pub class: u32,
    pub min: u32,
    pub max: u32,
    /// A unit outside ASCII and outside `sure` may still belong to the run.
    pub undecided: bool,
    /// It opens the pattern and has no upper bound. If the attempt fails, so would every start
    /// inside the run, as it could only end in the same places.
    pub leads: bool,
    /// The same as `sure`, if that is one.
    pub interval: Option<Interval>,
}

impl Run {
    /// `max`, with no bound widened to no bound: counts are far below the sign bit.
    #[inline(always)]
    pub fn most(&self) -> usize {
        self.max as i32 as usize
    }
}

/// One character.
#[derive(Clone, Copy)]
pub(super) struct One {
    pub sure: ByteSet,
    pub class: u32,
    /// A unit outside ASCII must be decoded and put to the class.
    pub undecided: bool,
}

#[derive(Clone, Copy)]
#[repr(u8)]
pub(super) enum Op {
    Unit(u32),
    /// `len` units, compared as `text | fold == words`. Unused bytes are all ones in both.
    /// If they differ outside ASCII, `otherwise` puts the first of them to the traits.
    Literal {
        len: u8,
        words: [u64; 2],
        fold: [u64; 2],
        otherwise: Option<Pc>,
    },
    /// One of a few wide units, such as the cases of a letter. Spare places repeat a member.
    AnyOf([u32; 4]),
    Take(One),
    /// A possessive `?` that `sure` decides.
    Optional(One),
    TakeBack(One),
    /// A lookaround of one character.
    Peek {
        behind: bool,
        negated: bool,
        one: One,
    },
    /// The run comes first in this and the next four, so that reading it needs no branch.
    ///
    /// A run whose `min` and `max` are equal, at most a block, and decided by `sure`.
    Fixed(Run),
    /// A greedy run, after which nothing could match if it gave characters back.
    Possessive(Run),
    /// The same, but only so long as every character was in `sure`. Here and in the next two,
    /// `follow` indexes what must come after the run, and `pc` is the instruction's own.
    MostlyPossessive {
        run: Run,
        follow: u32,
        pc: Pc,
    },
    Greedy {
        run: Run,
        follow: u32,
        pc: Pc,
    },
    Lazy {
        run: Run,
        follow: u32,
        pc: Pc,
    },
    /// Tries the successor, then `other`.
    Fork {
        other: Pc,
    },
    /// A fork that first looks at the next unit. `rival` indexes the guard of `other`, if both
    /// ways can be open at once.
    Guarded {
        other: Pc,
        rival: Option<u16>,
        guard: Guard,
    },
    /// Jumps into a chain of forks at the first one that the next unit can pass.
    Switch {
        table: u32,
    },
    Save {
        slot: u32,
    },
    SaveWithUndo {
        slot: u32,
    },
    Clear(Groups),
    ClearWithUndo(Groups),
    Unset {
        slot: u32,
    },
    /// Fails if the position is the one in `slot`.
    Progress {
        slot: u32,
    },
    /// Fails inside a character. It opens patterns whose characters may take several units.
    CharStart,
    TextStart,
    TextEnd,
    /// `checked` if the search's flags may deny a boundary at an end of the text.
    Boundary {
        negated: bool,
        checked: bool,
        words: u8,
        one: One,
    },
    Assert(Assertion),
    /// Keeps the position in `slot` and the depth of the stack in the one after it. Its body
    /// is the successor. A negative one goes to `otherwise` if the body fails.
    Look {
        slot: u32,
        otherwise: Option<Pc>,
    },
    LookMatch {
        negated: bool,
        keeps_groups: bool,
        slot: u32,
    },
    Backref {
        backward: bool,
        comparison: Comparison,
        group: u32,
    },
    Fail,
    Match,
    MatchAtEnd,
    /// A match that the search's flags must accept.
    MatchChecked,
    /// Only while the code is being made: `next` is the source instruction.
    Waiting(Role),
}

/// Why a source instruction is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Shared,
    /// A copy for the start of the pattern, to which no loop comes back.
    Opening,
    /// A copy that a switch or a literal falls back on, and which must not be one itself.
    Fallback,
}

/// The signatures, and [`AT_END`], with which a way can succeed.
#[derive(Clone, Copy)]
pub(super) struct Guard(pub [u64; 5]);

impl Guard {
    #[inline(always)]
    pub fn admits(&self, signature: usize) -> bool {
        self.0[signature / 64] >> (signature % 64) & 1 != 0
    }
}

/// What is known of the place where a greedy or lazy run may end.
pub(super) struct Sequel {
    pub follow: Follow,
    /// The text may end there.
    pub at_end: bool,
    /// The run's sure members that `follow` does not begin with.
    pub passable: NibbleSet,
    /// A backreference comes next, and the text goes on as it does from the position in this slot.
    pub repeats: Option<u32>,
}

pub(super) struct SwitchTable {
    /// For each signature, an index into `targets`.
    pub ways: [u8; AT_END + 1],
    pub targets: Vec<Pc>,
}

/// What instructions refer to by index.
#[derive(Default)]
pub(super) struct Tables {
    pub classes: Vec<Class>,
    pub follows: Vec<Sequel>,
    pub guards: Vec<Guard>,
    pub switches: Vec<SwitchTable>,
}

pub(super) struct Code {
    pub insts: Vec<Inst>,
    pub tables: Tables,
}
