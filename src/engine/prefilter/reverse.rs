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

/// A walk may take a scan for each piece.
pub(super) const MAX_PIECES: usize = 128;

#[derive(Clone)]
struct Piece {
    /// The units of the pieces after it that always have the same length, and need no scan.
    skipped: usize,
    units: NibbleSet,
    max_len: usize,
}

/// The pieces, last first.
#[derive(Clone, Default)]
pub(crate) struct ReverseScan(Vec<Piece>);

impl ReverseScan {
    /// Over `top_level`, and after it up to so many of some `units`.
    pub(super) fn over(
        top_level: &[(NodeId, Pc)],
        (units, max_len): (ByteSet, usize),
        facts: &Facts,
        signatures: &Signatures,
    ) -> Result<Self, OutOfMemory> {
        let (mut pieces, mut skipped) = (Vec::new(), 0);
        if max_len > 0 {
            pieces.try_push(Piece { skipped, units: units.into(), max_len })?;
        }
        for &(node, _) in top_level.iter().rev() {
            if let Some(width) = fixed_width(node, facts, signatures)? {
                skipped += width;
                continue;
            }
            let max_len = units_at_most(facts.node(node).max_len, signatures.has_sequences());
            let (skipped, units) = (std::mem::take(&mut skipped), units_of(signatures, node)?);
            pieces.try_push(Piece { skipped, units: units.into(), max_len })?;
        }
        if skipped > 0 {
            pieces.try_push(Piece { skipped, units: NibbleSet::default(), max_len: 0 })?;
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
        let (mut pieces, mut last) = (&program.top_level[..], (ByteSet::EMPTY, 0));
        // Branches that begin with `^` are tried apart.
        if let &[(node, _)] = pieces
            && let Node::Alternate(branches) = signatures.tree.nodes.get(node)
        {
            let branches = signatures.tree.nodes.children(branches).iter();
            for &branch in branches.filter(|&&branch| !facts.node(branch).anchored) {
                last.0 |= units_of(signatures, branch)?;
            }
            (pieces, last.1) = (&[], usize::MAX);
        }
        for &(node, _) in pieces {
            if facts.node(node).max_len > 1 && goes_far(units_of(signatures, node)?) {
                return Ok(None);
            }
        }
        if goes_far(last.0) {
            return Ok(None);
        }
        Self::over(pieces, last, facts, signatures).map(Some)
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
            earliest = earliest.saturating_sub(piece.skipped).max(from);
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
    last_units_of(&program.top_level, facts, signatures)
}

pub(super) fn last_units_of(
    top_level: &[(NodeId, Pc)],
    facts: &Facts,
    signatures: &Signatures,
) -> Result<ByteSet, OutOfMemory> {
    let mut units = ByteSet::EMPTY;
    for &(node, _) in top_level.iter().rev() {
        units |= units_of(signatures, node)?;
        if facts.node(node).min_len > 0 {
            return Ok(units);
        }
    }
    Ok(ByteSet::FULL)
}

/// The units in every match of `node`, if all have as many.
pub(super) fn fixed_width(
    node: NodeId,
    facts: &Facts,
    signatures: &Signatures,
) -> Result<Option<usize>, OutOfMemory> {
    let Some(len) = facts.node(node).fixed_len() else { return Ok(None) };
    let varies =
        signatures.has_sequences() && units_of(signatures, node)?.intersects(&!ByteSet::ASCII);
    Ok((!varies).then_some(len as usize))
}

/// The signatures of all the units that `node` can consume.
pub(super) fn units_of(signatures: &Signatures, node: NodeId) -> Result<ByteSet, OutOfMemory> {
    let nodes = &signatures.tree.nodes;
    if let Some(leaf) = Leaf::of(nodes.get(node)) {
        return Ok(signatures.anywhere(leaf));
    }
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
