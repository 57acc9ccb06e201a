//! How much text before its start a search may read.

use super::facts::Summary;
use super::program::Leaf;
use super::signatures::Signatures;
use crate::charset::ByteSet;
use crate::memory::{OutOfMemory, try_filled};
use crate::syntax::{Node, NodeId, Tree};
use crate::text::{self, Unit};

pub(crate) struct LeftContext {
    /// Lookbehinds read no more units than this, and none with another signature but the last.
    len: usize,
    signatures: ByteSet,
    utf: bool,
}

impl LeftContext {
    pub fn of<U: Unit>(tree: &Tree, summary: &Summary) -> Result<Self, OutOfMemory> {
        let signatures =
            if summary.has_lookbehind { read_by_lookbehinds::<U>(tree)? } else { ByteSet::EMPTY };
        Ok(Self { len: summary.behind_len, signatures, utf: tree.utf })
    }

    /// The first unit that any search from `start` on may need.
    pub fn start<U: Unit>(&self, text: &[U], start: usize) -> usize {
        let is_read = |&&unit: &&U| self.signatures.contains(text::signature(unit.into()));
        let read = text[..start].iter().rev().take(self.len).take_while(is_read).count();
        // An assertion looks at one more character, which may have been cut in the middle.
        (start - read).saturating_sub(2 * text::longest_char::<U>(self.utf))
    }
}

fn read_by_lookbehinds<U: Unit>(tree: &Tree) -> Result<ByteSet, OutOfMemory> {
    let (nodes, signatures) = (&tree.nodes, Signatures::new::<U>(tree)?);
    // What each node may read, children first.
    let mut reads = try_filled(nodes.all().len(), ByteSet::EMPTY)?;
    let mut behind = ByteSet::EMPTY;
    for (index, &node) in nodes.all().iter().enumerate() {
        let of = |id: NodeId| reads[id.0 as usize];
        reads[index] = match node {
            Node::Concat(items) | Node::Alternate(items) => {
                nodes.children(items).iter().fold(ByteSet::EMPTY, |all, &item| all | of(item))
            }
            Node::Repeat { body, .. } | Node::Group { body, .. } | Node::Atomic { body } => {
                of(body)
            }
            Node::Look { body, behind: true, .. } => {
                behind |= of(body);
                ByteSet::EMPTY
            }
            Node::Backref { .. } => ByteSet::FULL,
            _ => Leaf::of(node).map_or(ByteSet::EMPTY, |leaf| signatures.anywhere(leaf)),
        };
    }
    Ok(behind)
}
