//! The way back from an inner literal, or from the end of the text, to the start of a match.
//!
//! From a place in the top-level concatenation each earlier piece is walked backwards as far as its
//! characters reach. The walk is monotonic, so no match through this place or a later one starts
//! before the walk ends.

use crate::charset::ByteSet;
use crate::compile::{Facts, Leaf, Pc, Program, Signatures, units_at_most};
use crate::memory::{OutOfMemory, TryGrow};
use crate::syntax::{Node, NodeId};
use crate::vector::{NibbleSet, Reader};

/// A walk takes a scan for each piece.
pub(super) const MAX_PIECES: usize = 64;

#[derive(Clone)]
struct Piece {
    units: NibbleSet,
    max_len: usize,
}

/// The pieces, last first.
#[derive(Clone, Default)]
pub(crate) struct ReverseScan(Vec<Piece>);

impl ReverseScan {
    pub(super) fn over(
        top_level: &[(NodeId, Pc)],
        facts: &Facts,
        signatures: &Signatures,
    ) -> Result<Self, OutOfMemory> {
        let mut pieces = Vec::new();
        for &(node, _) in top_level.iter().rev() {
            let max_len = units_at_most(facts.node(node).max_len, signatures.has_sequences());
            if max_len > 0 {
                pieces.try_push(Piece { units: units_of(signatures, node)?.into(), max_len })?;
            }
        }
        Ok(Self(pieces))
    }

    /// The whole pattern, unless it has too many pieces or one that `goes_far` over its units.
    pub fn to_end(
        program: &Program,
        facts: &Facts,
        signatures: &Signatures,
        goes_far: impl Fn(ByteSet) -> bool,
    ) -> Result<Option<Self>, OutOfMemory> {
        if program.top_level.len() > MAX_PIECES {
            return Ok(None);
        }
        for &(node, _) in &program.top_level {
            if facts.node(node).max_len > 1 && goes_far(units_of(signatures, node)?) {
                return Ok(None);
            }
        }
        Self::over(&program.top_level, facts, signatures).map(Some)
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// No match from `from` on that gets to the end of the pieces at `place`, or later, starts
    /// before this.
    #[inline(always)]
    pub fn earliest_start(&self, reader: &impl Reader, from: usize, place: usize) -> usize {
        let mut earliest = place;
        for piece in &self.0 {
            let floor = earliest.saturating_sub(piece.max_len).max(from);
            earliest = reader.run_start(&piece.units, floor, earliest);
        }
        earliest
    }
}

/// The signatures with which a match can end; all of them if it can be empty.
pub(crate) fn last_units(
    program: &Program,
    facts: &Facts,
    signatures: &Signatures,
) -> Result<ByteSet, OutOfMemory> {
    let mut units = ByteSet::EMPTY;
    for &(node, _) in program.top_level.iter().rev() {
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
            Node::Repeat { body, .. } | Node::Group { body, .. } | Node::Atomic { body } => {
                open.try_push(body)?
            }
            Node::Backref { .. } => return Ok(ByteSet::FULL),
            Node::Empty | Node::Assert(_) | Node::Look { .. } | Node::ResetStart => {}
        }
    }
    Ok(units)
}
