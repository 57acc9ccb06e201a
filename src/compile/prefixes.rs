//! Literal prefixes: the ways in which the text can go on from an instruction, as sequences of
//! signature sets. Every match through that instruction fits one of them.

use super::program::{Leaf, Op, Pc, Program};
use super::signatures::Signatures;
use crate::charset::ByteSet;
use crate::memory::{OutOfMemory, TryGrow, try_collect, try_filled};
use crate::syntax::Assertion;

/// Prefixes end where there would be more than this many; a scan has only eight buckets for them.
const MAX_PREFIXES: usize = 96;
/// How far prefixes go while they are few, and once they are many.
const MAX_DEPTH: usize = 24;
const MAX_DEPTH_OF_MANY: usize = 8;
const FEW: usize = 8;
/// Instructions followed for each unit of depth.
const MAX_EFFORT: usize = 1024;

pub(crate) struct Prefixes {
    /// Row after row. Column 0 is the unit before the instruction's position.
    sets: Vec<ByteSet>,
    /// How many units each prefix covers from that position on.
    pub depth: usize,
    /// Ways through a `^` were left out, so nothing is known of a match at the start of the text.
    pub omits_text_start: bool,
}

#[derive(Clone, Copy)]
struct Thread {
    pc: Pc,
    /// Characters taken by the run at `pc`.
    count: u32,
    /// Units taken in all.
    len: usize,
    /// The last of them, in [`Extractor::links`].
    last: usize,
    /// The assertion passed before the first unit.
    opening: Option<Assertion>,
    /// The atomic groups that it has entered and not left.
    atomic_depth: u16,
}

struct Extractor<'a> {
    program: &'a Program,
    signatures: &'a Signatures<'a>,
    /// A set, and the link before it.
    links: Vec<(ByteSet, usize)>,
    omits_text_start: bool,
}

impl Prefixes {
    /// Those of all the `places` together.
    pub fn from(
        program: &Program,
        signatures: &Signatures,
        places: &[Pc],
        max_depth: usize,
    ) -> Result<Self, OutOfMemory> {
        let mut extractor = Extractor {
            program,
            signatures,
            links: vec![(ByteSet::FULL, 0)],
            omits_text_start: false,
        };
        let thread = |&pc| Thread { pc, count: 0, len: 0, last: 0, opening: None, atomic_depth: 0 };
        let mut threads = try_collect(places.iter().map(thread))?;
        let mut depth = 0;
        while depth < max_depth.min(if threads.len() > FEW { MAX_DEPTH_OF_MANY } else { MAX_DEPTH })
        {
            let Some(longer) = extractor.extend(&threads, depth)? else { break };
            (threads, depth) = (longer, depth + 1);
        }
        let mut sets = try_filled(threads.len() * (depth + 1), ByteSet::FULL)?;
        for (row, thread) in sets.chunks_exact_mut(depth + 1).zip(&threads) {
            let mut link = thread.last;
            for column in (0..=thread.len).rev() {
                if let Some(set) = row.get_mut(column) {
                    *set = extractor.links[link].0;
                }
                link = extractor.links[link].1;
            }
        }
        Ok(Self { sets, depth, omits_text_start: extractor.omits_text_start })
    }

    /// The one prefix that ends where the lookbehind with this `body` holds, as far back as that
    /// has no choice. It begins `depth` units earlier.
    pub fn behind(
        program: &Program,
        signatures: &Signatures,
        body: Pc,
    ) -> Result<Self, OutOfMemory> {
        let (mut sets, mut pc) = (Vec::new(), program.skip_saves(body));
        while let Op::Take { leaf, backward: true } = program[pc].op {
            let mut spellings = signatures.spellings(leaf);
            let (Some(spelling), None) = (spellings.next(), spellings.next()) else { break };
            if sets.len() + spelling.len > MAX_DEPTH {
                break;
            }
            spelling.units[..spelling.len].iter().rev().try_for_each(|&set| sets.try_push(set))?;
            pc = program.skip_saves(program[pc].next);
        }
        sets.try_push(ByteSet::FULL)?;
        sets.reverse();
        Ok(Self { depth: sets.len() - 1, sets, omits_text_start: false })
    }

    /// One of `len` units in a row from `set`, or as many as prefixes go.
    pub fn uniform(set: ByteSet, len: usize) -> Result<Self, OutOfMemory> {
        let depth = len.min(MAX_DEPTH);
        let mut sets = try_filled(depth + 1, set)?;
        sets[0] = ByteSet::FULL;
        Ok(Self { sets, depth, omits_text_start: false })
    }

