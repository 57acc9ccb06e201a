//! Lengths, sizes and anchors of every node, found in one pass before anything is expanded.

use super::program::{Groups, Leaf};
use crate::error::{Error, ErrorKind};
use crate::memory::{OutOfMemory, try_with_capacity};
use crate::syntax::{Assertion, Node, NodeId, Nodes, Tree, UNBOUNDED};

/// The most states that a pattern may expand to. The linear engines need some 100 bytes for each,
/// so the largest pattern stays under half a gigabyte.
const MAX_STATES: u64 = 1 << 22;

#[derive(Clone, Copy)]
pub(crate) struct NodeFacts {
    /// In characters, so also a lower bound in code units.
    pub min_len: u32,
    /// In characters, or `UNBOUNDED`.
    pub max_len: u32,
    pub groups: Groups,
    /// A match may leave one of them unset.
    pub may_skip_groups: bool,
    pub has_lookahead: bool,
    /// Instructions once every counted repeat is written out.
    pub size: u32,
    /// How deeply loops such as `(a*)+` nest: each adds a copy of its body's states.
    nullable_plus_depth: u32,
    /// Matches only at the start of the text.
    pub anchored: bool,
    /// Matches only at the end of the text.
    anchored_at_end: bool,
    /// Each match does one or the other.
    touches_an_edge: bool,
}

impl NodeFacts {
    const NOTHING: Self = Self {
        min_len: 0,
        max_len: 0,
        groups: Groups::NONE,
        may_skip_groups: false,
        has_lookahead: false,
        size: 1,
        nullable_plus_depth: 0,
        anchored: false,
        anchored_at_end: false,
        touches_an_edge: false,
    };

    /// The length in characters of every match, if they all have the same.
    pub fn fixed_len(self) -> Option<u32> {
        (self.min_len == self.max_len).then_some(self.min_len)
    }

    /// Whether it is so many characters in a row and nothing else, which leaves no choice.
    pub fn is_row(self) -> bool {
        self.size == self.min_len
    }

    fn leaves(count: u32) -> Self {
        Self { min_len: count, max_len: count, size: count, ..Self::NOTHING }
    }

    /// What a sequence and an alternation have in common.
    fn beside(self, other: Self) -> Self {
        Self {
            groups: self.groups.union(other.groups),
            may_skip_groups: self.may_skip_groups || other.may_skip_groups,
            has_lookahead: self.has_lookahead || other.has_lookahead,
            size: self.size.saturating_add(other.size),
            nullable_plus_depth: self.nullable_plus_depth.max(other.nullable_plus_depth),
            ..self
        }
    }

    fn then(self, other: Self) -> Self {
        Self {
            min_len: self.min_len.saturating_add(other.min_len),
            max_len: self.max_len.saturating_add(other.max_len),
            anchored: self.anchored || (self.max_len == 0 && other.anchored),
            anchored_at_end: other.anchored_at_end || (other.max_len == 0 && self.anchored_at_end),
            touches_an_edge: self.anchored
                || other.touches_an_edge
                || (other.max_len == 0 && self.touches_an_edge),
            ..self.beside(other)
        }
    }

    fn or(self, other: Self) -> Self {
        Self {
            min_len: self.min_len.min(other.min_len),
            max_len: self.max_len.max(other.max_len),
            anchored: self.anchored && other.anchored,
            anchored_at_end: self.anchored_at_end && other.anchored_at_end,
            touches_an_edge: self.touches_an_edge && other.touches_an_edge,
            ..self.beside(other).grown(1).optional()
        }
    }

    fn repeated(self, min: u32, max: u32) -> Self {
        let nullable = self.min_len == 0;
        let (copies, optional) = if max == UNBOUNDED { (min.max(1), 1) } else { (max, max - min) };
        let copy = self.size.saturating_add(u32::from(!self.groups.is_empty()));
        let choices = optional.saturating_mul(if nullable { 3 } else { 1 });
        Self {
            min_len: self.min_len.saturating_mul(min),
            max_len: self.max_len.saturating_mul(max),
            size: copy.saturating_mul(copies).saturating_add(choices).max(1),
            nullable_plus_depth: self.nullable_plus_depth
                + u32::from(nullable && min > 0 && max == UNBOUNDED),
            anchored: self.anchored && min > 0,
            anchored_at_end: self.anchored_at_end && min > 0,
            touches_an_edge: self.touches_an_edge && min > 0,
            ..if min == 0 { self.optional() } else { self }
        }
    }

    fn optional(self) -> Self {
        Self { may_skip_groups: !self.groups.is_empty(), ..self }
    }

    fn grown(self, instructions: u32) -> Self {
        Self { size: self.size.saturating_add(instructions), ..self }
    }
}

/// What the choice of engine depends on.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Summary {
    /// No match has fewer code units.
    pub min_len: usize,
    /// No match has more code units.
    pub max_len: usize,
    pub size: usize,
    /// Matches only at the start of the text.
    pub anchored: bool,
    /// Matches only at the end of the text.
    pub anchored_at_end: bool,
    /// A match that begins after the start of the text runs to its end, as in `^\s+|\s+$`.
    pub touches_an_edge: bool,
    /// And it has at most this many code units.
    pub tail_len: usize,
    pub has_backrefs: bool,
    /// A backreference may be tried before its group has closed.
    pub has_early_backrefs: bool,
    /// It has a lookaround, a cut or `\K`, none of which the DFA can follow.
    pub has_lookaround: bool,
    pub has_lookbehind: bool,
    /// No lookbehind reads more code units than this before the start of an attempt.
    pub behind_len: usize,
    /// An atomic group has a choice to drop.
    pub has_cuts: bool,
    /// The start that is reported may lie after that of the attempt.
    pub resets_start: bool,
}

