//! Turns each member into an automaton over signatures that accepts at least what the member does.
//!
//! | In the member | In the automaton |
//! |---|---|
//! | Lookaround, `\K` | Nothing |
//! | An atomic group | Its body |
//! | A backreference | Any text |
//! | `x{3,100}` | `x{3,}`, which is exact on up to 100 units |
//! | `x{100}` | `x{16,}` |
//! | `\w{14}` before a literal | `\w+` |
//! | A character outside ASCII | The signatures of its units |

use foldhash::fast::FixedState;
use hashbrown::HashMap;

use super::alphabet::WORD_CHARS;
use super::nfa::{Inst, Op};
use crate::charset::ByteSet;
use crate::compile::{Leaf, Signatures};
use crate::memory::{OutOfMemory, TryGrow};
use crate::syntax::{Assertion, Node, NodeId, UNBOUNDED};

/// No part of a member is written out more often than this, however its counts nest.
const MAX_COPIES: u32 = 16;
/// Copies that may be left out rule out little, and neither do those of `.` and its like. But a DFA
/// needs states for each way in which attempts can be spread over them.
const MAX_LOOSE_COPIES: u32 = 4;
/// Of the 128 in ASCII: more than the digits, and nearly all.
const MANY_CHARS: usize = 16;
const MOST_CHARS: usize = 100;
const SHORTEST_LITERAL: usize = 3;

pub(crate) struct Member<'a> {
    pub signatures: Signatures<'a>,
    /// It matches only at the start of the text.
    pub is_anchored: bool,
}

/// On which texts a member's automaton accepts no more than the member.
#[derive(Clone, Copy)]
pub(super) struct Exactness {
    shorter_than: usize,
    only_on_ascii: bool,
}

impl Exactness {
    const ALWAYS: Self = Self { shorter_than: usize::MAX, only_on_ascii: false };
    const NEVER: Self = Self { shorter_than: 0, only_on_ascii: false };

    #[inline(always)]
    pub fn holds(self, len: usize, is_ascii: impl FnOnce() -> bool) -> bool {
        len < self.shorter_than && (!self.only_on_ascii || is_ascii())
    }
}

#[derive(Default)]
pub(super) struct Relaxed {
    /// That of each member in turn, and where each ends.
    pub code: Vec<Inst>,
    pub ends: Vec<usize>,
    pub classes: Vec<ByteSet>,
    pub exactness: Vec<Exactness>,
    /// Every member is.
    pub is_anchored: bool,
}

/// How a repeat is written: copies that must match, then some that may, or else a loop.
#[derive(Clone, Copy)]
struct Copies {
    required: u32,
    optional: Option<u32>,
}

impl Copies {
    fn total(self) -> u32 {
        (self.required + self.optional.unwrap_or(0)).max(1)
    }
}

/// What a node is told by those around it.
#[derive(Clone, Copy)]
struct Context {
    /// How often a part of it may be written.
    copies: u32,
    is_top_level: bool,
    /// A literal follows, which rules out more than any count here could.
    is_lead_in: bool,
}

enum Task {
    Visit(NodeId, Context),
    EndPiece {
        start: usize,
    },
    /// These three are for the branches of a choice but its last, which needs no split or jump.
    OpenBranch,
    CloseBranch,
    CloseChoice {
        branches: usize,
    },
    CloseRepeat {
        body: usize,
        copies: Copies,
    },
}

#[derive(Default)]
struct Writer {
    out: Relaxed,
    class_numbers: HashMap<ByteSet, u32, FixedState>,
    tasks: Vec<Task>,
    /// Splits and jumps whose targets are yet to be written.
    open: Vec<usize>,
}

pub(super) fn all(
    members: &mut dyn Iterator<Item = Result<Option<Member>, OutOfMemory>>,
) -> Result<Relaxed, OutOfMemory> {
    let mut writer = Writer::default();
    writer.out.is_anchored = true;
    for (index, member) in (0..).zip(members) {
        let mut exactness = Exactness::ALWAYS;
        match member? {
            Some(Member { signatures, is_anchored }) => {
                writer.out.is_anchored &= is_anchored;
                exactness.only_on_ascii = !signatures.chars_are_bytes();
                writer.member(&signatures, &mut exactness)?;
            }
            None => writer.take(ByteSet::EMPTY)?,
        }
        writer.push(Op::Accept { member: index })?;
        writer.out.ends.try_push(writer.out.code.len())?;
        writer.out.exactness.try_push(exactness)?;
    }
    Ok(writer.out)
}

