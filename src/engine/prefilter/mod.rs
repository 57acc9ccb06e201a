//! Finds the places where a match may start, by scanning for its rarest part.
//!
//! That part may lie anywhere on the pattern's spine. From a hit, each earlier piece is walked
//! backwards as far as its characters reach. That walk is monotonic, so no match through this hit
//! or a later one starts before it ends, and trying the starts from there keeps leftmost order.

mod choose;
mod frequency;

use choose::{ATTEMPT_COST, Chooser};
pub(crate) use frequency::{Frequencies, Sample};

use super::steps;
use crate::charset::ByteSet;
use crate::compile::{Facts, Leaf, Pc, Program, Signatures, Strands, units_at_most};
use crate::memory::{OutOfMemory, TryGrow};
use crate::syntax::{Node, NodeId};
use crate::vector::{BLOCK, Hits, NibbleSet, Probes, Reader, Scanner, SetProbe};

/// How many places on the spine are weighed, and how far along it they may lie.
const MAX_ANCHORS: usize = 8;
const MAX_PIECES: usize = 64;
/// After this many pieces of fixed length the strands of the last anchor run out.
const ANCHOR_SPACING: usize = 20;
/// A hit inside the pattern costs this much more, for the walk back and the starts to try.
const INNER_PENALTY: f32 = 2.5;

/// A piece of the pattern before the anchor.
struct Piece {
    units: NibbleSet,
    max_len: usize,
}

pub(crate) struct Prefilter {
    scanner: Scanner,
    /// One if the scanner begins at the unit before the anchor.
    looks_back: usize,
    /// The fewest units between a match's start and the anchor.
    distance: usize,
    /// Empty if the distance is always the same.
    pieces: Vec<Piece>,
}

impl Prefilter {
    /// A scan for the first unit alone, which costs next to nothing to build.
    pub fn for_first_unit(first: ByteSet) -> Self {
        let scanner = Scanner::new(Probes::Sets(vec![SetProbe { offset: 0, set: first.into() }]));
        Self { scanner, looks_back: 0, distance: 0, pieces: Vec::new() }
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
                    narrowing_cost: 1.2 * (signatures.unit_size / 2 * 2) as f32,
                    attempt_cost: if fixed { ATTEMPT_COST } else { ATTEMPT_COST * INNER_PENALTY },
                };
                if let Some(choice) = chooser.best().filter(|choice| choice.cost < best_cost) {
                    best_cost = choice.cost;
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
        let (scanner, looks_back) = (Scanner::new(choice.probes), usize::from(choice.looks_back));
        Ok(Some(Self { scanner, looks_back, distance, pieces }))
    }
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

/// The starts of one search that a prefilter leaves to be tried.
pub(crate) struct Candidates {
    hits: Hits,
    /// Every start below this is to be tried, on account of the last hit.
    open_below: usize,
}

impl Candidates {
    pub const NEW: Self = Self { hits: Hits::NONE, open_below: 0 };

    /// The first candidate from `from`, which must not go down between calls.
    #[inline(always)]
    pub fn next(
        &mut self,
        prefilter: &Prefilter,
        reader: &impl Reader,
        mut from: usize,
    ) -> Option<usize> {
        loop {
            if from < self.open_below {
                return Some(from);
            }
            // There is no unit before the text for the scanner to test.
            let Some(scan_from) = (from + prefilter.distance).checked_sub(prefilter.looks_back)
            else {
                return Some(from);
            };
            let anchor =
                self.next_hit(&prefilter.scanner, reader, scan_from)? + prefilter.looks_back;
            if prefilter.pieces.is_empty() {
                return Some(anchor - prefilter.distance);
            }
            self.open_below = anchor - prefilter.distance + 1;
            let mut earliest = anchor;
            for piece in &prefilter.pieces {
                let floor = earliest.saturating_sub(piece.max_len).max(from);
                earliest = reader.run_start(&piece.units, floor, earliest);
            }
            steps::count(1 + (anchor - earliest) / BLOCK);
            from = earliest;
        }
    }

    #[inline(always)]
    fn next_hit(&mut self, scanner: &Scanner, reader: &impl Reader, from: usize) -> Option<usize> {
        let passed = from.saturating_sub(self.hits.base).min(BLOCK);
        self.hits.mask &= (!0u64 << passed) as u32;
        if self.hits.mask == 0 {
            self.hits = reader.scan(scanner, from);
            if self.hits.mask == 0 {
                return None;
            }
        }
        Some(self.hits.base + self.hits.mask.trailing_zeros() as usize)
    }
}
