//! Turns loops that mostly take one character at a time into runs, which are scanned in one step.

use super::Rewriter;
use crate::charset::Members;
use crate::compile::program::Leaf;
use crate::memory::{OutOfMemory, try_collect};
use crate::syntax::{Children, Node, NodeId, UNBOUNDED};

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
}