impl Writer {
    fn member(
        &mut self,
        member: &Signatures,
        exactness: &mut Exactness,
    ) -> Result<(), OutOfMemory> {
        let context = Context { copies: MAX_COPIES, is_top_level: true, is_lead_in: false };
        self.tasks.try_push(Task::Visit(member.tree.nodes.root, context))?;
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Visit(node, context) => self.visit(member, node, context, exactness)?,
                Task::EndPiece { start } => {
                    if let Some(last) = self.out.code[start..].last_mut() {
                        last.ends_piece = true;
                    }
                }
                Task::OpenBranch => self.open_branch()?,
                Task::CloseBranch => self.close_branch()?,
                Task::CloseChoice { branches } => self.close_choice(branches),
                Task::CloseRepeat { body, copies } => self.close_repeat(body, copies)?,
            }
        }
        Ok(())
    }

    fn visit(
        &mut self,
        member: &Signatures,
        id: NodeId,
        mut context: Context,
        exactness: &mut Exactness,
    ) -> Result<(), OutOfMemory> {
        let (nodes, node) = (&member.tree.nodes, member.tree.nodes.get(id));
        let is_wrapper = matches!(node, Node::Concat(_) | Node::Group { .. } | Node::Atomic { .. });
        if context.is_top_level && !is_wrapper {
            context.is_top_level = false;
            self.tasks.try_push(Task::EndPiece { start: self.out.code.len() })?;
        }
        let visit = |node| Task::Visit(node, context);
        match node {
            Node::Empty | Node::ResetStart | Node::Repeat { max: 0, .. } => {}
            Node::Char(ch) => self.leaf(member, Leaf::Char(ch))?,
            Node::Set(set) => self.leaf(member, Leaf::Set(set))?,
            Node::Group { body, .. } => self.tasks.try_push(visit(body))?,
            Node::Concat(items) => {
                let items = nodes.children(items);
                let literal = first_literal(member, items).unwrap_or(0);
                for (index, &item) in items.iter().enumerate().rev() {
                    let is_lead_in = context.is_lead_in || index < literal;
                    self.tasks.try_push(Task::Visit(item, Context { is_lead_in, ..context }))?;
                }
            }
            Node::Alternate(branches) => {
                let Some((&last, others)) = nodes.children(branches).split_last() else {
                    return self.take(ByteSet::EMPTY);
                };
                self.tasks.try_push(Task::CloseChoice { branches: others.len() })?;
                self.tasks.try_push(visit(last))?;
                for &branch in others.iter().rev() {
                    for task in [Task::CloseBranch, visit(branch), Task::OpenBranch] {
                        self.tasks.try_push(task)?;
                    }
                }
            }
            Node::Repeat { body, min, max, .. } => {
                let breadth = Leaf::of(nodes.get(body)).map_or(0, |leaf| breadth(member, leaf));
                let most = match breadth {
                    MANY_CHARS.. if context.is_lead_in => 1,
                    MOST_CHARS.. => context.copies.min(MAX_LOOSE_COPIES),
                    _ => context.copies,
                };
                let copies = copies_of(min, max, most, exactness);
                let task = self.open_repeat(copies)?;
                self.tasks.try_push(task)?;
                let copies = context.copies / copies.total();
                self.tasks.try_push(Task::Visit(body, Context { copies, ..context }))?;
            }
            Node::Assert(assertion) => self.assert(member, assertion, exactness)?,
            Node::Look { .. } => *exactness = Exactness::NEVER,
            Node::Atomic { body } => {
                *exactness = Exactness::NEVER;
                self.tasks.try_push(visit(body))?;
            }
            Node::Backref { .. } => {
                *exactness = Exactness::NEVER;
                let task = self.open_repeat(Copies { required: 0, optional: None })?;
                self.tasks.try_push(task)?;
                self.take(ByteSet::FULL)?;
            }
        }
        Ok(())
    }

    fn leaf(&mut self, member: &Signatures, leaf: Leaf) -> Result<(), OutOfMemory> {
        let first = member.first(leaf);
        if !member.has_sequences() || !first.intersects(&!ByteSet::ASCII) {
            return self.take(first);
        }
        let mut branches = 0;
        let mut spellings = member.spellings(leaf).peekable();
        while let Some(spelling) = spellings.next() {
            let is_last = spellings.peek().is_none();
            if !is_last {
                self.open_branch()?;
            }
            spelling.units[..spelling.len].iter().try_for_each(|&class| self.take(class))?;
            if !is_last {
                self.close_branch()?;
                branches += 1;
            }
        }
        self.close_choice(branches);
        Ok(())
    }

    fn assert(
        &mut self,
        member: &Signatures,
        assertion: Assertion,
        exactness: &mut Exactness,
    ) -> Result<(), OutOfMemory> {
        if let Assertion::WordBoundary { words, .. } = assertion {
            let words = member.tree.word_sets[usize::from(words)];
            if words.map(|set| member.tree.set(set).low & ByteSet::ASCII) != Some(WORD_CHARS) {
                *exactness = Exactness::NEVER;
                return Ok(());
            }
        }
        exactness.only_on_ascii |= !matches!(assertion, Assertion::TextStart | Assertion::TextEnd);
        self.push(Op::Assert(assertion))
    }

    fn open_branch(&mut self) -> Result<(), OutOfMemory> {
        self.open.try_push(self.out.code.len())?;
        self.push(Op::Split(0))
    }

    fn close_branch(&mut self) -> Result<(), OutOfMemory> {
        let jump = self.out.code.len();
        let split = std::mem::replace(self.open.last_mut().expect("a branch is open"), jump);
        self.out.code[split].op = Op::split(split, jump + 1);
        self.push(Op::Jump(1))
    }

    fn close_choice(&mut self, branches: usize) {
        let code = &mut self.out.code;
        let end = code.len();
        for jump in self.open.drain(self.open.len() - branches..) {
            code[jump].op = Op::jump(jump, end);
        }
    }

    fn open_repeat(&mut self, copies: Copies) -> Result<Task, OutOfMemory> {
        if copies.required == 0 {
            self.push(Op::Split(0))?;
        }
        Ok(Task::CloseRepeat { body: self.out.code.len(), copies })
    }

    /// The first copy has been written, from `body` on.
    fn close_repeat(&mut self, body: usize, copies: Copies) -> Result<(), OutOfMemory> {
        let code = &mut self.out.code;
        let (len, skippable) = (code.len() - body, copies.total() - copies.required.max(1));
        let end = body
            + copies.total() as usize * len
            + skippable as usize
            + usize::from(copies.optional.is_none());
        code.try_reserve(end - code.len())?;
        if copies.required == 0 {
            code[body - 1].op = Op::split(body - 1, end);
        }
        for copy in 1..copies.total() {
            if copy >= copies.required {
                code.push(Op::split(code.len(), end).into());
            }
            code.extend_from_within(body..body + len);
        }
        if copies.optional.is_none() {
            code.push(Op::split(code.len(), code.len() - len).into());
        }
        Ok(())
    }

    fn take(&mut self, class: ByteSet) -> Result<(), OutOfMemory> {
        let classes = &mut self.out.classes;
        self.class_numbers.try_reserve(1).map_err(|_| OutOfMemory)?;
        let number = *self.class_numbers.entry(class).or_insert(classes.len() as u32);
        if number as usize == classes.len() {
            classes.try_push(class)?;
        }
        self.push(Op::Take { class: number })
    }

    fn push(&mut self, op: Op) -> Result<(), OutOfMemory> {
        self.out.code.try_push(op.into())
    }
}

