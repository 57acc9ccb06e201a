//! Rewrites the tree into one with the same matches and groups, in the same order of preference,
//! but fewer choices. It does not keep the structure on which POSIX's groups depend.
//!
//! | From | To |
//! |---|---|
//! | `a\|[0-9]` | `[a0-9]` |
//! | `then\|and\|this\|…` | `th(?:en\|is)\|and\|…` |
//! | `(.)*` | `(?:.*(.))?` |
//! | `(?:[^"\\]\|\\.)*` | `[^"\\]*(?:\\.[^"\\]*)*` |
//! | `(?:(?!ab).)*` | `[^a]*(?:(?!ab)a[^a]*)*` |

mod trie;

use super::facts::Facts;
use super::program::Leaf;
use crate::charset::{CharSet, High, Members};
use crate::memory::{OutOfMemory, TryGrow, try_collect, try_with_capacity};
use crate::syntax::{Children, Node, NodeId, Nodes, SetId, Tree, UNBOUNDED};

/// Fewer alternatives than this are told apart as quickly by guards.
const MIN_BRANCHES_FOR_TRIE: usize = 8;
/// Unrolling `x+` copies `x`. One this small cannot hold another such loop.
const MAX_COPIED_SIZE: u32 = 9;
/// The rules can triple a pattern, so one near the size limit is left alone.
const MAX_SIZE: usize = 1 << 20;
/// Sets with more ranges than this are not merged, which bounds the memory of the new sets.
const MAX_MERGED_RANGES: usize = 16;

struct Rewriter<'a> {
    nodes: Nodes,
    sets: &'a mut Vec<CharSet>,
}

/// Says whether the tree has changed, and `facts` are out of date.
#[inline]
pub(crate) fn rewrite(tree: &mut Tree, facts: &Facts) -> Result<bool, OutOfMemory> {
    // The rules keep the order of preference only from left to right.
    let backward_groups = facts.summary.has_lookbehind && tree.group_count > 0;
    let promising = !backward_groups
        && facts.summary.size <= MAX_SIZE
        && tree.nodes.all().iter().any(|&node| may_gain(&tree.nodes, node));
    if promising {
        tree.nodes =
            Rewriter { nodes: Nodes::default(), sets: &mut tree.sets }.copy(&tree.nodes, facts)?;
    }
    Ok(promising)
}

#[inline]
fn may_gain(nodes: &Nodes, node: Node) -> bool {
    let is_leaf = |id: &NodeId| Leaf::of(nodes.get(*id)).is_some();
    match node {
        Node::Alternate(branches) => {
            let branches = nodes.children(branches);
            branches.len() >= MIN_BRANCHES_FOR_TRIE
                || branches.windows(2).any(|pair| pair.iter().all(is_leaf))
        }
        Node::Repeat { body, max: UNBOUNDED, .. } => match nodes.get(body) {
            Node::Group { body, .. } => is_leaf(&body),
            Node::Alternate(branches) => nodes.children(branches).iter().any(is_leaf),
            Node::Concat(items) => {
                matches!(*nodes.children(items), [first, _] if matches!(nodes.get(first), Node::Look { .. }))
            }
            _ => false,
        },
        _ => false,
    }
}

