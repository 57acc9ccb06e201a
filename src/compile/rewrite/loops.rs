//! Turns loops that mostly take one character at a time into runs, which are scanned in one step.

use super::Rewriter;
use crate::charset::Members;
use crate::compile::program::Leaf;
use crate::memory::{OutOfMemory, TryGrow, try_collect};
use crate::syntax::{Comparison, Node, NodeId, Nodes, UNBOUNDED};

/// Nodes looked at to find how the other branches begin.
const EFFORT: usize = 64;

impl Rewriter<'_> {
    /// The body is `plain` if it has no groups and may be copied.
    pub(super) fn endless_repeat(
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
            _ if plain && min <= 1 => match (self.unroll(body, greedy)?, min) {
                (Some(star), 0) => Ok(star),
                (Some(star), _) => self.sequence(&[body, star]),
                (None, _) => self.repeat(body, min, UNBOUNDED, greedy),
            },
            _ => self.repeat(body, min, UNBOUNDED, greedy),
        }
    }

    /// `(?:S|X)*` as `S*(?:XS*)*`. Those members of `S` with which another branch can begin, or a
    /// negative lookahead in front of it, stay behind in the loop.
    fn unroll(&mut self, body: NodeId, greedy: bool) -> Result<Option<NodeId>, OutOfMemory> {
        let mut branches = match self.nodes.get(body) {
            Node::Alternate(branches) => {
                try_collect(self.nodes.children(branches).iter().copied())?
            }
            Node::Concat(_) => vec![body],
            _ => return Ok(None),
        };
        let singles = branches.iter().enumerate();
        let singles =
            singles.filter_map(|(index, id)| Some((index, Single::of(&self.nodes, *id)?)));
        let Some((index, single)) = singles.max_by_key(|(_, single)| self.breadth(single.leaf))
        else {
            return Ok(None);
        };
        let others = branches.iter().copied().enumerate().filter(|other| other.0 != index);
        let Some(firsts) = self.first_leaves(others.map(|other| other.1).chain(single.banned))?
        else {
            return Ok(None);
        };
        if single.repeats && !greedy {
            return Ok(None);
        }
        let run = if firsts.iter().all(|&first| self.disjoint(first, single.leaf)) {
            branches.remove(index);
            single.node
        } else if !single.repeats
            && let Some((safe, suspect)) = self.divide(single.leaf, &firsts)?
        {
            let mut items = try_collect(self.items(&branches[index]).iter().copied())?;
            items.iter_mut().rev().take(1).for_each(|last| *last = suspect);
            branches[index] = self.sequence(&items)?;
            safe
        } else {
            return Ok(None);
        };
        let run = self.repeat(run, 0, UNBOUNDED, greedy)?;
        if branches.is_empty() {
            return Ok(Some(run));
        }
        let iteration = [self.alternation(&branches)?, run];
        let iteration = self.sequence(&iteration)?;
        let rest = self.repeat(iteration, 0, UNBOUNDED, greedy)?;
        self.sequence(&[run, rest]).map(Some)
    }

    fn breadth(&self, leaf: Leaf) -> usize {
        match leaf {
            Leaf::Char(_) => 1,
            Leaf::Set(set) => self.sets[set.0 as usize].low.len(),
        }
    }

    /// The members of `leaf` that are in none of `firsts`, if there are any, and the others.
    fn divide(
        &mut self,
        leaf: Leaf,
        firsts: &[Leaf],
    ) -> Result<Option<(NodeId, NodeId)>, OutOfMemory> {
        let (mut safe, mut suspect) = (Members::default(), Members::default());
        for &first in firsts {
            if !self.add_members(&mut suspect, first)? {
                return Ok(None);
            }
        }
        if !self.add_members(&mut safe, leaf)? || !safe.low.intersects(&!suspect.low) {
            return Ok(None);
        }
        suspect.intersect(safe.clone())?;
        safe.subtract(&suspect)?;
        Ok(Some((self.set(safe)?, self.set(suspect)?)))
    }

    /// The characters with which `nodes` can begin, unless one may match without any.
    fn first_leaves(
        &self,
        nodes: impl Iterator<Item = NodeId>,
    ) -> Result<Option<Vec<Leaf>>, OutOfMemory> {
        let (mut leaves, mut open) = (Vec::new(), Vec::new());
        nodes.into_iter().try_for_each(|node| open.try_push(node))?;
        for _ in 0..EFFORT {
            let Some(id) = open.pop() else { return Ok(Some(leaves)) };
            let mut consumes = false;
            for &item in self.items(&id) {
                consumes = true;
                match self.nodes.get(item) {
                    Node::Assert(_) | Node::Look { .. } => consumes = false,
                    Node::Char(ch) => leaves.try_push(Leaf::Char(ch))?,
                    Node::Set(set) => leaves.try_push(Leaf::Set(set))?,
                    Node::Concat(_) => open.try_push(item)?,
                    Node::Alternate(branches) => open.try_extend(self.nodes.children(branches))?,
                    Node::Group { body, .. } | Node::Atomic { body } => open.try_push(body)?,
                    Node::Repeat { body, min, .. } => {
                        open.try_push(body)?;
                        consumes = min > 0;
                    }
                    Node::Backref { group, comparison: Comparison::Exact } => {
                        match self.sure_groups.iter().find(|sure| sure.0 == group) {
                            Some(&(_, body)) => open.try_push(body)?,
                            None => return Ok(None),
                        }
                    }
                    _ => return Ok(None),
                }
                if consumes {
                    break;
                }
            }
            if !consumes {
                return Ok(None);
            }
        }
        Ok(None)
    }
}

/// A branch that takes one character: `S` or `(?!X)S`. In a greedy loop `S+` comes to the same.
pub(super) struct Single {
    node: NodeId,
    leaf: Leaf,
    /// The body of the lookahead.
    banned: Option<NodeId>,
    repeats: bool,
}

impl Single {
    #[inline]
    pub fn of(nodes: &Nodes, branch: NodeId) -> Option<Self> {
        let (node, banned, repeats) = match nodes.get(branch) {
            Node::Repeat { body, min: 1, max: UNBOUNDED, greedy: true } => (body, None, true),
            Node::Concat(items) => match *nodes.children(items) {
                [look, node] => match nodes.get(look) {
                    Node::Look { body, behind: false, negated: true } => (node, Some(body), false),
                    _ => return None,
                },
                _ => return None,
            },
            _ => (branch, None, false),
        };
        Some(Self { node, leaf: Leaf::of(nodes.get(node))?, banned, repeats })
    }
}
