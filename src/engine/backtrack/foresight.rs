//! Looks past each choice at build time, so that at run time most are settled by the next unit
//! and leave nothing on the stack. A pattern with one possible parse runs in one pass.

use super::code::{AT_END, Guard, Manner, Op, Rival, Role, Run, Sequel};
use super::lower::{Lowerer, Order, spend};
use crate::charset::ByteSet;
use crate::compile::{self, Ending, Leaf, Outlook, Pc, Strands};
use crate::memory::{Boxed, OutOfMemory, TryGrow};
use crate::syntax::{Assertion, UNBOUNDED};
use crate::vector::{Follow, Interval, NibbleSet};

/// Instructions looked at for each choice, which keeps building linear.
const EFFORT: usize = 192;
/// A shorter chain of guards is as quick as a table.
const MIN_SWITCH_WAYS: usize = 3;
const MAX_SWITCH_WAYS: usize = 255;
/// How far past a run's end its second probe may lie.
const FOLLOW_DEPTH: usize = 8;

/// A first probe that fits less often than this needs no second.
const RARE_FOLLOW: f32 = 0.01;

/// A lookaround that can begin at more of the text than this is entered without a look.
const WORTH_A_BYPASS: f32 = 0.5;

pub(super) struct Foresight<'l, 'a>(pub &'l mut Lowerer<'a>);

fn guard(outlook: Outlook) -> Guard {
    Guard { next: outlook.next, at_end: outlook.at_end }
}

impl Foresight<'_, '_> {
    fn outlook(&self, source: Pc) -> Outlook {
        let Order { program, signatures, ending, frequencies, .. } = self.0.order;
        match frequencies {
            Some(_) => Outlook::at(program, signatures, ending, source, EFFORT),
            None => Outlook::ANYTHING,
        }
    }

    /// Makes a greedy or lazy run possessive, or else finds its sequel. Moves `next` on if the run
    /// makes that instruction needless.
    pub fn refine(&mut self, run: &mut Run, leaf: Leaf, next: &mut Pc) -> Result<(), OutOfMemory> {
        let Order { program, signatures, ending, frequencies, .. } = self.0.order;
        if frequencies.is_none() {
            return self.refine_at_a_glance(run, leaf, *next);
        }
        let greedy = run.manner == Manner::Greedy;
        // Giving back would put `\b` between two word characters.
        if let Some(words) = self.boundary_at(*next)
            && run.min > 0
            && signatures.is_subset(leaf, words)
        {
            let implied = leaf == words && run.max == UNBOUNDED && ending != Ending::Checked;
            if implied && matches!(program[*next].op, compile::Op::Assert(_)) {
                *next = program[*next].next;
            }
            run.manner = Manner::Possessive;
            return Ok(());
        }
        let after = self.outlook(*next);
        // If nothing can follow while a member comes next, a lazy run must take them all too.
        if !signatures.first(leaf).intersects(&after.next) || greedy && after.certain {
            run.manner = Manner::Possessive;
            return Ok(());
        }
        run.sequel = self.sequel(run, after, *next)?;
        let gives_back_ascii = (signatures.first(leaf) & ByteSet::ASCII).intersects(&after.next);
        if greedy && run.undecided && !gives_back_ascii {
            let sure = signatures.sure(leaf) & ByteSet::ASCII;
            (run.sure, run.stops) = (sure.into(), Interval::of(!sure));
            run.manner = Manner::MostlyPossessive;
        }
        Ok(())
    }

    /// What quick code can afford: the signatures of the next character, if there must be one.
    #[inline]
    fn glance_at(&self, source: Pc) -> Option<ByteSet> {
        match self.past_saves(source) {
            compile::Op::Take { leaf, backward: false } if self.0.order.glances => {
                Some(self.0.order.signatures.first(leaf))
            }
            _ => None,
        }
    }

