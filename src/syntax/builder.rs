//! Turns a flat series of terms, bars and parentheses into nodes, with an explicit stack.

use super::cursor::Cursor;
use super::tree::{Children, Node, NodeId, Nodes};
use super::{errors, limits};
use crate::error::Error;
use crate::memory::{OutOfMemory, SmallStack, TryGrow, try_push_small, try_with_capacity};

/// The most nodes reserved in advance, so that a pattern of long classes does not hold a
/// needlessly large array.
const MAX_RESERVED_NODES: usize = 48;

/// What modifiers can change. Only `perl_syntax` has the last three.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Modes {
    pub icase: bool,
    pub multiline: bool,
    pub dotall: bool,
    pub extended: bool,
    pub named_groups_only: bool,
    pub ungreedy: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum GroupKind {
    #[default]
    Plain,
    Capture,
    Look {
        behind: bool,
        negated: bool,
    },
    Atomic,
}

impl GroupKind {
    /// After `(?`, reads `=`, `!`, `<=` or `<!`.
    #[inline]
    pub fn read_lookaround(cursor: &mut Cursor) -> Option<Self> {
        let behind = cursor.sees("<");
        let sign @ (b'=' | b'!') = cursor.peek_past(behind.into())? else { return None };
        cursor.at += 1 + usize::from(behind);
        Some(Self::Look { behind, negated: sign == b'!' })
    }
}

/// What a quantifier would apply to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Last {
    Nothing,
    Assertion,
    Atom,
    /// An atom under this many quantifiers.
    Repeat(u16),
}

/// An open group, or the whole pattern.
#[derive(Clone, Copy, Default)]
struct Frame {
    kind: GroupKind,
    modes: Modes,
    /// It is a lookaround, or lies in one.
    in_lookaround: bool,
    opened_at: u32,
    /// Where in `pending` its finished branches begin, and where its current branch does.
    first_branch: u32,
    first_term: u32,
    /// How many capturing groups had opened when its first branch began, and its current one.
    groups_before: u32,
    groups_before_branch: u32,
}

pub(super) struct Builder {
    pub nodes: Nodes,
    /// Nodes that have no parent yet.
    pending: Vec<NodeId>,
    outer: SmallStack<Frame, 3>,
    frame: Frame,
    pub last: Last,
    /// The capturing groups opened so far. Under `nosubs` they are counted but leave no node.
    pub group_count: u32,
    nosubs: bool,
}

impl Builder {
    #[inline(always)]
    pub fn new(pattern_len: usize, modes: Modes, nosubs: bool) -> Result<Self, OutOfMemory> {
        let capacity = (pattern_len + 1).min(MAX_RESERVED_NODES);
        Ok(Self {
            nodes: Nodes::with_capacity(capacity)?,
            pending: try_with_capacity(capacity)?,
            outer: SmallStack::new(),
            frame: Frame { modes, ..Frame::default() },
            last: Last::Nothing,
            group_count: 0,
            nosubs,
        })
    }

    #[inline]
    pub fn modes(&self) -> Modes {
        self.frame.modes
    }

    /// They hold to the end of the open group, in its later branches too.
    pub fn set_modes(&mut self, modes: Modes) {
        self.frame.modes = modes;
    }

    pub fn is_in_lookaround(&self) -> bool {
        self.frame.in_lookaround
    }

    pub fn is_in_group(&self) -> bool {
        !self.outer.is_empty()
    }

    /// Whether this capturing group has opened and closed.
    pub fn is_closed(&self, group: u32) -> bool {
        let is_it =
            |frame: &Frame| frame.kind == GroupKind::Capture && frame.groups_before == group;
        group <= self.group_count && !self.open_frames().any(is_it)
    }

    /// Whether a `|` lies between this earlier group and here, so that no match takes in both.
    pub fn is_in_other_branch(&self, group: u32) -> bool {
        self.open_frames()
            .any(|frame| frame.groups_before < group && group <= frame.groups_before_branch)
    }

    fn open_frames(&self) -> impl Iterator<Item = &Frame> {
        self.outer.iter().chain([&self.frame])
    }

    /// Adds a term to the current branch.
    #[inline(always)]
    pub fn push(&mut self, node: Node) -> Result<(), OutOfMemory> {
        self.last = if matches!(node, Node::Assert(_)) { Last::Assertion } else { Last::Atom };
        let id = self.nodes.add(node)?;
        self.pending.try_push(id)
    }

