//! Looks past each choice at build time, so that at run time most are settled by the next unit
//! and leave nothing on the stack. A pattern with one possible parse runs in one pass.

use super::code::{AT_END, Guard, Op, Role, Run, Sequel, SwitchTable};
use super::lower::{Lowerer, Order};
use crate::charset::ByteSet;
use crate::compile::{self, Ending, Leaf, Outlook, Pc, Strands};
use crate::memory::{OutOfMemory, TryGrow};
use crate::syntax::{Assertion, UNBOUNDED};
use crate::vector::{Follow, Interval};

/// Instructions looked at for each choice, which keeps building linear.
const EFFORT: usize = 192;
/// Beyond this many runs, tables are no longer worth their memory and build time.
const MAX_FOLLOWS: usize = 128;
const MAX_SWITCHES: usize = 512;
/// A shorter chain of guards is as quick as a table.
const MIN_SWITCH_WAYS: usize = 3;
const MAX_SWITCH_WAYS: usize = 255;
/// How far past a run's end its second probe may lie.
const FOLLOW_DEPTH: usize = 8;

/// A first probe that fits less often than this needs no second.
const RARE_FOLLOW: f32 = 0.01;

/// The `follow` of a run that may end anywhere.
pub(super) const NO_FOLLOW: u32 = u32::MAX;

pub(super) struct Foresight<'l, 'a>(pub &'l mut Lowerer<'a>);

fn guard(outlook: Outlook) -> Guard {
    let [a, b, c, d] = outlook.next.0;
    Guard([a, b, c, d, u64::from(outlook.at_end)])
}

impl Foresight<'_, '_> {
    fn outlook(&self, source: Pc) -> Outlook {
        let Order { program, signatures, ending, frequencies, .. } = self.0.order;
        match frequencies {
            Some(_) => Outlook::at(program, signatures, ending, source, EFFORT),
            None => Outlook::ANYTHING,
        }
    }

    /// Moves `next` on if the run makes that instruction needless.
    pub fn repeat(
        &mut self,
        mut run: Run,
        leaf: Leaf,
        greedy: bool,
        next: &mut Pc,
    ) -> Result<Op, OutOfMemory> {
        let Order { program, signatures, ending, frequencies, .. } = self.0.order;
        let pc = self.0.pc;
        if frequencies.is_none() {
            let follow = NO_FOLLOW;
            return Ok(if greedy {
                Op::Greedy { follow, pc, run }
            } else {
                Op::Lazy { follow, pc, run }
            });
        }
        // Giving back would put `\b` between two word characters.
        if let Some(words) = self.boundary_at(*next)
            && run.min > 0
            && signatures.is_subset(leaf, words)
        {
            let implied = leaf == words && run.max == UNBOUNDED && ending != Ending::Checked;
            if implied && matches!(program[*next].op, compile::Op::Assert(_)) {
                *next = program[*next].next;
            }
            return Ok(Op::Possessive(run));
        }
        let after = self.outlook(*next);
        // If nothing can follow while a member comes next, a lazy run must take them all too.
        if !signatures.first(leaf).intersects(&after.next) || greedy && after.certain {
            return Ok(Op::Possessive(run));
        }
        let follow = self.follow(&run, after, *next)?;
        if !greedy {
            return Ok(Op::Lazy { follow, pc, run });
        }
        if run.undecided && !(signatures.first(leaf) & ByteSet::ASCII).intersects(&after.next) {
            let sure = signatures.sure(leaf) & ByteSet::ASCII;
            (run.sure, run.interval) = (sure.into(), Interval::of(sure));
            return Ok(Op::MostlyPossessive { follow, pc, run });
        }
        Ok(Op::Greedy { follow, pc, run })
    }

    /// The word characters of the `\b` that comes next, if one does.
    fn boundary_at(&self, source: Pc) -> Option<Leaf> {
        match self.past_saves(source) {
            compile::Op::Assert(Assertion::WordBoundary { words, negated: false }) => {
                self.0.order.signatures.tree.word_sets[usize::from(words)].map(Leaf::Set)
            }
            _ => None,
        }
    }

    fn past_saves(&self, mut source: Pc) -> compile::Op {
        let program = self.0.order.program;
        while matches!(program[source].op, compile::Op::Save { .. } | compile::Op::Jump) {
            source = program[source].next;
        }
        program[source].op
    }