    #[inline]
    fn refine_at_a_glance(&self, run: &mut Run, leaf: Leaf, next: Pc) -> Result<(), OutOfMemory> {
        let Some(first) = self.glance_at(next) else { return Ok(()) };
        if self.0.order.signatures.first(leaf).intersects(&first) {
            let follow = Follow { first: first.into(), second: NibbleSet::default(), offset: 0 };
            let passable = run.sure.without(&follow.first);
            run.sequel =
                Some(Boxed::new(Sequel { follow, first, at_end: false, passable, repeats: None })?);
        } else {
            run.manner = Manner::Possessive;
        }
        Ok(())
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

    fn past_saves(&self, source: Pc) -> compile::Op {
        let program = self.0.order.program;
        program[program.skip_saves(source)].op
    }

    fn sequel(
        &mut self,
        run: &Run,
        after: Outlook,
        next: Pc,
    ) -> Result<Option<Boxed<Sequel>>, OutOfMemory> {
        let Order { program, signatures, frequencies, .. } = self.0.order;
        let past_boundary = if self.boundary_at(next).is_some() {
            program[program.skip_saves(next)].next
        } else {
            next
        };
        let repeats = match self.past_saves(past_boundary) {
            compile::Op::Backref { group, like: Some(_), .. } => Some(2 * group),
            _ => None,
        };
        let Some(frequencies) = frequencies.filter(|_| after.next != ByteSet::FULL) else {
            return Ok(None);
        };
        let (mut second, mut offset) = (ByteSet::FULL, 0);
        if frequencies.of(after.next) > RARE_FOLLOW && spend(&mut self.0.rations.follows) {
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
        Boxed::new(Sequel { follow, first: after.next, at_end: after.at_end, passable, repeats })
            .map(Some)
    }

    pub fn choice(&mut self, source: Pc, other: Pc, role: Role) -> Result<Op, OutOfMemory> {
        if self.0.order.frequencies.is_none() {
            let other = self.0.number(other)?;
            return Ok(match self.glance_at(self.0.order.program[source].next) {
                Some(next) => Op::Guarded {
                    other,
                    rival: Rival::Perhaps,
                    guard: Guard { next, at_end: false },
                },
                None => Op::Fork { other },
            });
        }
        if role != Role::Fallback
            && let Some(switch) = self.switch(source)?
        {
            return Ok(switch);
        }
        let (first, second) =
            (self.outlook(self.0.order.program[source].next), self.outlook(other));
        let rivals = first.next.intersects(&second.next) || first.at_end && second.at_end;
        let rival = if rivals && !first.certain {
            Rival::If(Boxed::new(guard(second))?)
        } else {
            Rival::Never
        };
        Ok(Op::Guarded { other: self.0.number(other)?, rival, guard: guard(first) })
    }

    /// A guard that goes straight on to `after` where the `body` of a negative lookaround cannot
    /// begin, if that is most places.
    pub fn bypass(&mut self, body: Pc, after: Pc) -> Result<Option<Op>, OutOfMemory> {
        let outlook = self.outlook(body);
        if self.0.order.frequencies.is_none_or(|all| all.of(outlook.next) > WORTH_A_BYPASS) {
            return Ok(None);
        }
        let other = self.0.number(after)?;
        Ok(Some(Op::Guarded { other, rival: Rival::Never, guard: guard(outlook) }))
    }

    /// A table for the chain of splits at `head`.
    fn switch(&mut self, head: Pc) -> Result<Option<Op>, OutOfMemory> {
        let program = self.0.order.program;
        if self.0.rations.switches == 0 {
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
        let (mut targets, mut forks) = ([Pc::ENTRY; AT_END + 1], Vec::new());
        for (index, target) in targets.iter_mut().enumerate() {
            let signature = u8::try_from(index).ok();
            let mut open = chain.iter().zip(&guards).filter(|(_, guard)| guard.admits(signature));
            *target = match (open.next(), open.next()) {
                (Some((&(split, _), _)), Some(_)) => self.fallback(split, &mut forks)?,
                (Some((&(_, only), _)), None) => self.0.number(only)?,
                // The last way fails at once.
                (None, _) => self.0.number(link)?,
            };
        }
        self.0.rations.switches -= 1;
        Ok(Some(Op::Switch(Boxed::new(targets)?)))
    }

    /// The fork for `split`, made unless it is among those `known`.
    fn fallback(&mut self, split: Pc, known: &mut Vec<(Pc, Pc)>) -> Result<Pc, OutOfMemory> {
        if let Some(&(_, fork)) = known.iter().find(|&&(source, _)| source == split) {
            return Ok(fork);
        }
        let fork = self.0.enqueue(split, Role::Fallback)?;
        known.try_push((split, fork))?;
        Ok(fork)
    }
}