    /// Notes that the unit before the position is always in `set`.
    pub fn preceded_by(&mut self, set: ByteSet) {
        self.sets.iter_mut().step_by(self.depth + 1).for_each(|before| *before = *before & set);
    }

    /// Row after row.
    pub fn sets(&self) -> &[ByteSet] {
        &self.sets
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[ByteSet]> + Clone {
        self.sets.chunks_exact(self.depth + 1)
    }

    /// What any prefix admits in one column.
    pub fn union(&self, column: usize) -> ByteSet {
        self.rows().fold(ByteSet::EMPTY, |union, row| union | row[column])
    }
}

impl Extractor<'_> {
    /// Makes every thread longer than `depth`, unless one can end or they grow too many.
    fn extend(
        &mut self,
        threads: &[Thread],
        depth: usize,
    ) -> Result<Option<Vec<Thread>>, OutOfMemory> {
        let (mut open, mut longer) = (Vec::new(), Vec::new());
        open.try_extend(threads)?;
        for _ in 0..MAX_EFFORT {
            let Some(mut thread) = open.pop() else { return Ok(Some(longer)) };
            let inst = self.program[thread.pc];
            let onward = Thread { pc: inst.next, count: 0, ..thread };
            match inst.op {
                _ if thread.len > depth => longer.try_push(thread)?,
                Op::Take { leaf, backward: false } => self.take(onward, leaf, &mut longer)?,
                Op::Run { leaf, min, max, .. } => {
                    if thread.count >= min {
                        open.try_push(onward)?;
                    }
                    if thread.count < max {
                        thread.count += 1;
                        self.take(thread, leaf, &mut longer)?;
                    }
                }
                Op::Split { other } => {
                    open.try_extend(&[Thread { pc: other, ..onward }, onward])?
                }
                Op::Assert(Assertion::TextStart) => self.omits_text_start |= depth == 0,
                Op::Assert(assertion) if depth == 0 => {
                    open.try_push(Thread { opening: Some(assertion), ..onward })?;
                }
                Op::Atomic { .. } => {
                    open.try_push(Thread { atomic_depth: thread.atomic_depth + 1, ..onward })?;
                }
                Op::Cut { .. } if thread.atomic_depth > 0 => {
                    open.try_push(Thread { atomic_depth: thread.atomic_depth - 1, ..onward })?;
                }
                Op::Take { .. } | Op::Backref { .. } => break,
                Op::Cut { .. } | Op::LookMatch { .. } | Op::Match => break,
                Op::Fail => {}
                Op::Look { .. } if depth > 0 => {
                    let pc = self.program.required_lookahead(thread.pc).unwrap_or(inst.next);
                    open.try_push(Thread { pc, ..onward })?;
                }
                _ => open.try_push(onward)?,
            }
            if longer.len() > MAX_PREFIXES {
                break;
            }
        }
        Ok(None)
    }

    fn take(
        &mut self,
        mut thread: Thread,
        leaf: Leaf,
        out: &mut Vec<Thread>,
    ) -> Result<(), OutOfMemory> {
        if thread.len == 0 {
            thread.last = self.link(self.unit_before(thread.opening, leaf), 0)?;
        }
        for spelling in self.signatures.spellings(leaf) {
            let mut last = thread.last;
            for &set in &spelling.units[..spelling.len] {
                last = self.link(set, last)?;
            }
            out.try_push(Thread { len: thread.len + spelling.len, last, ..thread })?;
        }
        Ok(())
    }

    fn link(&mut self, set: ByteSet, before: usize) -> Result<usize, OutOfMemory> {
        self.links.try_push((set, before))?;
        Ok(self.links.len() - 1)
    }

    fn unit_before(&self, opening: Option<Assertion>, first: Leaf) -> ByteSet {
        match opening {
            Some(Assertion::LineStart) => self.signatures.line_terminators(),
            Some(Assertion::WordBoundary { words, negated: false }) => {
                match self.signatures.tree.word_sets[usize::from(words)].map(Leaf::Set) {
                    Some(words) if self.signatures.is_subset(first, words) => {
                        !(self.signatures.sure(words) & ByteSet::ASCII)
                    }
                    _ => ByteSet::FULL,
                }
            }
            _ => ByteSet::FULL,
        }
    }
}