impl Rewriter<'_> {
    fn copy(mut self, old: &Nodes, facts: &Facts) -> Result<Nodes, OutOfMemory> {
        let mut copies: Vec<NodeId> = try_with_capacity(old.all().len())?;
        for &node in old.all() {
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
                    let plain =
                        facts.groups.is_empty() && (min == 0 || facts.size <= MAX_COPIED_SIZE);
                    self.endless_repeat(new(body), min, greedy, plain)?
                }
                Node::Repeat { body, min, max, greedy } => {
                    self.repeat(new(body), min, max, greedy)?
                }
                Node::Group { body, index } => {
                    self.nodes.add(Node::Group { body: new(body), index })?
                }
                Node::Look { body, behind, negated } => {
                    self.nodes.add(Node::Look { body: new(body), behind, negated })?
                }
                childless => self.nodes.add(childless)?,
            };
            copies.push(copy);
        }
        self.nodes.root = copies[old.root.0 as usize];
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
        self.nodes.add(Node::Repeat { body, min, max, greedy })
    }

    /// Neighbouring branches of one character become one set.
    fn alternation(&mut self, branches: &[NodeId]) -> Result<NodeId, OutOfMemory> {
        let mut merged = Vec::new();
        let mut rest = branches;
        while let Some(&first) = rest.first() {
            let mut members = Members::default();
            let mut count = 0;
            while count < rest.len() && self.add_members(&mut members, rest[count])? {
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

    fn add_members(&self, members: &mut Members, node: NodeId) -> Result<bool, OutOfMemory> {
        match self.leaf(node) {
            Some(Leaf::Char(ch)) => members.add(ch)?,
            Some(Leaf::Set(set)) => match &self.sets[set.0 as usize] {
                CharSet { low, high: High::Ranges(ranges) }
                    if ranges.len() <= MAX_MERGED_RANGES =>
                {
                    members.low |= *low;
                    ranges.iter().try_for_each(|&(first, last)| members.add_range(first, last))?;
                }
                _ => return Ok(false),
            },
            None => return Ok(false),
        }
        Ok(true)
    }

    fn endless_repeat(
        &mut self,
        body: NodeId,
        min: u32,
        greedy: bool,
        plain: bool,
    ) -> Result<NodeId, OutOfMemory> {
        match self.nodes.get(body) {
            // Only the last iteration's group survives.
            Node::Group { body: inner, .. } if self.leaf(inner).is_some() => {
                let earlier = self.repeat(inner, min.saturating_sub(1), UNBOUNDED, greedy)?;
                let some = self.sequence(&[earlier, body])?;
                if min == 0 { self.repeat(some, 0, 1, greedy) } else { Ok(some) }
            }
            node @ (Node::Alternate(_) | Node::Concat(_)) if greedy && plain && min <= 1 => {
                let star = match node {
                    Node::Alternate(branches) => self.unroll_alternation(branches)?,
                    _ => self.unroll_tempered(body)?,
                };
                match (star, min) {
                    (Some(star), 0) => Ok(star),
                    (Some(star), _) => self.sequence(&[body, star]),
                    (None, _) => self.repeat(body, min, UNBOUNDED, greedy),
                }
            }
            _ => self.repeat(body, min, UNBOUNDED, greedy),
        }
    }

    /// `(?:S|X)*` as `S*(?:XS*)*`, if no other branch can begin with a member of `S`.
    fn unroll_alternation(&mut self, branches: Children) -> Result<Option<NodeId>, OutOfMemory> {
        let mut branches = try_collect(self.nodes.children(branches).iter().copied())?;
        let leaves = branches.iter().enumerate().filter_map(|(at, &id)| Some((at, self.leaf(id)?)));
        let Some((index, common)) = leaves.max_by_key(|&(_, leaf)| matches!(leaf, Leaf::Set(_)))
        else {
            return Ok(None);
        };
        let single = branches.remove(index);
        let starts_otherwise = |branch: &NodeId| {
            let first = self.items(branch).first().and_then(|&item| self.leaf(item));
            first.is_some_and(|first| self.disjoint(first, common))
        };
        if !branches.iter().all(starts_otherwise) {
            return Ok(None);
        }
        let other = self.alternation(&branches)?;
        self.unrolled(single, other).map(Some)
    }

    /// `(?:(?!X)S)*`, in which only the characters that `X` can begin with need the lookahead.
    fn unroll_tempered(&mut self, body: NodeId) -> Result<Option<NodeId>, OutOfMemory> {
        let &[look, single] = self.items(&body) else { return Ok(None) };
        let Node::Look { body: banned, behind: false, negated: true } = self.nodes.get(look) else {
            return Ok(None);
        };
        let branches = match self.nodes.get(banned) {
            Node::Alternate(branches) => self.nodes.children(branches),
            _ => std::slice::from_ref(&banned),
        };
        let (mut safe, mut suspect) = (Members::default(), Members::default());
        for branch in branches {
            let Some(&first) = self.items(branch).first() else { return Ok(None) };
            if !self.add_members(&mut suspect, first)? {
                return Ok(None);
            }
        }
        if !self.add_members(&mut safe, single)? {
            return Ok(None);
        }
        let mut all = Members::default();
        all.unite(&safe)?;
        suspect.intersect(all)?;
        safe.subtract(&suspect)?;
        let items = [look, self.set(suspect)?];
        let (safe, checked) = (self.set(safe)?, self.sequence(&items)?);
        self.unrolled(safe, checked).map(Some)
    }

    fn unrolled(&mut self, single: NodeId, other: NodeId) -> Result<NodeId, OutOfMemory> {
        let run = self.repeat(single, 0, UNBOUNDED, true)?;
        let iteration = self.sequence(&[other, run])?;
        let rest = self.repeat(iteration, 0, UNBOUNDED, true)?;
        self.sequence(&[run, rest])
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
