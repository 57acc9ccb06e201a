//! Finds the atomic groups that change nothing, such as that of `\w++@`. Without them a pattern has
//! every engine and shortcut of its plain form.
//!
//! A group is needless if the next character settles each choice in it (it is LL(1), with what
//! follows it): once the first way has been taken, the others could only fail.

use crate::charset::{ByteSet, High};
use crate::compile::facts::Facts;
use crate::memory::{OutOfMemory, try_filled, try_with_capacity};
use crate::syntax::{Assertion, Node, NodeId, Tree};

/// Whether a path gets through without consuming, when a character comes next.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Passage {
    Never,
    Always,
    /// An assertion or a backreference decides.
    Perhaps,
}

/// How a piece of the pattern can begin.
#[derive(Clone, Copy)]
struct Opening {
    low: ByteSet,
    /// With a character from 256 up.
    high: bool,
    passage: Passage,
}

impl Opening {
    const NONE: Self = Self { low: ByteSet::EMPTY, high: false, passage: Passage::Never };
    const EMPTY: Self = Self { passage: Passage::Always, ..Self::NONE };

    fn or(self, other: Self) -> Self {
        let passage = self.passage.max(other.passage);
        Self { low: self.low | other.low, high: self.high || other.high, passage }
    }

    fn then(self, other: Self) -> Self {
        match (self.passage, other.passage) {
            (Passage::Never, _) => self,
            (_, Passage::Never) => Self { passage: Passage::Never, ..self.or(other) },
            _ => self.or(other),
        }
    }

    /// Whether `rival` is of no use once a way that opens like this has consumed something. One
    /// that always gets to the end of the pattern is not, since the first way then does too.
    fn excludes(self, rival: Self) -> bool {
        !(self.low.intersects(&rival.low) || self.high && rival.high)
            && rival.passage != Passage::Perhaps
    }
}

/// What lies after a node, and the atomic group whose choices its own are.
#[derive(Clone, Copy)]
struct Context {
    follow: Opening,
    group: Option<NodeId>,
}

/// For each node, whether it is an atomic group that must stay. The pattern has no lookbehind.
pub(super) fn needed(tree: &Tree, facts: &Facts) -> Result<Vec<bool>, OutOfMemory> {
    let (nodes, openings) = (&tree.nodes, openings(tree)?);
    let opening = |id: NodeId| openings[id.0 as usize];
    let settles = |way: NodeId, rival| facts.node(way).min_len > 0 && opening(way).excludes(rival);
    let at_end = Context { follow: Opening::EMPTY, group: None };
    let mut contexts = try_filled(nodes.all().len(), at_end)?;
    let mut needed = try_filled(nodes.all().len(), false)?;
    for (index, &node) in nodes.all().iter().enumerate().rev() {
        let Context { mut follow, group } = contexts[index];
        let mut hand_down = |child: NodeId, follow, group| {
            contexts[child.0 as usize] = Context { follow, group };
        };
        let mut is_settled = true;
        match node {
            Node::Concat(items) => {
                for &item in nodes.children(items).iter().rev() {
                    hand_down(item, follow, group);
                    follow = opening(item).then(follow);
                }
            }
            Node::Alternate(branches) => {
                let mut later: Option<Opening> = None;
                for &branch in nodes.children(branches).iter().rev() {
                    hand_down(branch, follow, group);
                    is_settled &= later.is_none_or(|later| settles(branch, later));
                    later = Some(opening(branch).then(follow).or(later.unwrap_or(Opening::NONE)));
                }
            }
            Node::Repeat { body, min, max, greedy } => {
                is_settled = min == max || greedy && settles(body, follow);
                let again = if max > 1 { opening(body).then(follow) } else { Opening::NONE };
                hand_down(body, follow.or(again), group);
            }
            Node::Group { body, .. } => hand_down(body, follow, group),
            // Its end is as good as that of the pattern, unless it is dropped.
            Node::Atomic { body } => {
                hand_down(body, follow.or(Opening::EMPTY), Some(NodeId(index as u32)));
            }
            _ => {}
        }
        if let Some(group) = group {
            needed[group.0 as usize] |= !is_settled;
        }
    }
    Ok(needed)
}

fn openings(tree: &Tree) -> Result<Vec<Opening>, OutOfMemory> {
    let mut openings: Vec<Opening> = try_with_capacity(tree.nodes.all().len())?;
    for &node in tree.nodes.all() {
        let of = |id: &NodeId| openings[id.0 as usize];
        let each = |children| tree.nodes.children(children).iter().map(of);
        let tested = Opening { passage: Passage::Perhaps, ..Opening::NONE };
        openings.push(match node {
            Node::Char(ch) => match u8::try_from(ch) {
                Ok(byte) => Opening { low: ByteSet::of(byte), ..Opening::NONE },
                Err(_) => Opening { high: true, ..Opening::NONE },
            },
            Node::Set(set) => {
                let set = tree.set(set);
                let high = !matches!(&set.high, High::Ranges(ranges) if ranges.is_empty());
                Opening { low: set.low, high, ..Opening::NONE }
            }
            Node::Empty | Node::ResetStart => Opening::EMPTY,
            Node::Concat(items) => each(items).fold(Opening::EMPTY, Opening::then),
            Node::Alternate(branches) => each(branches).fold(Opening::NONE, Opening::or),
            Node::Repeat { body, min: 0, .. } => of(&body).or(Opening::EMPTY),
            Node::Repeat { body, .. } | Node::Group { body, .. } | Node::Atomic { body } => {
                of(&body)
            }
            Node::Assert(Assertion::TextEnd) => Opening::NONE,
            Node::Assert(_) | Node::Look { .. } => tested,
            Node::Backref { .. } => Opening { low: ByteSet::FULL, high: true, ..tested },
        });
    }
    Ok(openings)
}
