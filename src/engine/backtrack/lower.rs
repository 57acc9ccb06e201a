//! Turns a compact program into the backtracker's code, merging literals and saves on the way.

use super::builder::{Builder, Config};
use super::code::{Code, Inst, LITERAL_BYTES, MARKABLE_SLOTS, Manner, NO_MARK, NextUnit, Op, Role};
use super::fixed_width;
use super::guards::Guards;
use crate::charset::ByteSet;
use crate::compile::{self, Ending, FirstSet, Greed, Leaf, Pc};
use crate::memory::{OutOfMemory, TryGrow};
use crate::syntax::Assertion;

/// Each bitmap takes up to 8 KiB.
const MAX_BITMAPS: usize = 64;
/// Instructions looked at to find the units with which a match can start.
const START_EFFORT: usize = 128;

pub(super) fn lower(config: Config) -> Result<Code, OutOfMemory> {
    let (signatures, mut builder) = (config.signatures, Builder::new(config)?);
    if may_start_inside_char(&config) {
        builder.code.insts.try_push(Inst::new(Op::CharStart, Pc(1)))?;
    }
    let mut index = builder.code.insts.len();
    builder.enqueue(Pc::ENTRY, if config.may_skip { Role::Opening } else { Role::Shared })?;
    while let Some(&Inst { op: Op::Waiting(role), next: source, .. }) =
        builder.code.insts.get(index)
    {
        builder.instruction(index, source, role)?;
        index += 1;
    }
    note_next_units(&mut builder.code.insts);
    if config.frequencies.is_some() {
        for class in builder.code.classes.iter_mut().take(MAX_BITMAPS) {
            class.build_bitmap(signatures.tree)?;
            if signatures.unit_size > 1 {
                class.build_stretches(signatures.tree)?;
            }
        }
    }
    Ok(builder.code)
}

/// Whether an attempt there could succeed. Only tuned code takes the time to find out.
fn may_start_inside_char(config: &Config) -> bool {
    let &Config { program, signatures, ending, frequencies, .. } = config;
    let later_units = ByteSet::range(0x80, if signatures.unit_size == 1 { 0xBF } else { 0xFF });
    let first = || FirstSet::at(program, signatures, ending, Pc::ENTRY, START_EFFORT).next;
    signatures.has_sequences() && (frequencies.is_none() || first().intersects(&later_units))
}

fn note_next_units(insts: &mut [Inst]) {
    for index in 0..insts.len() {
        if let Inst { op: Op::Unit(unit @ 0..0x80), marks, .. } = insts[insts[index].next.index()] {
            insts[index].next_unit = Some(NextUnit { unit: unit as u8, marks });
        }
    }
}

impl Builder<'_> {
    /// Makes the instruction that is waiting at `index`.
    fn instruction(&mut self, index: usize, mut source: Pc, role: Role) -> Result<(), OutOfMemory> {
        let program = self.config.program;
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
            _ if matches!(self.code.insts[index].op, Op::Switch(_) | Op::Words(_)) => Pc::ENTRY,
            compile::Op::Look { .. } if matches!(self.code.insts[index].op, Op::Guarded { .. }) => {
                self.enqueue(source, Role::Fallback)?
            }
            compile::Op::Assert(_)
            | compile::Op::Save { .. }
            | compile::Op::Clear { .. }
            | compile::Op::Atomic { .. }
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
        let program = self.config.program;
        let register_slot = |register: u32| program.group_slots as u32 + register;
        if self.config.frequencies.is_some()
            && let Some(fixed_width) = fixed_width::find(self, source, role, next)?
        {
            return Ok(Op::FixedWidth(fixed_width));
        }
        Ok(match program[source].op {
            Source::Take { leaf, backward: true } => Op::TakeBack(self.one(leaf)?),
            Source::Take { leaf, .. } => match self.literal(source, role, next)? {
                Some(op) => op,
                None => match self.config.signatures.few_units(leaf) {
                    Some(units) => Op::AnyOf(units),
                    None => Op::Take(self.one(leaf)?),
                },
            },
            Source::Run { leaf, min, max, greed } => {
                let mut run = self.run(leaf, min, max, role == Role::Opening)?;
                if min < max && greed != Greed::Possessive {
                    run.manner = if greed == Greed::Greedy { Manner::Greedy } else { Manner::Lazy };
                    Guards(self).refine(&mut run, leaf, next)?;
                }
                Op::Run(run)
            }
            Source::Split { other } => match self.word_list(source)? {
                Some(words) => words,
                None => Guards(self).choice(source, other, role)?,
            },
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
                        && let Some(bypass) = Guards(self).bypass(body, *next)?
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
            Source::Atomic { register } => Op::Atomic { slot: register_slot(register) },
            Source::Cut { register, saves } => Op::Cut { saves, slot: register_slot(register) },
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
            Source::Match if program.resets_start => Op::MatchFromSlot,
            Source::Count { register, from, below, begins } => {
                Op::Count { slot: register_slot(register), from, below, begins }
            }
            Source::Match => match self.config.ending {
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
        let Config { program, signatures, .. } = self.config;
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
                match self.config.signatures.tree.word_sets[usize::from(words)] {
                    Some(set) => Op::Boundary {
                        negated,
                        checked: self.config.ending == Ending::Checked,
                        words,
                        one: self.one(Leaf::Set(set))?,
                    },
                    None => Op::Assert(assertion),
                }
            }
            _ => Op::Assert(assertion),
        })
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
