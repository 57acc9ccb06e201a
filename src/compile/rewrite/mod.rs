//! Rewrites the tree into one with the same matches and groups, in the same order of preference,
//! but fewer choices. It does not keep the structure on which POSIX's groups depend.
//!
//! | From | To |
//! |---|---|
//! | `a\|[0-9]` | `[a0-9]` |
//! | `then\|and\|this\|…` | `th(?:en\|is)\|and\|…` |
//! | `(?:a{1,9}){1,9}` | `a{1,81}` |
//! | `(.)*` | `(?:.*(.))?` |
//! | `(?:[^"\\]\|\\.)*` | `[^"\\]*(?:\\.[^"\\]*)*` |
//! | `(?:(?!ab).)*` | `[^a]*(?:(?!ab)a[^a]*)*` |
//! | `\w++@` | `\w+@` |

mod atomic;
mod loops;
mod trie;

use loops::Single;

use super::counts;
use super::facts::Facts;
use super::program::Leaf;
use crate::charset::{CharSet, High, Members};
use crate::memory::{OutOfMemory, TryGrow, try_collect, try_with_capacity};
use crate::syntax::{Node, NodeId, Nodes, SetId, Tree, UNBOUNDED};

/// Fewer alternatives than this are told apart as quickly by guards.
const MIN_BRANCHES_FOR_TRIE: usize = 8;
/// Unrolling `x+` copies `x`. One this small cannot hold another such loop.
const MAX_COPIED_SIZE: u32 = 9;
/// A pattern of up to this size may have a few larger copies, each of which can double it.
const MAX_SIZE_FOR_LARGE_COPIES: usize = 4096;
const MAX_LARGE_COPIES: usize = 4;
/// Each is sought among the top-level pieces.
const MAX_SURE_GROUPS: u32 = 9;
/// The rules can triple a pattern, so one near the size limit gets no copies.
const MAX_SIZE: usize = 1 << 20;
/// Sets with more ranges than this are not merged, which bounds the memory of the new sets.
const MAX_MERGED_RANGES: usize = 16;

struct Rewriter<'a> {
    nodes: Nodes,
    sets: &'a mut Vec<CharSet>,
    /// The first few groups that have matched wherever they are referred to, and their bodies.
    sure_groups: Vec<(u32, NodeId)>,
}

/// Returns the old nodes if it has changed them, and `facts` are out of date. Their sets stay.
#[inline]
pub(crate) fn rewrite(tree: &mut Tree, facts: &Facts) -> Result<Option<Nodes>, OutOfMemory> {
    // The rules keep the order of preference only from left to right.
    let order_shows = tree.group_count > 0 || facts.summary.has_cuts;
    let promising = !(facts.summary.has_lookbehind && order_shows)
        && tree.nodes.all().len() <= MAX_SIZE
        && (facts.summary.has_cuts
            || tree.nodes.all().iter().any(|&node| may_gain(&tree.nodes, node)));
    if !promising {
        return Ok(None);
    }
    let needed = if facts.summary.has_cuts { atomic::needed(tree, facts)? } else { Vec::new() };
    let nodes = Rewriter { nodes: Nodes::default(), sets: &mut tree.sets, sure_groups: Vec::new() }
        .copy(&tree.nodes, facts, &needed)?;
    Ok(Some(std::mem::replace(&mut tree.nodes, nodes)))
}

#[inline]
fn may_gain(nodes: &Nodes, node: Node) -> bool {
    let is_leaf = |id: &NodeId| Leaf::of(nodes.get(*id)).is_some();
    let is_single = |id: &NodeId| Single::of(nodes, *id).is_some();
    match node {
        Node::Alternate(branches) => {
            let branches = nodes.children(branches);
            branches.len() >= MIN_BRANCHES_FOR_TRIE
                || branches.windows(2).any(|pair| pair.iter().all(is_leaf))
        }
        Node::Repeat { body, .. } if matches!(nodes.get(body), Node::Repeat { .. }) => true,
        Node::Repeat { body, max: UNBOUNDED, .. } => match nodes.get(body) {
            Node::Group { body, .. } => is_leaf(&body),
            Node::Alternate(branches) => nodes.children(branches).iter().any(is_single),
            Node::Concat(_) => is_single(&body),
            _ => false,
        },
        _ => false,
    }
}

