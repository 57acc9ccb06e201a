//! Settles "an optional iteration may not be empty" at compile time.
//!
//! A thread needs to know one thing: which loop, if any, has begun an optional iteration and
//! consumed nothing since. The reachable pairs of an instruction and that loop become ordinary
//! states, after which no cycle is empty and textbook automata are exact. This is the bit of
//! Barrière and Pit-Claudel's RegElk, widened to name the loop so that `x+` needs one copy of `x`.

use std::collections::HashMap;

use foldhash::fast::RandomState;

use super::program::{Inst, Op, Pc, Program};
use crate::memory::{OutOfMemory, TryGrow};

/// The register of the loop whose iteration is still empty.
type Fresh = Option<u32>;

struct Pairs<'a> {
    source: &'a Program,
    numbers: HashMap<(Pc, Fresh), Pc, RandomState>,
    in_order: Vec<(Pc, Fresh)>,
}

impl Pairs<'_> {
    fn number(&mut self, pc: Pc, fresh: Fresh) -> Result<Pc, OutOfMemory> {
        let forgets = matches!(
            self.source[pc].op,
            Op::Take { .. } | Op::Match | Op::LookMatch { .. } | Op::Enter { optional: true, .. }
        );
        let pair = (pc, fresh.filter(|_| !forgets));
        if let Some(&number) = self.numbers.get(&pair) {
            return Ok(number);
        }
        let number = Pc(self.in_order.len() as u32);
        self.in_order.try_push(pair)?;
        self.numbers.try_reserve(1)?;
        self.numbers.insert(pair, number);
        Ok(number)
    }

    fn rewrite(&mut self, pc: Pc, fresh: Fresh) -> Result<Inst, OutOfMemory> {
        let Inst { mut op, next } = self.source[pc];
        let mut after = fresh;
        match &mut op {
            // Copies of a lookaround share its body, so the automata never ask which one ended.
            Op::Match | Op::Fail | Op::LookMatch { .. } => return Ok(Inst { op, next: Pc::ENTRY }),
            Op::Leave { register } if fresh == Some(*register) => {
                return Ok(Inst { op: Op::Fail, next: Pc::ENTRY });
            }
            Op::Enter { register, optional: true } => (after, op) = (Some(*register), Op::Jump),
            Op::Enter { .. } | Op::Leave { .. } => op = Op::Jump,
            Op::Split { other } => *other = self.number(*other, fresh)?,
            Op::Look { body, .. } => *body = self.number(*body, None)?,
            Op::Backref { if_empty, .. } => {
                *if_empty = self.number(*if_empty, fresh)?;
                after = None;
            }
            _ => {}
        }
        Ok(Inst { op, next: self.number(next, after)? })
    }
}

pub(super) fn settle(source: &Program) -> Result<Program, OutOfMemory> {
    let mut pairs = Pairs { source, numbers: HashMap::default(), in_order: Vec::new() };
    pairs.number(Pc::ENTRY, None)?;
    let mut insts = Vec::new();
    while let Some(&(pc, fresh)) = pairs.in_order.get(insts.len()) {
        insts.try_push(pairs.rewrite(pc, fresh)?)?;
    }
    Ok(Program { insts, group_slots: source.group_slots, ..Program::default() })
}
