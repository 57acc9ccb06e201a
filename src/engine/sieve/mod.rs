//! The sieve: one pass over the text that says which members of a set may match, and of most of
//! them that they do.
//!
//! Each member is [relaxed](relax) into an automaton over signatures that accepts at least what it
//! does, and these are [merged](nfa) into one. Two lazy DFAs are built over that. The states of the
//! first are those of one *attempt*, which is all that an anchored search needs. Those of the second
//! are sets of attempts, so that what a new one costs does not grow with the number of members.

mod alphabet;
mod attempt;
mod nfa;
mod relax;
mod scan;
mod sorted_set;
mod states;
mod store;

use nfa::Nfa;
use relax::Exactness;
use scan::Scan;
use sorted_set::SortedSet;
use states::{Mark, Origin, States};

pub(crate) use relax::Member;
pub(crate) use store::Declined;

use super::input::{Flags, Input};
use crate::limits::Meter;
use crate::memory::OutOfMemory;
use crate::text::Unit;

/// The flags that the sieve understands. A partial match needs a view of every lookahead.
const FLAGS: Flags = Flags(
    Flags::NOT_BOL.0
        | Flags::NOT_EOL.0
        | Flags::NOT_BOW.0
        | Flags::NOT_EOW.0
        | Flags::NOT_NULL.0
        | Flags::CONTINUOUS.0
        | Flags::WHOLE.0
        | Flags::MORE_AFTER.0
        | Flags::MORE_BEFORE.0,
);

/// A member that the sieve has not ruled out.
#[derive(Clone, Copy)]
pub(crate) struct Candidate {
    pub index: usize,
    /// It is known to match.
    pub is_sure: bool,
}

/// What a pass has found.
#[derive(Default)]
pub(crate) struct Sifted {
    marks: SortedSet,
    /// The pass has not looked for matches that start after this.
    pub last_start: usize,
    /// How many units it has read, if the flags let it be sure of anything.
    len: Option<usize>,
    is_ascii: bool,
}

pub(crate) struct Sieve {
    states: States,
    exactness: Vec<Exactness>,
    /// Some member is exact only where the text is ASCII.
    asks_for_ascii: bool,
    /// Every member matches only at the start of the text.
    is_anchored: bool,
}

impl Sieve {
    /// A missing member matches nothing. If it is `cramped`, it runs out of room at once.
    pub fn new(
        members: &mut dyn Iterator<Item = Result<Option<Member>, OutOfMemory>>,
        cramped: bool,
    ) -> Result<Self, OutOfMemory> {
        let relaxed = relax::all(members)?;
        let states =
            States::new(Nfa::merge(&relaxed.code, &relaxed.ends)?, relaxed.classes, cramped)?;
        let asks_for_ascii = relaxed.exactness.iter().any(|exactness| exactness.only_on_ascii);
        Ok(Self {
            states,
            exactness: relaxed.exactness,
            asks_for_ascii,
            is_anchored: relaxed.is_anchored,
        })
    }

    /// Once it has a candidate at `enough_from` or later, it only finishes the attempts under way.
    #[inline]
    pub fn sift<U: Unit>(
        &self,
        input: &Input<U>,
        enough_from: usize,
        meter: &Meter,
        sifted: &mut Sifted,
    ) -> Result<(), Declined> {
        let Input { text, start, flags } = *input;
        if flags.without(FLAGS) != Flags::NONE || flags.any(Flags::MORE_BEFORE) && start == 0 {
            return Err(Declined);
        }
        let origin = match () {
            () if flags.any(Flags::WHOLE) => Origin::Whole,
            () if flags.any(Flags::CONTINUOUS) || self.is_anchored => Origin::AtStart,
            () => Origin::Anywhere,
        };
        let mut scan = Scan::new(&self.states, input, enough_from, meter);
        scan.run(origin)?;
        sifted.last_start = scan.last_start;
        if scan.reports.is_empty() {
            return Ok(());
        }
        self.states.read_reports(&mut scan.reports, &mut sifted.marks, meter)?;
        let seen = &text[start.saturating_sub(1)..scan.at.min(text.len())];
        sifted.len = (!flags.any(Flags::NOT_NULL)).then_some(seen.len());
        sifted.is_ascii =
            self.asks_for_ascii && seen.iter().fold(0, |bits, &unit| bits | unit.into()) < 0x80;
        Ok(())
    }

    /// In ascending order.
    #[inline]
    pub fn candidates(&self, sifted: &Sifted) -> impl Iterator<Item = Candidate> {
        let same_member = |&one: &u32, &other: &u32| Mark(one).member() == Mark(other).member();
        sifted.marks.items().chunk_by(same_member).map(move |marks| {
            let (mark, &Sifted { len, is_ascii, .. }) = (Mark(marks[0]), sifted);
            let is_exact = |len| self.exactness[mark.member()].holds(len, is_ascii);
            Candidate {
                index: mark.member(),
                is_sure: mark.is_match() && len.is_some_and(is_exact),
            }
        })
    }
}