    fn follow(&mut self, run: &Run, after: Outlook, next: Pc) -> Result<u32, OutOfMemory> {
        let Order { program, signatures, frequencies, .. } = self.0.order;
        let repeats = match self.past_saves(next) {
            compile::Op::Backref { group, like: Some(_), .. } => Some(2 * group),
            _ => None,
        };
        let follows = &mut self.0.code.tables.follows;
        let Some(frequencies) = frequencies.filter(|_| after.next != ByteSet::FULL) else {
            return Ok(NO_FOLLOW);
        };
        let (mut second, mut offset) = (ByteSet::FULL, 0);
        if follows.len() < MAX_FOLLOWS && frequencies.of(after.next) > RARE_FOLLOW {
            let strands = Strands::from(program, signatures, next, FOLLOW_DEPTH)?;
            let mut rarest = 0.5;
            for column in 2..=strands.depth {
                let set = strands.union(column);
                if frequencies.of(set) < rarest {
                    (second, offset, rarest) = (set, column - 1, frequencies.of(set));
                }
            }
        }
        let follow = Follow { first: after.next.into(), second: second.into(), offset };
        let passable = run.sure.without(&follow.first);
        follows.try_push(Sequel { follow, at_end: after.at_end, passable, repeats })?;
        Ok(follows.len() as u32 - 1)
    }

    pub fn choice(&mut self, source: Pc, other: Pc, role: Role) -> Result<Op, OutOfMemory> {
        if self.0.order.frequencies.is_none() {
            return Ok(Op::Fork { other: self.0.number(other)? });
        }
        if role != Role::Fallback
            && let Some(switch) = self.switch(source)?
        {
            return Ok(switch);
        }
        let (first, second) =
            (self.outlook(self.0.order.program[source].next), self.outlook(other));
        let rivals = first.next.intersects(&second.next) || first.at_end && second.at_end;
        let (other, guards) = (self.0.number(other)?, &mut self.0.code.tables.guards);
        let mut rival = None;
        if rivals && !first.certain {
            let Ok(index) = u16::try_from(guards.len()) else { return Ok(Op::Fork { other }) };
            guards.try_push(guard(second))?;
            rival = Some(index);
        }
        Ok(Op::Guarded { other, rival, guard: guard(first) })
    }

    /// A table for the chain of splits at `head`.
    fn switch(&mut self, head: Pc) -> Result<Option<Op>, OutOfMemory> {
        let program = self.0.order.program;
        if self.0.code.tables.switches.len() >= MAX_SWITCHES {
            return Ok(None);
        }
        let (mut chain, mut link) = (Vec::new(), head);
        while let compile::Op::Split { other } = program[link].op
            && chain.len() + 2 < MAX_SWITCH_WAYS
        {
            chain.try_push((link, program[link].next))?;
            link = other;
        }
        chain.try_push((link, link))?;
        if chain.len() < MIN_SWITCH_WAYS {
            return Ok(None);
        }
        let guards: Vec<Guard> = chain.iter().map(|&(_, way)| guard(self.outlook(way))).collect();
        let (mut ways, mut places) = ([0; AT_END + 1], Vec::new());
        for (signature, way) in ways.iter_mut().enumerate() {
            let mut open = chain.iter().zip(&guards).filter(|(_, guard)| guard.admits(signature));
            let place = match (open.next(), open.next()) {
                (Some((&(split, _), _)), Some(_)) => (split, Role::Fallback),
                (Some((&(_, only), _)), None) => (only, Role::Shared),
                // The last way fails at once.
                (None, _) => (link, Role::Shared),
            };
            let index = places.iter().position(|&known| known == place).unwrap_or(places.len());
            if index == places.len() {
                places.try_push(place)?;
            }
            let Ok(index) = u8::try_from(index) else { return Ok(None) };
            *way = index;
        }
        let mut targets = Vec::new();
        for (source, role) in places {
            let shared = role == Role::Shared;
            targets.try_push(if shared {
                self.0.number(source)?
            } else {
                self.0.enqueue(source, role)?
            })?;
        }
        self.0.code.tables.switches.try_push(SwitchTable { ways, targets })?;
        Ok(Some(Op::Switch { table: self.0.code.tables.switches.len() as u32 - 1 }))
    }
}
