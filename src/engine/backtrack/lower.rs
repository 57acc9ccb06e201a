//! Turns a compact program into the backtracker's code, merging literals and saves on the way.

use super::class::Class;
use super::code::{
    Code, Inst, LITERAL_BYTES, MARKABLE_SLOTS, Manner, NO_MARK, NextUnit, One, Op, Role, Run,
};
use super::foresight::Foresight;
use super::row;
use crate::charset::ByteSet;
use crate::compile::{self, Ending, Leaf, Pc, Program, Signatures};
use crate::engine::prefilter::Frequencies;
use crate::memory::{OutOfMemory, TryGrow, try_filled, try_with_capacity};
use crate::syntax::{Assertion, UNBOUNDED};
use crate::vector::Interval;

/// Each bitmap takes up to 8 KiB.
const MAX_BITMAPS: usize = 64;
/// Allocators keep blocks of up to a kilobyte at hand.
const FIRST_CAPACITY: usize = 1024 / size_of::<Inst>();
const NOT_YET: u32 = u32::MAX;

/// What to make, and from what.
#[derive(Clone, Copy)]
pub(crate) struct Order<'a> {
    pub program: &'a Program,
    pub signatures: &'a Signatures<'a>,
    pub ending: Ending,
    /// With these the code looks ahead before it makes a choice, which takes longer to build.
    pub frequencies: Option<&'a Frequencies>,
    /// Without them, it still looks at the next character.
    pub glances: bool,
    /// A failed attempt says something about later starts: no backreference sees where it began.
    pub may_skip: bool,
}

/// How many more of each table are worth their memory and build time.
pub(super) struct Rations {
    pub follows: usize,
    pub switches: usize,
    /// Places at which one is looked for, whether or not it pays.
    pub rows: usize,
}

/// Takes one from a ration, unless none is left.
pub(super) fn spend(ration: &mut usize) -> bool {
    ration.checked_sub(1).inspect(|&left| *ration = left).is_some()
}

pub(super) struct Lowerer<'a> {
    pub order: Order<'a>,
    pub code: Code,
    pub rations: Rations,
    /// For each source instruction its number in the code, then for each set its class.
    numbers: Vec<u32>,
}

pub(super) fn lower(order: Order) -> Result<Code, OutOfMemory> {
    let Order { program, signatures, .. } = order;
    let code = Code {
        insts: try_with_capacity(program.insts.len().min(FIRST_CAPACITY))?,
        classes: Vec::new(),
    };
    let numbers = try_filled(program.insts.len() + signatures.tree.sets.len(), NOT_YET)?;
    let rations = Rations { follows: 128, switches: 512, rows: 256 };
    let mut lowerer = Lowerer { order, code, rations, numbers };
    if signatures.has_sequences() {
        lowerer.code.insts.try_push(Inst::new(Op::CharStart, Pc(1)))?;
    }
    let mut index = lowerer.code.insts.len();
    lowerer.enqueue(Pc::ENTRY, if order.may_skip { Role::Opening } else { Role::Shared })?;
    while let Some(&Inst { op: Op::Waiting(role), next: source, .. }) =
        lowerer.code.insts.get(index)
    {
        lowerer.instruction(index, source, role)?;
        index += 1;
    }
    note_next_units(&mut lowerer.code.insts);
    if order.frequencies.is_some() {
        for class in lowerer.code.classes.iter_mut().take(MAX_BITMAPS) {
            class.build_bitmap(signatures.tree)?;
            if signatures.unit_size > 1 {
                class.build_stretches(signatures.tree)?;
            }
        }
    }
    Ok(lowerer.code)
}

fn note_next_units(insts: &mut [Inst]) {
    for index in 0..insts.len() {
        if let Inst { op: Op::Unit(unit @ 0..0x80), marks, .. } = insts[insts[index].next.index()] {
            insts[index].next_unit = Some(NextUnit { unit: unit as u8, marks });
        }
    }
}