    /// Repeats the last term.
    #[inline]
    pub fn repeat(&mut self, min: u32, max: u32, greedy: bool, at: usize) -> Result<(), Error> {
        let stacked = match self.last {
            Last::Nothing => return Err(errors::NOTHING_TO_REPEAT.at(at)),
            Last::Assertion => return Err(errors::REPEATED_ASSERTION.at(at)),
            Last::Atom => 0,
            Last::Repeat(stacked) => stacked,
        };
        if usize::from(stacked) == limits::MAX_NESTING {
            return Err(limits::NESTED_TOO_DEEPLY.at(at));
        }
        self.last = Last::Repeat(stacked + 1);
        Ok(self.wrap_last(|body| Node::Repeat { body, min, max, greedy })?)
    }

    /// Makes the last term one of two branches, of which the other is empty.
    pub fn offer_nothing_instead(&mut self, prefers_term: bool) -> Result<(), OutOfMemory> {
        let mark = self.mark() - 1;
        self.push(Node::Empty)?;
        if !prefers_term {
            self.pending.swap(mark, mark + 1);
        }
        self.join(mark, Node::Alternate)
    }

    pub fn next_branch(&mut self) -> Result<(), OutOfMemory> {
        self.join(self.frame.first_term as usize, Node::Concat)?;
        self.frame.first_term = self.pending.len() as u32;
        self.frame.groups_before_branch = self.group_count;
        self.last = Last::Nothing;
        Ok(())
    }

    #[inline]
    pub fn open(&mut self, kind: GroupKind, modes: Modes, at: usize) -> Result<(), Error> {
        if self.outer.len() == limits::MAX_NESTING {
            return Err(limits::NESTED_TOO_DEEPLY.at(at));
        }
        if kind == GroupKind::Capture {
            self.group_count += 1;
            if self.group_count > limits::MAX_GROUPS && !self.nosubs {
                return Err(limits::TOO_MANY_GROUPS.at(at));
            }
        }
        try_push_small(&mut self.outer, self.frame)?;
        self.frame = Frame {
            kind,
            modes,
            in_lookaround: self.frame.in_lookaround || matches!(kind, GroupKind::Look { .. }),
            opened_at: at as u32,
            first_branch: self.pending.len() as u32,
            first_term: self.pending.len() as u32,
            groups_before: self.group_count,
            groups_before_branch: self.group_count,
        };
        self.last = Last::Nothing;
        Ok(())
    }

    #[inline]
    pub fn close(&mut self, at: usize) -> Result<(), Error> {
        let outer = self.outer.pop().ok_or(errors::UNOPENED_GROUP.at(at))?;
        self.join_branches()?;
        let Frame { kind, groups_before: index, .. } = std::mem::replace(&mut self.frame, outer);
        self.last = Last::Atom;
        match kind {
            GroupKind::Capture if !self.nosubs => {
                self.wrap_last(|body| Node::Group { body, index })?
            }
            GroupKind::Capture | GroupKind::Plain => {}
            GroupKind::Atomic => self.wrap_last(|body| Node::Atomic { body })?,
            GroupKind::Look { behind, negated } => {
                self.wrap_last(|body| Node::Look { body, behind, negated })?;
                self.last = Last::Assertion;
            }
        }
        Ok(())
    }

    #[inline]
    pub fn finish(&mut self) -> Result<Nodes, Error> {
        if self.is_in_group() {
            return Err(errors::UNCLOSED_GROUP.at(self.frame.opened_at as usize));
        }
        self.join_branches()?;
        self.nodes.root = self.pending[0];
        Ok(std::mem::take(&mut self.nodes))
    }

    /// Marks where the terms of a later [`Self::join`] begin.
    pub fn mark(&self) -> usize {
        self.pending.len()
    }

    /// Makes one term of all those since `mark`.
    #[inline(always)]
    pub fn join(&mut self, mark: usize, parent: fn(Children) -> Node) -> Result<(), OutOfMemory> {
        if self.pending.len() == mark + 1 { Ok(()) } else { self.add_parent(mark, parent) }
    }

    fn add_parent(&mut self, mark: usize, parent: fn(Children) -> Node) -> Result<(), OutOfMemory> {
        let node = match &self.pending[mark..] {
            [] => Node::Empty,
            children => parent(self.nodes.add_children(children)?),
        };
        self.pending.truncate(mark);
        self.push(node)
    }

    #[inline]
    pub fn wrap_last(&mut self, parent: impl FnOnce(NodeId) -> Node) -> Result<(), OutOfMemory> {
        if let Some(last) = self.pending.last_mut() {
            *last = self.nodes.add(parent(*last))?;
        }
        Ok(())
    }

    #[inline(always)]
    fn join_branches(&mut self) -> Result<(), OutOfMemory> {
        self.join(self.frame.first_term as usize, Node::Concat)?;
        self.join(self.frame.first_branch as usize, Node::Alternate)
    }
}