impl Summary {
    /// As if nothing were known of where a match lies or how long it is.
    pub fn without_bounds(self) -> Self {
        Self {
            min_len: 0,
            max_len: usize::MAX,
            anchored: false,
            anchored_at_end: false,
            touches_an_edge: false,
            tail_len: usize::MAX,
            ..self
        }
    }
}

pub(crate) struct Facts {
    nodes: Vec<NodeFacts>,
    pub summary: Summary,
}

impl Facts {
    #[inline]
    pub fn of(tree: &Tree) -> Result<Self, OutOfMemory> {
        Self::of_nodes(&tree.nodes, tree.utf)
    }

    pub fn of_nodes(tree: &Nodes, utf: bool) -> Result<Self, OutOfMemory> {
        let mut nodes: Vec<NodeFacts> = try_with_capacity(tree.all().len())?;
        let mut summary = Summary::default();
        let mut highest_reference = 0;
        for &node in tree.all() {
            let of = |id: NodeId| nodes[id.0 as usize];
            let each = |children| tree.children(children).iter().map(|&child| of(child));
            let nothing = NodeFacts::NOTHING;
            if Leaf::of(node).is_some() {
                nodes.push(NodeFacts::leaves(1));
                continue;
            }
            nodes.push(match node {
                Node::Empty | Node::Char(_) | Node::Set(_) => nothing,
                Node::Concat(items) => {
                    // Most items are single characters, and a stretch of them is one step.
                    let is_leaf = |item: &NodeId| Leaf::of(tree.get(*item)).is_some();
                    let (mut rest, mut all) = (tree.children(items), NodeFacts::leaves(0));
                    while let Some(&first) = rest.first() {
                        let count = rest.iter().take_while(|item| is_leaf(item)).count();
                        all = all.then(if count > 0 {
                            NodeFacts::leaves(count as u32)
                        } else {
                            of(first)
                        });
                        rest = &rest[count.max(1)..];
                    }
                    all
                }
                Node::Alternate(items) => each(items).reduce(NodeFacts::or).unwrap_or(nothing),
                Node::Repeat { body, min, max, .. } => of(body).repeated(min, max),
                Node::Group { body, index } => {
                    summary.has_early_backrefs |= highest_reference >= index;
                    let groups = of(body).groups.union(Groups { first: index, end: index + 1 });
                    NodeFacts { groups, ..of(body).grown(2) }
                }
                Node::Assert(assertion) => NodeFacts {
                    anchored: assertion == Assertion::TextStart,
                    anchored_at_end: assertion == Assertion::TextEnd,
                    touches_an_edge: matches!(assertion, Assertion::TextStart | Assertion::TextEnd),
                    ..nothing
                },
                Node::Look { body, behind, .. } => {
                    summary.has_lookaround = true;
                    summary.has_lookbehind |= behind;
                    if behind {
                        let len = units_at_most(of(body).max_len, utf);
                        summary.behind_len = summary.behind_len.saturating_add(len);
                    }
                    let look = NodeFacts { has_lookahead: !behind, ..nothing };
                    look.beside(of(body)).grown(1).optional()
                }
                Node::Atomic { body } if of(body).is_row() => of(body),
                Node::Atomic { body } => {
                    (summary.has_cuts, summary.has_lookaround) = (true, true);
                    of(body).grown(2)
                }
                Node::ResetStart => {
                    (summary.resets_start, summary.has_lookaround) = (true, true);
                    nothing
                }
                Node::Backref { group, .. } => {
                    summary.has_backrefs = true;
                    highest_reference = highest_reference.max(group);
                    NodeFacts { max_len: UNBOUNDED, ..nothing }
                }
            });
        }
        let root = nodes[tree.root.0 as usize];
        // Lookbehind runs from right to left, so there the order of the nodes says nothing.
        summary.has_early_backrefs |= summary.has_backrefs && summary.has_lookbehind;
        summary.min_len = root.min_len as usize;
        summary.max_len = units_at_most(root.max_len, utf);
        summary.size = (root.size as usize).saturating_mul(root.nullable_plus_depth as usize + 1);
        (summary.anchored, summary.anchored_at_end) = (root.anchored, root.anchored_at_end);
        summary.touches_an_edge = root.touches_an_edge;
        summary.tail_len = if root.touches_an_edge { summary.max_len } else { usize::MAX };
        Ok(Self { nodes, summary })
    }

    pub fn node(&self, id: NodeId) -> NodeFacts {
        self.nodes[id.0 as usize]
    }

    pub fn check_size(&self, callers_limit: Option<usize>) -> Result<(), Error> {
        if callers_limit.is_some_and(|states| self.summary.size > states) {
            return Err(Error::TOO_MANY_STATES);
        }
        if self.summary.size as u64 <= MAX_STATES {
            return Ok(());
        }
        Err(Error::new(
            ErrorKind::Space,
            "the pattern expands past the limit of 4,194,304 states; lower the counts of its \
             repeats, or write * or + in their place",
        ))
    }
}

/// The most code units that `chars` characters can take.
pub(crate) fn units_at_most(chars: u32, utf: bool) -> usize {
    match chars {
        UNBOUNDED => usize::MAX,
        _ => (chars as usize).saturating_mul(if utf { 4 } else { 1 }),
    }
}
