//! The sieve: one pass over the text that says which members of a set may match, and of most of
//! them that they do.
//!
//! Each member is [relaxed](relax) into an automaton over signatures that accepts at least what it
//! does, and these are [merged](nfa) into one. Two lazy DFAs are built over that. The states of the
//! first are those of one *attempt*, which is all that an anchored search needs. Those of the
//! second are sets of attempts, so that what a new one costs does not grow with the number of
//! members.

mod alphabet;
mod attempt;
mod hits;
mod nfa;
mod relax;
mod scan;
mod states;
mod store;
mod transition;
mod writer;

use std::ops::Range;

use hits::Hits;
use nfa::Nfa;
use relax::{Exactness, Relaxed};
use scan::Scan;
use states::{Origin, States};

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
pub(crate) struct Sifted {
    hits: Hits,
    /// The units that it has read.
    seen: Range<usize>,
}

impl Sifted {
    #[inline(always)]
    pub fn new() -> Self {
        Self { hits: Hits::new(), seen: 0..0 }
    }
}

pub(crate) struct Sieve {
    states: States,
    exactness: Vec<Exactness>,
    /// Every member matches only at the start of the text.
    is_anchored: bool,
}

impl Sieve {
    /// A missing member matches nothing. If it is `cramped`, it runs out of room at once.
    pub fn new(
        members: &mut dyn Iterator<Item = Result<Option<Member>, OutOfMemory>>,
        cramped: bool,
    ) -> Result<Self, OutOfMemory> {
        let Relaxed { code, ends, classes, exactness, is_anchored } = relax::all(members)?;
        let states = States::new(Nfa::merge(&code, &ends, classes)?, cramped)?;
        Ok(Self { states, exactness, is_anchored })
    }

    /// Once it has a candidate at `enough_from` or later, it only finishes the attempts that are
    /// under way. Then it returns the last start that it has tried.
    #[inline(always)]
    pub fn sift<U: Unit>(
        &self,
        input: &Input<U>,
        enough_from: usize,
        meter: &Meter,
        sifted: &mut Sifted,
    ) -> Result<Option<usize>, Declined> {
        let Input { text, start, flags } = *input;
        if flags.without(FLAGS) != Flags::NONE || flags.any(Flags::MORE_BEFORE) && start == 0 {
            return Err(Declined);
        }
        let origin = match () {
            () if flags.any(Flags::WHOLE) => Origin::Whole,
            () if flags.any(Flags::CONTINUOUS) || self.is_anchored => Origin::AtStart,
            () => Origin::Anywhere,
        };
        let (states, hits) = (&self.states, &mut sifted.hits);
        let mut scan =
            Scan { states, input, hits, meter, enough_from, at: start, last_start: None };
        scan.run(origin)?;
        sifted.seen = start.saturating_sub(1)..scan.at.min(text.len());
        Ok(scan.last_start)
    }

    /// In ascending order.
    #[inline(always)]
    pub fn candidates<U: Unit>(
        &self,
        input: &Input<U>,
        sifted: &Sifted,
    ) -> impl Iterator<Item = Candidate> {
        let (seen, mut is_ascii) = (&input.text[sifted.seen.clone()], None);
        let all_bits = || seen.iter().fold(0_u32, |bits, &unit| bits | unit.into());
        sifted.hits.iter().map(move |hit| {
            let is_ascii = || *is_ascii.get_or_insert_with(|| all_bits() < 0x80);
            let is_sure = hit.is_match()
                && !input.flags.any(Flags::NOT_NULL)
                && self.exactness[hit.member()].holds(seen.len(), is_ascii);
            Candidate { index: hit.member(), is_sure }
        })
    }
}
