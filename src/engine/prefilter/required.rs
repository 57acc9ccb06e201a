//! Refuses a short text that lacks the literals which a pattern needs. It reads the tree, so a
//! regex that has only met such texts has not had to be compiled at all.

use crate::charset::ByteSet;
use crate::compile::Leaf;
use crate::engine::Input;
use crate::syntax::{Assertion, Node, NodeId, Tree};
use crate::text::{self, Unit};

/// Beyond these, compiling takes less time than looking.
const MAX_TEXT_LEN: usize = 512;
const MAX_NODES_VISITED: usize = 256;
/// The walk recurses, though no deeper than this.
const MAX_DEPTH: usize = 8;
/// How many characters of a literal are compared.
const MAX_COMPARED: usize = 16;

pub(crate) fn lacks_required_literal<U: Unit>(tree: &Tree, input: &Input<U>) -> bool {
    let text = input.text;
    if size_of::<U>() > 1 || text.len() > MAX_TEXT_LEN {
        return false;
    }
    let mut walk = Walk { tree, text: text::as_bytes(text), visits_left: MAX_NODES_VISITED };
    let at = input.is_anchored().then_some(input.start);
    (!tree.utf || walk.text.is_ascii()) && !walk.may_match(tree.nodes.root, at, MAX_DEPTH)
}

struct Walk<'a> {
    tree: &'a Tree,
    /// Each byte is a character.
    text: &'a [u8],
    visits_left: usize,
}

impl Walk<'_> {
    /// `at` is where the node must match, if that is known.
    fn may_match(&mut self, id: NodeId, at: Option<usize>, depth: usize) -> bool {
        if depth == 0 || self.visits_left == 0 {
            return true;
        }
        self.visits_left -= 1;
        let nodes = &self.tree.nodes;
        match nodes.get(id) {
            Node::Char(_) | Node::Set(_) => self.has_literal(&[id], at),
            Node::Concat(items) => self.may_match_all(nodes.children(items), at, depth - 1),
            Node::Alternate(branches) => {
                nodes.children(branches).iter().any(|&branch| self.may_match(branch, at, depth - 1))
            }
            Node::Group { body, .. }
            | Node::Atomic { body }
            | Node::Repeat { body, min: 1.., .. }
            | Node::Look { body, behind: false, negated: false } => {
                self.may_match(body, at, depth - 1)
            }
            _ => true,
        }
    }

    fn may_match_all(&mut self, mut items: &[NodeId], mut at: Option<usize>, depth: usize) -> bool {
        let nodes = &self.tree.nodes;
        while let Some(&first) = items.first().filter(|_| self.visits_left > 0) {
            let len = items.iter().take_while(|&&item| Leaf::of(nodes.get(item)).is_some()).count();
            let (passes, next) = match nodes.get(first) {
                _ if len > 0 => (self.has_literal(&items[..len], at), at.map(|at| at + len)),
                Node::Assert(Assertion::TextStart) => (true, Some(0)),
                Node::Assert(_) => (true, at),
                _ => (self.may_match(first, at, depth), None),
            };
            if !passes {
                return false;
            }
            self.visits_left = self.visits_left.saturating_sub(1);
            (items, at) = (&items[len.max(1)..], next);
        }
        true
    }

    fn has_literal(&self, leaves: &[NodeId], at: Option<usize>) -> bool {
        let leaves = &leaves[..leaves.len().min(MAX_COMPARED)];
        let fits = |at: usize| {
            let admits = |(&leaf, &byte)| self.admits(leaf, byte);
            self.text
                .get(at..at + leaves.len())
                .is_some_and(|found| leaves.iter().zip(found).all(admits))
        };
        if let Some(at) = at {
            return fits(at);
        }
        let set = match self.tree.nodes.get(leaves[0]) {
            Node::Char(ch) => return memchr::memchr_iter(ch as u8, self.text).any(fits),
            Node::Set(set) => self.tree.set(set).low,
            _ => ByteSet::FULL,
        };
        self.text.iter().enumerate().any(|(at, &byte)| set.contains(byte) && fits(at))
    }

    fn admits(&self, leaf: NodeId, byte: u8) -> bool {
        match self.tree.nodes.get(leaf) {
            Node::Set(set) => self.tree.set(set).low.contains(byte),
            node => node == Node::Char(byte.into()),
        }
    }
}
