//! Finds the places where a match may start, by scanning for its rarest part.
//!
//! That part may lie anywhere on the pattern's spine. From a hit, each earlier piece is walked
//! backwards as far as its characters reach. That walk is monotonic, so no match through this hit
//! or a later one starts before it ends, and trying the starts from there keeps leftmost order.

mod choose;
mod frequency;
mod sample;

use choose::{ATTEMPT_COST, Chooser};
pub(crate) use choose::{cost_of_runs, cost_of_stops};
pub(crate) use frequency::Frequencies;
pub(crate) use sample::Sample;

use crate::charset::ByteSet;
use crate::compile::{Facts, Leaf, Pc, Program, Signatures, Strands, units_at_most};
use crate::memory::{OutOfMemory, TryGrow};
use crate::syntax::{Node, NodeId};
use crate::vector::{BLOCK, NibbleSet, Probes, Reader, Scanner, SetProbe};

/// How many places on the spine are weighed, and how far along it they may lie.
const MAX_ANCHORS: usize = 8;
const MAX_PIECES: usize = 64;
/// After this many pieces of fixed length the strands of the last anchor run out.
const ANCHOR_SPACING: usize = 20;
/// A hit inside the pattern costs this much more, for the walk back and the starts to try.
const INNER_PENALTY: f32 = 2.5;
/// And it must save this many cycles a block: a common word looks as rare as its letters, and a
/// false hit there costs more than the probes do.
const INNER_MARGIN: f32 = 4.0;

/// Without a sample, a first unit is taken to be as common as a letter.
const UNKNOWN_RATE: f32 = 0.04;

/// A piece of the pattern before the anchor.
struct Piece {
    units: NibbleSet,
    max_len: usize,
}

pub(crate) struct Prefilter {
    pub scanner: Scanner,
    /// The fewest units from a match's start to its hit: -1 if that is the unit before it.
    pub lead: isize,
    /// The fewest units between a match's start and the anchor.
    pub distance: usize,
    /// Empty if the distance is always the same.
    pieces: Vec<Piece>,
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
            pieces: Vec::new(),
            cost: 0.0,
            hit_rate: UNKNOWN_RATE,
        }
    }

    #[inline(always)]
    pub fn distance_varies(&self) -> bool {
        !self.pieces.is_empty()
    }

    /// No match from `from` on that passes `anchor`, or a later one, starts before this.
    #[inline(always)]
    pub fn earliest_start(&self, reader: &impl Reader, from: usize, anchor: usize) -> usize {
        let mut earliest = anchor;
        for piece in &self.pieces {
            let floor = earliest.saturating_sub(piece.max_len).max(from);
            earliest = reader.run_start(&piece.units, floor, earliest);
        }
        earliest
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
        for (index, &(node, pc)) in program.spine.iter().enumerate().take(MAX_PIECES) {
            if since_anchor >= ANCHOR_SPACING && anchors < MAX_ANCHORS {
                (anchors, since_anchor) = (anchors + 1, 0);
                let pc = if index == 0 { Pc::ENTRY } else { pc };
                let chooser = Chooser {
                    strands: &Strands::from(program, signatures, pc, BLOCK - 1)?,
                    frequencies,
                    unit_size: signatures.unit_size,
                    attempt_cost: if fixed { ATTEMPT_COST } else { ATTEMPT_COST * INNER_PENALTY },
                };
                let margin = if fixed { 0.0 } else { INNER_MARGIN };
                if let Some(choice) =
                    chooser.best().filter(|choice| choice.cost + margin < best_cost)
                {
                    best_cost = choice.cost + margin;
                    best = Some((choice, distance, if fixed { 0 } else { index }));
                }
            }
            let piece = facts.node(node);
            let even = piece.min_len == piece.max_len;
            fixed &= even && (piece.max_len == 0 || !signatures.has_sequences());
            distance = distance.saturating_add(piece.min_len as usize);
            since_anchor += if even { piece.min_len as usize } else { ANCHOR_SPACING };
        }
        let Some((choice, distance, walked)) = best else { return Ok(None) };
        let mut pieces = Vec::new();
        for &(node, _) in program.spine[..walked].iter().rev() {
            let max_len = units_at_most(facts.node(node).max_len, signatures.has_sequences());
            if max_len > 0 {
                pieces.try_push(Piece { units: units_of(signatures, node)?.into(), max_len })?;
            }
        }
        let scanner = Scanner::new(choice.probes);
        let lead = (distance + scanner.shift) as isize - isize::from(choice.looks_back);
        Ok(Some(Self {
            scanner,
            lead,
            distance,
            pieces,
            cost: best_cost,
            hit_rate: choice.hit_rate,
        }))
    }
}

/// The signatures with which a match can end; all of them if it can be empty.
pub(crate) fn last_units(
    program: &Program,
    facts: &Facts,
    signatures: &Signatures,
) -> Result<ByteSet, OutOfMemory> {
    let mut units = ByteSet::EMPTY;
    for &(node, _) in program.spine.iter().rev() {
        units |= units_of(signatures, node)?;
        if facts.node(node).min_len > 0 {
            return Ok(units);
        }
    }
    Ok(ByteSet::FULL)
}

/// The signatures of all the units that `node` can consume.
fn units_of(signatures: &Signatures, node: NodeId) -> Result<ByteSet, OutOfMemory> {
    let nodes = &signatures.tree.nodes;
    let (mut units, mut open) = (ByteSet::EMPTY, vec![node]);
    while let Some(node) = open.pop() {
        match nodes.get(node) {
            Node::Char(ch) => units |= signatures.anywhere(Leaf::Char(ch)),
            Node::Set(set) => units |= signatures.anywhere(Leaf::Set(set)),
            Node::Concat(items) | Node::Alternate(items) => {
                open.try_extend(nodes.children(items))?
            }
            Node::Repeat { body, .. } | Node::Group { body, .. } => open.try_push(body)?,
            Node::Backref { .. } => return Ok(ByteSet::FULL),
            Node::Empty | Node::Assert(_) | Node::Look { .. } => {}
        }
    }
    Ok(units)
}
