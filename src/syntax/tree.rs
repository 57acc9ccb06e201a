//! The parsed pattern. Flags and traits are already applied to its leaves.
//!
//! Nodes live in one array, each after its children, so a pass over the tree is a loop and no
//! depth of nesting can overflow the stack.

use crate::charset::CharSet;
use crate::error::Fault;
use crate::memory::{OutOfMemory, TryGrow, try_collect, try_with_capacity};
use crate::traits::{Traits, Translation};
use crate::unicode;

/// Less room than this is not worth a reallocation.
const SPARE_NODES: usize = 256;

/// The `max` of a repeat that has none.
pub(crate) const UNBOUNDED: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct NodeId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SetId(pub u32);

/// A run of [`Nodes::lists`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Children {
    start: u32,
    len: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Node {
    Empty,
    /// Exactly this character. One that has case variants under `icase` is a `Set`.
    Char(u32),
    Set(SetId),
    Concat(Children),
    Alternate(Children),
    Repeat {
        body: NodeId,
        min: u32,
        max: u32,
        greedy: bool,
    },
    /// A capturing group. They are numbered from 1, in the order in which they open.
    Group {
        body: NodeId,
        index: u32,
    },
    Assert(Assertion),
    Look {
        body: NodeId,
        behind: bool,
        negated: bool,
    },
    /// Only the first way in which the body matches is tried. A possessive repeat is one too.
    Atomic {
        body: NodeId,
    },
    Backref {
        group: u32,
        comparison: Comparison,
    },
    /// `\K`: the match is reported as starting here. It is never inside a lookaround.
    ResetStart,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Assertion {
    TextStart,
    TextEnd,
    LineStart,
    LineEnd,
    /// `\b` or `\B`; `words` indexes [`Tree::word_sets`].
    WordBoundary {
        words: u8,
        negated: bool,
    },
}

/// How a backreference compares characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    Exact,
    Translate,
    TranslateNocase,
    SimpleCaseFold,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Nodes {
    nodes: Vec<Node>,
    lists: Vec<NodeId>,
    pub root: NodeId,
}

impl Nodes {
    #[inline]
    pub fn with_capacity(capacity: usize) -> Result<Self, OutOfMemory> {
        let (nodes, lists) = (try_with_capacity(capacity)?, try_with_capacity(capacity)?);
        Ok(Self { nodes, lists, root: NodeId(0) })
    }

    #[inline(always)]
    pub fn add(&mut self, node: Node) -> Result<NodeId, OutOfMemory> {
        self.nodes.try_push(node)?;
        Ok(NodeId(self.nodes.len() as u32 - 1))
    }

    #[inline]
    pub fn add_children(&mut self, children: &[NodeId]) -> Result<Children, OutOfMemory> {
        let start = self.lists.len() as u32;
        self.lists.try_extend(children)?;
        Ok(Children { start, len: children.len() as u32 })
    }

    /// Gives back spare room, if there is much.
    pub fn trim(&mut self) {
        self.nodes.shrink_to(self.nodes.len() + SPARE_NODES);
        self.lists.shrink_to(self.lists.len() + SPARE_NODES);
    }

    /// About how many nodes there would be if none were shared.
    pub fn written_len(&self) -> usize {
        self.nodes.len().max(self.lists.len())
    }

    pub fn get(&self, id: NodeId) -> Node {
        self.nodes[id.0 as usize]
    }

    pub fn children(&self, children: Children) -> &[NodeId] {
        &self.lists[children.start as usize..][..children.len as usize]
    }

    pub fn children_mut(&mut self, children: Children) -> &mut [NodeId] {
        &mut self.lists[children.start as usize..][..children.len as usize]
    }

    /// A copy in which each node is what `change` makes of it.
    pub fn map(&self, change: impl Fn(Node) -> Node) -> Result<Self, OutOfMemory> {
        let nodes = try_collect(self.nodes.iter().copied().map(change))?;
        Ok(Self { nodes, lists: try_collect(self.lists.iter().copied())?, root: self.root })
    }

    /// Every node, children first.
    pub fn all(&self) -> &[Node] {
        &self.nodes
    }
}

/// A group's name, in the pattern's code units, widened.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct GroupName {
    pub name: Vec<u32>,
    pub group: u32,
}

pub(crate) struct Tree {
    pub nodes: Nodes,
    pub sets: Vec<CharSet>,
    /// The word characters of `\b`: one set for each state of `icase`, where they differ.
    pub word_sets: [Option<SetId>; 2],
    /// The number of capturing groups, not counting the whole match.
    pub group_count: u32,
    /// In the order of their groups. A name stands once for each group that bears it.
    pub names: Vec<GroupName>,
    /// Characters are code points, not code units.
    pub utf: bool,
    /// The longest match wins, and groups follow POSIX.
    pub posix: bool,
    /// A reference to an unset group matches the empty text. Otherwise it fails.
    pub unset_is_empty: bool,
    pub traits: Traits,
}

impl Tree {
    pub fn set(&self, id: SetId) -> &CharSet {
        &self.sets[id.0 as usize]
    }

    /// The form of `ch` that a backreference compares.
    pub fn canonical(&self, ch: u32, comparison: Comparison) -> Result<u32, Fault> {
        match comparison {
            Comparison::Exact => Ok(ch),
            Comparison::Translate => self.traits.translate(ch, Translation::Plain),
            Comparison::TranslateNocase => self.traits.translate(ch, Translation::Nocase),
            Comparison::SimpleCaseFold => Ok(unicode::fold(ch)),
        }
    }
}