impl Lowerer<'_> {
    #[inline]
    pub fn enqueue(&mut self, source: Pc, role: Role) -> Result<Pc, OutOfMemory> {
        self.code.insts.try_push(Inst::new(Op::Waiting(role), source))?;
        Ok(Pc(self.code.insts.len() as u32 - 1))
    }

    /// Where the code for a source instruction is, or will be.
    #[inline]
    pub fn number(&mut self, source: Pc) -> Result<Pc, OutOfMemory> {
        if self.numbers[source.index()] == NOT_YET {
            self.numbers[source.index()] = self.enqueue(source, Role::Shared)?.0;
        }
        Ok(Pc(self.numbers[source.index()]))
    }

    /// Makes the instruction that is waiting at `index`.
    fn instruction(&mut self, index: usize, mut source: Pc, role: Role) -> Result<(), OutOfMemory> {
        let program = self.order.program;
        let (mut marks, mut marked) = ([NO_MARK; 2], 0);
        loop {
            match program[source].op {
                compile::Op::Jump => {}
                compile::Op::Save { slot, undo: false }
                    if marked < 2 && slot < MARKABLE_SLOTS as u32 =>
                {
                    marks[marked] = slot as u8;
                    marked += 1;
                }
                _ => break,
            }
            source = program[source].next;
        }
        let mut next = program[source].next;
        self.code.insts[index].op = self.operation(source, &mut next, role)?;
        let next = match program[source].op {
            compile::Op::Match | compile::Op::Fail => Pc::ENTRY,
            _ if matches!(self.code.insts[index].op, Op::Switch(_)) => Pc::ENTRY,
            compile::Op::Look { .. } if matches!(self.code.insts[index].op, Op::Guarded { .. }) => {
                self.enqueue(source, Role::Fallback)?
            }
            compile::Op::Assert(_) | compile::Op::Save { .. } | compile::Op::Clear { .. }
                if role == Role::Opening =>
            {
                self.enqueue(next, role)?
            }
            _ => self.number(next)?,
        };
        let inst = &mut self.code.insts[index];
        (inst.next, inst.marks) = (next, marks);
        Ok(())
    }

    /// Moves `next` on if the operation covers several source instructions.
    fn operation(&mut self, source: Pc, next: &mut Pc, role: Role) -> Result<Op, OutOfMemory> {
        use compile::Op as Source;
        let program = self.order.program;
        let register_slot = |register: u32| program.group_slots as u32 + register;
        if self.order.frequencies.is_some()
            && let Some(row) = row::find(self, source, next)?
        {
            return Ok(Op::Row(row));
        }
        Ok(match program[source].op {
            Source::Take { leaf, backward: true } => Op::TakeBack(self.one(leaf)?),
            Source::Take { leaf, .. } => match self.literal(source, role, next)? {
                Some(op) => op,
                None => match self.order.signatures.few_units(leaf) {
                    Some(units) => Op::AnyOf(units),
                    None => Op::Take(self.one(leaf)?),
                },
            },
            Source::Run { leaf, min, max, greedy } => {
                let mut run = self.run(leaf, min, max, role == Role::Opening)?;
                if min < max {
                    run.manner = if greedy { Manner::Greedy } else { Manner::Lazy };
                    Foresight(self).refine(&mut run, leaf, next)?;
                }
                match run {
                    Run {
                        manner: Manner::Possessive, min: 0, max: 1, undecided: false, ..
                    } => Op::Optional(self.one(leaf)?),
                    run => Op::Run(run),
                }
            }
            Source::Split { other } => Foresight(self).choice(source, other, role)?,
            Source::Save { slot, undo: false } => Op::Save { slot },
            Source::Save { slot, undo: true } => Op::SaveWithUndo { slot },
            Source::Clear { groups, undo: false } => Op::Clear(groups),
            Source::Clear { groups, undo: true } => Op::ClearWithUndo(groups),
            Source::Assert(assertion) => self.assertion(assertion)?,
            Source::Look { body, negated, register, .. } => match program[body] {
                compile::Inst { op: Source::Take { leaf, backward }, next }
                    if matches!(program[next].op, Source::LookMatch { .. }) =>
                {
                    Op::Peek { behind: backward, negated, one: self.one(leaf)? }
                }
                _ => {
                    if negated
                        && role != Role::Fallback
                        && let Some(bypass) = Foresight(self).bypass(body, *next)?
                    {
                        return Ok(bypass);
                    }
                    let after = std::mem::replace(next, body);
                    let otherwise = negated.then(|| self.number(after)).transpose()?;
                    Op::Look { slot: register_slot(register), otherwise }
                }
            },
            Source::LookMatch { look } => match program[look].op {
                Source::Look { negated, groups, register, .. } => Op::LookMatch {
                    negated,
                    keeps_groups: !groups.is_empty(),
                    slot: register_slot(register),
                },
                _ => unreachable!("a lookaround's end names its start"),
            },
            Source::Backref { group, comparison, backward, .. } => {
                Op::Backref { backward, comparison, group }
            }
            Source::Enter { register, optional: true } => {
                Op::SaveWithUndo { slot: register_slot(register) }
            }
            Source::Enter { register, optional: false } => {
                Op::Unset { slot: register_slot(register) }
            }
            Source::Leave { register } => Op::Progress { slot: register_slot(register) },
            Source::Match => match self.order.ending {
                Ending::Anywhere => Op::Match,
                Ending::AtTextEnd => Op::MatchAtEnd,
                Ending::Checked => Op::MatchChecked,
            },
            Source::Fail | Source::Jump => Op::Fail,
        })
    }

    /// As many plain characters from `source` on as one instruction holds. Moves `next` past them.
    fn literal(&mut self, first: Pc, role: Role, next: &mut Pc) -> Result<Option<Op>, OutOfMemory> {
        let (mut source, mut open) = (first, false);
        let Order { program, signatures, .. } = self.order;
        let size = signatures.unit_size;
        let (mut units, mut folds, mut len) = ([0; LITERAL_BYTES + 3], [0; LITERAL_BYTES], 0);
        while let compile::Op::Take { leaf, backward: false } = program[source].op
            && let Some(literal) = signatures.literal(leaf)
            && (len + literal.len) * size <= LITERAL_BYTES
        {
            units[len..len + 4].copy_from_slice(&literal.units);
            (folds[len], open) = (literal.fold, open | literal.open);
            (len, source) = (len + literal.len, program[source].next);
        }
        let op = match (len, folds[0]) {
            (1, 0) => Op::Unit(units[0]),
            (0 | 1, _) => return Ok(None),
            _ if open && role == Role::Fallback => return Ok(None),
            _ => Op::Literal {
                len: len as u8,
                words: pack(&units[..len], size),
                fold: pack(&folds[..len], size),
                otherwise: open.then(|| self.enqueue(first, Role::Fallback)).transpose()?,
            },
        };
        *next = source;
        Ok(Some(op))
    }

    fn assertion(&mut self, assertion: Assertion) -> Result<Op, OutOfMemory> {
        Ok(match assertion {
            Assertion::TextStart => Op::TextStart,
            Assertion::TextEnd => Op::TextEnd,
            Assertion::WordBoundary { words, negated } => {
                match self.order.signatures.tree.word_sets[usize::from(words)] {
                    Some(set) => Op::Boundary {
                        negated,
                        checked: self.order.ending == Ending::Checked,
                        words,
                        one: self.one(Leaf::Set(set))?,
                    },
                    None => Op::Assert(assertion),
                }
            }
            _ => Op::Assert(assertion),
        })
    }

    fn one(&mut self, leaf: Leaf) -> Result<One, OutOfMemory> {
        let (sure, undecided) = self.decide(leaf, true);
        Ok(One { sure, undecided, class: self.class(leaf, undecided)? })
    }

    fn run(&mut self, leaf: Leaf, min: u32, max: u32, opens: bool) -> Result<Run, OutOfMemory> {
        let (sure, undecided) = self.decide(leaf, min > 1 || max != UNBOUNDED);
        let (class, leads) = (self.class(leaf, undecided)?, opens && max == UNBOUNDED);
        let stops = self.order.frequencies.and_then(|_| Interval::of(!sure));
        let (manner, sure) = (Manner::Possessive, sure.into());
        Ok(Run { manner, sure, class, min, max, undecided, leads, stops, sequel: None })
    }

    /// The signatures that are members for certain, and whether others may be. Where characters
    /// are `counted`, only those of one unit are certain.
    pub fn decide(&self, leaf: Leaf, counted: bool) -> (ByteSet, bool) {
        let signatures = self.order.signatures;
        let (first, mut sure) = (signatures.first(leaf), signatures.sure(leaf));
        if !signatures.has_sequences() {
            return (sure, sure != first);
        }
        if counted {
            sure = sure & ByteSet::ASCII;
        }
        let all_or_none = sure | ByteSet::ASCII == ByteSet::FULL || first & ByteSet::ASCII == first;
        (sure, !all_or_none)
    }

    fn class(&mut self, leaf: Leaf, needed: bool) -> Result<u32, OutOfMemory> {
        let fresh = self.code.classes.len() as u32;
        if !needed {
            return Ok(NOT_YET);
        }
        if let Leaf::Set(set) = leaf {
            let known = &mut self.numbers[self.order.program.insts.len() + set.0 as usize];
            if *known != NOT_YET {
                return Ok(*known);
            }
            *known = fresh;
        }
        self.code.classes.try_push(Class::new(leaf))?;
        Ok(fresh)
    }
}

/// Units of `size` bytes as they lie in memory, with ones after them.
fn pack(units: &[u32], size: usize) -> [u64; 2] {
    let mut bytes = [0xFF; LITERAL_BYTES];
    let (pairs, quads) = (|unit: u32| (unit as u16).to_ne_bytes(), u32::to_ne_bytes);
    match size {
        1 => bytes.iter_mut().zip(units).for_each(|(place, &unit)| *place = unit as u8),
        2 => bytes
            .as_chunks_mut()
            .0
            .iter_mut()
            .zip(units)
            .for_each(|(place, &unit)| *place = pairs(unit)),
        _ => bytes
            .as_chunks_mut()
            .0
            .iter_mut()
            .zip(units)
            .for_each(|(place, &unit)| *place = quads(unit)),
    }
    let all = u128::from_le_bytes(bytes);
    [all as u64, (all >> 64) as u64]
}
