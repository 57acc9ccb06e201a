//! Finds the places where a match may start, by scanning for its rarest part.
//!
//! That part may lie anywhere in the top-level concatenation ("reverse inner"). Trying the starts
//! from the far end of its [`ReverseScan`] keeps leftmost order.

mod choose;
mod equal_pair;
mod frequency;
mod reverse;
mod sample;

use choose::{ATTEMPT_COST, Chooser};
pub(crate) use choose::{cost_of_runs, cost_of_stops};
pub(crate) use equal_pair::EqualPair;
pub(crate) use frequency::Frequencies;
use reverse::MAX_PIECES;
pub(crate) use reverse::{ReverseScan, last_units};
pub(crate) use sample::Sample;

use crate::charset::ByteSet;
use crate::compile::{Facts, Op, Pc, Prefixes, Program, Signatures};
use crate::memory::OutOfMemory;
use crate::vector::{BLOCK, Probes, Scanner, SetProbe};

/// How many places in the top-level concatenation are weighed.
const MAX_ANCHORS: usize = 8;
/// After this many pieces of fixed length the prefixes of the last anchor run out.
const ANCHOR_SPACING: usize = 20;
/// A hit inside the pattern costs this much more, for the walk back and the starts to try.
const INNER_PENALTY: f32 = 2.5;
/// And it must save this many cycles a block: a common word looks as rare as its letters, and a
/// false hit there costs more than the probes do.
const INNER_MARGIN: f32 = 4.0;

/// Without a sample, a first unit is taken to be as common as a letter.
const UNKNOWN_RATE: f32 = 0.04;

#[derive(Clone)]
pub(crate) struct Prefilter {
    pub scanner: Scanner,
    /// The fewest units from a match's start to its hit; below zero if that lies before it.
    pub lead: isize,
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
        let (mut best, mut best_cost) = (None, 0.9 * BLOCK as f32 * ATTEMPT_COST);
        let (mut distance, mut fixed) = (0usize, true);
        let (mut anchors, mut since_anchor) = (0, ANCHOR_SPACING);
        for (index, &(node, pc)) in program.top_level.iter().enumerate().take(MAX_PIECES) {
            let is_due = since_anchor >= ANCHOR_SPACING;
            let onward = is_due.then_some(if index == 0 { Pc::ENTRY } else { pc });
            // What a lookaround demands must be in the text, although the match may not take it.
            let demand = match program[pc].op {
                Op::Look { body, negated: false, .. } => Some(body),
                _ => None,
            };
            since_anchor = if is_due { 0 } else { since_anchor };
            for pc in onward.into_iter().chain(demand).take(MAX_ANCHORS - anchors) {
                anchors += 1;
                let (prefixes, reach_back) = &prefixes_at(program, signatures, pc, fixed)?;
                let chooser = Chooser {
                    prefixes,
                    frequencies,
                    unit_size: signatures.unit_size,
                    attempt_cost: if fixed { ATTEMPT_COST } else { ATTEMPT_COST * INNER_PENALTY },
                };
                let margin = if fixed { 0.0 } else { INNER_MARGIN };
                if let Some(choice) =
                    chooser.best().filter(|choice| choice.cost + margin < best_cost)
                {
                    best_cost = choice.cost + margin;
                    let back = reach_back + usize::from(choice.looks_back);
                    best = Some((choice, distance, back, if fixed { 0 } else { index }));
                }
            }
            let piece = facts.node(node);
            let even = piece.min_len == piece.max_len;
            fixed &= even && (piece.max_len == 0 || !signatures.has_sequences());
            distance = distance.saturating_add(piece.min_len as usize);
            since_anchor += if even { piece.min_len as usize } else { ANCHOR_SPACING };
        }
        let Some((choice, distance, back, walked)) = best else { return Ok(None) };
        let reverse = ReverseScan::over(&program.top_level[..walked], facts, signatures)?;
        let scanner = Scanner::new(choice.probes);
        let lead = (distance + scanner.shift) as isize - back as isize;
        Ok(Some(Self {
            scanner,
            lead,
            distance,
            reverse,
            cost: best_cost,
            hit_rate: choice.hit_rate,
        }))
    }
}

/// The prefixes at `pc`, and how many units before its position they begin. Those of a lookbehind
/// serve only at a `fixed` distance from the start, since no walk back could begin at their hits.
fn prefixes_at(
    program: &Program,
    signatures: &Signatures,
    pc: Pc,
    fixed: bool,
) -> Result<(Prefixes, usize), OutOfMemory> {
    if fixed && matches!(program[program.skip_saves(pc)].op, Op::Take { backward: true, .. }) {
        let prefixes = Prefixes::behind(program, signatures, pc)?;
        let depth = prefixes.depth;
        return Ok((prefixes, depth));
    }
    Ok((Prefixes::from(program, signatures, pc, BLOCK - 1)?, 0))
}
