//! Finds the places where a match may start, by scanning for its rarest part.
//!
//! That part may lie anywhere in the top-level concatenation ("reverse inner"). Trying the starts
//! from the far end of its [`ReverseScan`] keeps leftmost order.

mod anchor;
mod choose;
mod equal_pair;
mod frequency;
mod frontier;
mod line_filter;
mod required;
mod reverse;
mod sample;
mod selection;

use anchor::{Anchor, Chosen, Planner};
pub(crate) use choose::{cost_of_runs, cost_of_stops};
pub(crate) use equal_pair::EqualPair;
pub(crate) use frequency::Frequencies;
pub(crate) use line_filter::LineFilter;
pub(crate) use required::lacks_required_literal;
pub(crate) use reverse::{ReverseScan, last_units};
pub(crate) use sample::Sample;

use crate::charset::ByteSet;
use crate::compile::{Ending, Facts, FirstSet, Pc, Program, Signatures};
use crate::memory::OutOfMemory;
use crate::vector::{Probes, Scanner, SetProbe};

/// Instructions looked at to find the units with which a match can start.
const START_EFFORT: usize = 128;
/// Without a sample, a first unit is taken to be as common as a letter.
const UNKNOWN_RATE: f32 = 0.04;

#[derive(Clone)]
pub(crate) struct Prefilter {
    pub scanner: Scanner,
    /// The fewest units from a match's start to its hit; below zero if that lies before it.
    pub lead: isize,
    /// The scanner says nothing of starts before this. There it would test units before the text,
    /// or a match could pass a `^`.
    pub first_scanned: usize,
    /// The signatures with which a match can begin.
    pub first_units: ByteSet,
    /// The fewest units between a match's start and the anchor.
    pub distance: usize,
    /// Empty if the distance is always the same.
    pub reverse: ReverseScan,
    /// The cycles that a block of text is expected to take, attempts included.
    pub cost: f32,
    /// The share of the positions that are expected to be hits.
    pub hit_rate: f32,
}

impl Prefilter {
    /// A scan for the first unit alone, which costs next to nothing to build.
    #[inline]
    pub fn for_first_unit(first: ByteSet) -> Self {
        let probe = SetProbe { offset: 0, set: first.into() };
        let scanner = Scanner::new(Probes::Sets([probe].into_iter().collect()));
        Self {
            scanner,
            lead: 0,
            first_scanned: 0,
            first_units: first,
            distance: 0,
            reverse: ReverseScan::default(),
            cost: 0.0,
            hit_rate: UNKNOWN_RATE,
        }
    }

    #[inline(always)]
    pub fn distance_varies(&self) -> bool {
        !self.reverse.is_empty()
    }

    /// The cheapest prefilter, if any beats trying every start.
    pub fn plan(
        program: &Program,
        facts: &Facts,
        signatures: &Signatures,
        frequencies: &Frequencies,
    ) -> Result<Option<Self>, OutOfMemory> {
        let first = FirstSet::at(program, signatures, Ending::Checked, Pc::ENTRY, START_EFFORT);
        let start_rate = frequencies.of(first.next);
        let planner = Planner { program, facts, signatures, frequencies, start_rate };
        let Some(Chosen { anchor, choice, reach_back }) = planner.best()? else { return Ok(None) };
        let Anchor { place, frontier, depth } = anchor;
        let scanner = Scanner::new(choice.probes);
        let back = reach_back + usize::from(choice.looks_back);
        let lead = (place.distance + scanner.shift) as isize - back as isize;
        let walked = &program.top_level[..if place.is_fixed { 0 } else { place.piece }];
        Ok(Some(Self {
            scanner,
            lead,
            first_scanned: (-lead).max(frontier.omits_text_start.into()) as usize,
            first_units: first.next,
            distance: place.distance,
            reverse: ReverseScan::over(walked, (frontier.before, depth), facts, signatures)?,
            cost: choice.cost,
            hit_rate: choice.hit_rate,
        }))
    }
}
