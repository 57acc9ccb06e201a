//! The backtracker's instructions. Each does as much as one dispatch can, and carries the table
//! that its common case needs.

use arrayvec::ArrayVec;

use super::class::Class;
use super::word_list::WordList;
use crate::charset::ByteSet;
use crate::compile::{Groups, Pc};
use crate::memory::Boxed;
use crate::syntax::{Assertion, Comparison};
use crate::vector::{Follow, Interval, NibbleSet, Stencil};

/// Slots below this can be saved by a mark.
pub(super) const MARKABLE_SLOTS: usize = 64;
/// The slot that an unused mark writes. It would be the end of group 0, which no slot keeps.
pub(super) const NO_MARK: u8 = 1;
/// The bytes that one literal instruction compares.
pub(super) const LITERAL_BYTES: usize = 16;
/// Stands for the signature at the end of the text.
pub(super) const AT_END: usize = 256;

pub(super) struct Inst {
    pub op: Op,
    pub next: Pc,
    /// Slots that are set to the position before `op` runs.
    pub marks: [u8; 2],
    /// The successor, if it is an ASCII [`Op::Unit`], whose work this one may then do.
    pub next_unit: Option<NextUnit>,
}

#[derive(Clone, Copy)]
pub(super) struct NextUnit {
    pub unit: u8,
    pub marks: [u8; 2],
}

impl Inst {
    #[inline(always)]
    pub fn new(op: Op, next: Pc) -> Self {
        Self { op, next, marks: [NO_MARK; 2], next_unit: None }
    }
}

/// How a run chooses its length.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Manner {
    /// Greedy, and it may not give characters back, or nothing could match if it did.
    Possessive,
    /// The same, but only so long as every character was in `sure`.
    MostlyPossessive,
    Greedy,
    Lazy,
}

/// A repeat of one character.
pub(super) struct Run {
    pub manner: Manner,
    pub sure: NibbleSet,
    pub class: u32,
    pub min: u32,
    pub max: u32,
    /// A unit outside ASCII and outside `sure` may still belong to the run.
    pub undecided: bool,
    /// It opens the pattern and has no upper bound. If the attempt fails, so would every start
    /// inside the run, as it could only end in the same places.
    pub leads: bool,
    /// Every unit is in `sure`, so its end needs no scan.
    pub takes_anything: bool,
    /// All that is not in `sure`, if that is an interval.
    pub stops: Option<Interval>,
    /// What must come after it, if that is known and helps it to choose.
    pub follow_set: Option<Boxed<FollowSet>>,
}

impl Run {
    pub fn is_possessive(&self) -> bool {
        matches!(self.manner, Manner::Possessive | Manner::MostlyPossessive)
    }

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

/// Consecutive characters that their signatures decide, such as `(\d{4})-(\d\d)`.
pub(super) struct FixedWidth {
    pub stencil: Stencil,
    pub saves: ArrayVec<InnerSave, 16>,
    /// The instructions that it stands for, if its signatures decide only ASCII.
    pub otherwise: Option<Pc>,
}

/// A slot below [`MARKABLE_SLOTS`], and how far into a [`FixedWidth`] it is saved.
#[derive(Clone, Copy)]
pub(super) struct InnerSave {
    pub slot: u8,
    pub offset: u8,
}

/// With a tag of its own it is moved in fewer pieces, which shows in the time to build a regex.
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
    TakeBack(One),
    /// A lookaround of one character.
    Peek {
        behind: bool,
        negated: bool,
        one: One,
    },
    FixedWidth(Boxed<FixedWidth>),
    Run(Run),
    /// Tries the successor, then `other`.
    Fork {
        other: Pc,
    },
    /// A fork that first looks at the next unit.
    Guarded {
        other: Pc,
        conflict: Conflict,
        guard: Guard,
    },
    /// Jumps into a chain of forks at the first one that the next unit can pass.
    Switch(Boxed<[Pc; AT_END + 1]>),
    /// Tries each word that comes next, and goes on at its exit.
    Words(Boxed<WordList>),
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
    /// As in the program. An unset slot is a count of none.
    Count {
        slot: u32,
        from: u32,
        below: u32,
        begins: bool,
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
    /// Keeps the depth of the stack in `slot`.
    Atomic {
        slot: u32,
    },
    /// Drops the choices above that depth. If the group `saves`, what must be undone stays.
    Cut {
        saves: bool,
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
    /// The same, and it is reported as starting at the position in slot 0.
    MatchFromSlot,
    /// Only while the code is being made: `next` is the source instruction.
    Waiting(Role),
}

impl Op {
    /// Where it may go besides its successor.
    pub fn other(&self) -> Option<Pc> {
        match *self {
            Self::Fork { other } | Self::Guarded { other, .. } => Some(other),
            Self::Literal { otherwise, .. } | Self::Look { otherwise, .. } => otherwise,
            Self::FixedWidth(ref fixed_width) => fixed_width.otherwise,
            _ => None,
        }
    }
}

/// Why a source instruction is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Shared,
    /// A copy for the start of the pattern, to which no loop comes back.
    Opening,
    /// A copy that a switch, a literal or a bypass falls back on, and which must not be one itself.
    Fallback,
}

/// Whether the other way of a guarded fork is open when the first is.
pub(super) enum Conflict {
    Never,
    Perhaps,
    If(Boxed<Guard>),
}

/// The signatures with which a way can succeed, and whether it can at the end of the text.
#[derive(Clone, Copy)]
pub(super) struct Guard {
    pub next: ByteSet,
    pub at_end: bool,
}

impl Guard {
    #[inline(always)]
    pub fn admits(&self, signature: Option<u8>) -> bool {
        signature.map_or(self.at_end, |signature| self.next.contains(signature))
    }
}

/// What is known of the place where a greedy or lazy run may end.
pub(super) struct FollowSet {
    pub follow: Follow,
    /// The same as `follow.first`, and quicker to ask about one unit.
    pub first: ByteSet,
    /// The text may end there.
    pub at_end: bool,
    /// The run's sure members that `follow` does not begin with.
    pub passable: NibbleSet,
    /// The text must end within this many units.
    pub tail: usize,
    /// A backreference comes next, and the text goes on as it does from the position in this slot.
    pub repeats: Option<u32>,
}

pub(super) struct Code {
    pub insts: Vec<Inst>,
    /// Instructions refer to these by index.
    pub classes: Vec<Class>,
}