fn breadth(member: &Signatures, leaf: Leaf) -> usize {
    (member.first(leaf) & ByteSet::ASCII).len()
}

/// The item with which the first literal starts. Its letters may be of either case.
fn first_literal(member: &Signatures, items: &[NodeId]) -> Option<usize> {
    let nodes = &member.tree.nodes;
    let is_letter =
        |&id: &NodeId| Leaf::of(nodes.get(id)).is_some_and(|leaf| breadth(member, leaf) <= 2);
    let is_literal = |items: &[NodeId]| {
        items.first_chunk::<SHORTEST_LITERAL>().is_some_and(|first| first.iter().all(is_letter))
    };
    (0..items.len()).find(|&index| {
        let inner = match nodes.get(items[index]) {
            Node::Group { body, .. } => nodes.get(body),
            node => node,
        };
        is_literal(if let Node::Concat(inner) = inner {
            nodes.children(inner)
        } else {
            &items[index..]
        })
    })
}

/// Writes at most `most` copies.
fn copies_of(min: u32, max: u32, most: u32, exactness: &mut Exactness) -> Copies {
    if max <= most && max - min <= MAX_LOOSE_COPIES {
        return Copies { required: min, optional: Some(max - min) };
    }
    if min > most {
        *exactness = Exactness::NEVER;
    } else if max != UNBOUNDED {
        exactness.shorter_than = exactness.shorter_than.min(max as usize + 1);
    }
    Copies { required: min.min(most), optional: None }
}