impl Rewriter<'_> {
    /// An atomic group is dropped unless it is `needed`.
    fn copy(mut self, old: &Nodes, facts: &Facts, needed: &[bool]) -> Result<Nodes, OutOfMemory> {
        let mut copies: Vec<NodeId> = try_with_capacity(old.all().len())?;
        let top_level = match old.get(old.root) {
            Node::Concat(items) if !facts.summary.has_early_backrefs => old.children(items),
            _ => &[],
        };
        let mut chars = [None; 0x80];
        let may_grow = facts.summary.size <= MAX_SIZE;
        let is_small = facts.summary.size <= MAX_SIZE_FOR_LARGE_COPIES;
        let mut large_copies = if is_small { 0 } else { MAX_LARGE_COPIES };
        for (&node, id) in old.all().iter().zip((0..).map(NodeId)) {
            let new = |id: NodeId| copies[id.0 as usize];
            let each_new = |children| try_collect(old.children(children).iter().map(|&id| new(id)));
            let copy = match node {
                Node::Concat(items) => self.sequence(&each_new(items)?)?,
                Node::Alternate(branches)
                    if old.children(branches).len() >= MIN_BRANCHES_FOR_TRIE =>
                {
                    trie::factor(&mut self, &each_new(branches)?)?
                }
                Node::Alternate(branches) => self.alternation(&each_new(branches)?)?,
                Node::Repeat { body, min, max: UNBOUNDED, greedy } => {
                    let facts = facts.node(body);
                    let is_large = min > 0 && facts.size > MAX_COPIED_SIZE;
                    large_copies += usize::from(is_large && may_gain(old, node));
                    let plain = facts.groups.is_empty()
                        && may_grow
                        && may_gain(old, node)
                        && (!is_large || large_copies <= MAX_LARGE_COPIES);
                    self.endless_repeat(new(body), min, greedy, plain)?
                }
                Node::Repeat { body, min, max, greedy } => {
                    self.repeat(new(body), min, max, greedy)?
                }
                Node::Group { body, index } => {
                    if index <= MAX_SURE_GROUPS && top_level.contains(&id) {
                        self.sure_groups.try_push((index, new(body)))?;
                    }
                    self.nodes.add(Node::Group { body: new(body), index })?
                }
                Node::Look { body, behind, negated } => {
                    self.nodes.add(Node::Look { body: new(body), behind, negated })?
                }
                Node::Atomic { body } if needed.get(id.0 as usize) != Some(&true) => new(body),
                Node::Atomic { body } => self.nodes.add(Node::Atomic { body: new(body) })?,
                // A word list is mostly these.
                Node::Char(ch @ ..0x80) => match chars[ch as usize] {
                    Some(known) => known,
                    None => *chars[ch as usize].insert(self.nodes.add(node)?),
                },
                childless => self.nodes.add(childless)?,
            };
            copies.push(copy);
        }
        self.nodes.root = copies[old.root.0 as usize];
        self.nodes.trim();
        Ok(self.nodes)
    }

    fn leaf(&self, node: NodeId) -> Option<Leaf> {
        Leaf::of(self.nodes.get(node))
    }

    /// The node as a sequence.
    fn items<'n>(&'n self, node: &'n NodeId) -> &'n [NodeId] {
        match self.nodes.get(*node) {
            Node::Concat(items) => self.nodes.children(items),
            Node::Empty => &[],
            _ => std::slice::from_ref(node),
        }
    }

    fn sequence(&mut self, items: &[NodeId]) -> Result<NodeId, OutOfMemory> {
        let node = match items {
            [] => Node::Empty,
            &[only] => return Ok(only),
            _ => Node::Concat(self.nodes.add_children(items)?),
        };
        self.nodes.add(node)
    }

    fn repeat(
        &mut self,
        body: NodeId,
        min: u32,
        max: u32,
        greedy: bool,
    ) -> Result<NodeId, OutOfMemory> {
        let repeat = Node::Repeat { body, min, max, greedy };
        self.nodes.add(counts::merged(&self.nodes, repeat).unwrap_or(repeat))
    }

    /// Neighbouring branches of one character become one set.
    fn alternation(&mut self, branches: &[NodeId]) -> Result<NodeId, OutOfMemory> {
        let mut merged = Vec::new();
        let mut rest = branches;
        while let Some(&first) = rest.first() {
            let mut members = Members::default();
            let mut count = 0;
            while let Some(leaf) = rest.get(count).and_then(|&branch| self.leaf(branch))
                && self.add_members(&mut members, leaf)?
            {
                count += 1;
            }
            if count > 1 {
                merged.try_push(self.set(members)?)?;
            } else {
                merged.try_push(first)?;
            }
            rest = &rest[count.max(1)..];
        }
        if let [only] = merged[..] {
            return Ok(only);
        }
        let branches = self.nodes.add_children(&merged)?;
        self.nodes.add(Node::Alternate(branches))
    }

    fn add_members(&self, members: &mut Members, leaf: Leaf) -> Result<bool, OutOfMemory> {
        match leaf {
            Leaf::Char(ch) => members.add(ch)?,
            Leaf::Set(set) => match &self.sets[set.0 as usize] {
                CharSet { low, high: High::Ranges(ranges) }
                    if ranges.len() <= MAX_MERGED_RANGES =>
                {
                    members.low |= *low;
                    ranges.iter().try_for_each(|&(first, last)| members.add_range(first, last))?;
                }
                _ => return Ok(false),
            },
        }
        Ok(true)
    }

    fn set(&mut self, members: Members) -> Result<NodeId, OutOfMemory> {
        self.sets.try_push(members.finish())?;
        self.nodes.add(Node::Set(SetId(self.sets.len() as u32 - 1)))
    }

    /// Whether it is known that no character satisfies both.
    fn disjoint(&self, a: Leaf, b: Leaf) -> bool {
        match (a, b) {
            (Leaf::Char(a), Leaf::Char(b)) => a != b,
            (Leaf::Char(ch), Leaf::Set(set)) | (Leaf::Set(set), Leaf::Char(ch)) => {
                let set = &self.sets[set.0 as usize];
                (ch < 256 || matches!(set.high, High::Ranges(_))) && set.contains(ch) == Ok(false)
            }
            (Leaf::Set(a), Leaf::Set(b)) => {
                let (a, b) = (&self.sets[a.0 as usize], &self.sets[b.0 as usize]);
                let (High::Ranges(high_a), High::Ranges(high_b)) = (&a.high, &b.high) else {
                    return false;
                };
                let overlap = |x: &(u32, u32)| high_b.iter().any(|y| x.0 <= y.1 && y.0 <= x.1);
                let few = high_a.len().min(high_b.len()) <= 4;
                !a.low.intersects(&b.low) && few && !high_a.iter().any(overlap)
            }
        }
    }
}
