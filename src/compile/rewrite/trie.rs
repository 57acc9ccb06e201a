//! Shares the first characters of alternatives, so that a long list costs one choice for each
//! character and not one for each word.
//!
//! A branch joins an earlier one only by passing branches that cannot match where it can, which
//! keeps the order of preference.

use super::Rewriter;
use crate::compile::program::Leaf;
use crate::memory::{OutOfMemory, TryGrow, try_collect, try_filled};
use crate::syntax::NodeId;

/// How many branches one may pass, which keeps building linear.
const MAX_PASSED: usize = 256;
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Edge {
    /// The first branch that took this edge, and how many of its items lie before it.
    branch: NodeId,
    depth: u32,
    /// The character taken. Without one, the edge is all the rest of its branch.
    leaf: Option<Leaf>,
    previous_sibling: u32,
    last_child: u32,
}

pub(super) fn factor(rewriter: &mut Rewriter, branches: &[NodeId]) -> Result<NodeId, OutOfMemory> {
    let root = Edge {
        branch: branches[0],
        depth: 0,
        leaf: None,
        previous_sibling: NONE,
        last_child: NONE,
    };
    let mut edges = vec![root];
    for branch in branches {
        insert(rewriter, &mut edges, branch)?;
    }
    // Children come after their parents, so going backwards meets them first.
    let mut nodes = try_filled(edges.len(), NodeId::default())?;
    for (index, edge) in edges.iter().enumerate().rev() {
        let mut choices = try_collect(children(&edges, edge).map(|child| nodes[child]))?;
        choices.reverse();
        let rest = &rewriter.items(&edge.branch)[edge.depth as usize..];
        nodes[index] = if index == 0 {
            rewriter.alternation(&choices)?
        } else if choices.is_empty() {
            let rest = try_collect(rest.iter().copied())?;
            rewriter.sequence(&rest)?
        } else {
            let items = [rest[0], rewriter.alternation(&choices)?];
            rewriter.sequence(&items)?
        };
    }
    Ok(nodes[0])
}

/// From the last to the first.
fn children(edges: &[Edge], parent: &Edge) -> impl Iterator<Item = usize> {
    let link = |index: u32| (index != NONE).then_some(index as usize);
    std::iter::successors(link(parent.last_child), move |&index| {
        link(edges[index].previous_sibling)
    })
}

/// An edge without children stands for all the rest of its branch, until another branch joins it.
fn insert(rewriter: &Rewriter, edges: &mut Vec<Edge>, branch: &NodeId) -> Result<(), OutOfMemory> {
    let edge_at = |branch: &NodeId, depth: u32| {
        let leaf = rewriter.items(branch).get(depth as usize).and_then(|&item| rewriter.leaf(item));
        Edge { branch: *branch, depth, leaf, previous_sibling: NONE, last_child: NONE }
    };
    let (mut parent, mut new) = (0, edge_at(branch, 0));
    while let Some(leaf) = new.leaf {
        let passes =
            |&index: &usize| edges[index].leaf.is_some_and(|other| rewriter.disjoint(leaf, other));
        let obstacle =
            children(edges, &edges[parent]).take(MAX_PASSED).find(|index| !passes(index));
        let Some(joined) = obstacle.filter(|&index| edges[index].leaf == new.leaf) else { break };
        if edges[joined].last_child == NONE {
            let rest = edge_at(&edges[joined].branch, new.depth + 1);
            adopt(edges, joined, rest)?;
        }
        (parent, new) = (joined, edge_at(branch, new.depth + 1));
    }
    adopt(edges, parent, new)
}

fn adopt(edges: &mut Vec<Edge>, parent: usize, child: Edge) -> Result<(), OutOfMemory> {
    edges.try_push(Edge { previous_sibling: edges[parent].last_child, ..child })?;
    edges[parent].last_child = edges.len() as u32 - 1;
    Ok(())
}
