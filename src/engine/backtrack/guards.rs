//! Looks past each choice at build time, so that at run time most are settled by the next unit
//! and leave nothing on the stack. A pattern with one possible parse runs in one pass.

use super::builder::{Builder, Config, spend};
use super::code::{AT_END, Conflict, FollowSet, Guard, Manner, Op, Role, Run};
use crate::charset::ByteSet;
use crate::compile::{self, Ending, FirstSet, Leaf, Pc, Prefixes, longest_to_end, units_at_most};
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

pub(super) struct Guards<'l, 'a>(pub &'l mut Builder<'a>);

fn guard(first_set: FirstSet) -> Guard {
    Guard { next: first_set.next, at_end: first_set.at_end }
}

impl Guards<'_, '_> {
    fn first_set(&self, source: Pc) -> FirstSet {
        let Config { program, signatures, ending, frequencies, .. } = self.0.config;
        match frequencies {
            Some(_) => FirstSet::at(program, signatures, ending, source, EFFORT),
            None => FirstSet::ANYTHING,
        }
    }

    /// Makes a greedy or lazy run possessive, or else finds its follow set. Moves `next` on if the
    /// run makes that instruction needless.
    pub fn refine(&mut self, run: &mut Run, leaf: Leaf, next: &mut Pc) -> Result<(), OutOfMemory> {
        let Config { program, signatures, ending, frequencies, .. } = self.0.config;
        if frequencies.is_none() {
            return self.refine_quickly(run, leaf, *next);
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
        let after = self.first_set(*next);
        // If nothing can follow while a member comes next, a lazy run must take them all too.
        if !signatures.first(leaf).intersects(&after.next) || greedy && after.certain {
            run.manner = Manner::Possessive;
            return Ok(());
        }
        run.follow_set = self.follow_set(run, after, *next)?;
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
    fn next_character(&self, source: Pc) -> Option<ByteSet> {
        match self.past_saves(source) {
            compile::Op::Take { leaf, backward: false } if self.0.config.quick_guards => {
                Some(self.0.config.signatures.first(leaf))
            }
            _ => None,
        }
    }

    #[inline]
    fn refine_quickly(&self, run: &mut Run, leaf: Leaf, next: Pc) -> Result<(), OutOfMemory> {
        let Some(first) = self.next_character(next) else { return Ok(()) };
        if self.0.config.signatures.first(leaf).intersects(&first) {
            let follow = Follow { first: first.into(), second: NibbleSet::default(), offset: 0 };
            let passable = run.sure.without(&follow.first);
            run.follow_set = Some(Boxed::new(FollowSet {
                follow,
                first,
                at_end: false,
                passable,
                repeats: None,
                tail: usize::MAX,
            })?);
        } else {
            run.manner = Manner::Possessive;
        }
        Ok(())
    }

    /// The word characters of the `\b` that comes next, if one does.
    fn boundary_at(&self, source: Pc) -> Option<Leaf> {
        match self.past_saves(source) {
            compile::Op::Assert(Assertion::WordBoundary { words, negated: false }) => {
                self.0.config.signatures.tree.word_sets[usize::from(words)].map(Leaf::Set)
            }
            _ => None,
        }
    }

    fn past_saves(&self, source: Pc) -> compile::Op {
        let program = self.0.config.program;
        program[program.skip_saves(source)].op
    }

    fn follow_set(
        &mut self,
        run: &Run,
        after: FirstSet,
        next: Pc,
    ) -> Result<Option<Boxed<FollowSet>>, OutOfMemory> {
        let Config { program, signatures, frequencies, ending, .. } = self.0.config;
        let past_boundary = if self.boundary_at(next).is_some() {
            program[program.skip_saves(next)].next
        } else {
            next
        };
        let repeats = match self.past_saves(past_boundary) {
            compile::Op::Backref { group, like: Some(_), .. } => Some(2 * group),
            _ => None,
        };
        let tail = longest_to_end(program, next, ending)
            .map_or(usize::MAX, |chars| units_at_most(chars, signatures.has_sequences()));
        let tells = after.next != ByteSet::FULL || tail < usize::MAX;
        let Some(frequencies) = frequencies.filter(|_| tells) else {
            return Ok(None);
        };
        let (mut second, mut offset) = (ByteSet::FULL, 0);
        if frequencies.of(after.next) > RARE_FOLLOW && spend(&mut self.0.quotas.follows) {
            let prefixes = Prefixes::from(program, signatures, &[next], FOLLOW_DEPTH)?;
            let mut rarest = 0.5;
            for column in (2..=prefixes.depth).filter(|_| !prefixes.omits_text_start) {
                let set = prefixes.union(column);
                if frequencies.of(set) < rarest {
                    (second, offset, rarest) = (set, column - 1, frequencies.of(set));
                }
            }
        }
        let follow = Follow { first: after.next.into(), second: second.into(), offset };
        let passable = run.sure.without(&follow.first);
        Boxed::new(FollowSet {
            follow,
            first: after.next,
            at_end: after.at_end,
            passable,
            tail,
            repeats,
        })
        .map(Some)
    }

    pub fn choice(&mut self, source: Pc, other: Pc, role: Role) -> Result<Op, OutOfMemory> {
        if self.0.config.frequencies.is_none() {
            let other = self.0.number(other)?;
            return Ok(match self.next_character(self.0.config.program[source].next) {
                Some(next) => Op::Guarded {
                    other,
                    conflict: Conflict::Perhaps,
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
            (self.first_set(self.0.config.program[source].next), self.first_set(other));
        let overlap = first.next.intersects(&second.next) || first.at_end && second.at_end;
        let conflict = if overlap && !first.certain {
            Conflict::If(Boxed::new(guard(second))?)
        } else {
            Conflict::Never
        };
        Ok(Op::Guarded { other: self.0.number(other)?, conflict, guard: guard(first) })
    }

    /// A guard that goes straight on to `after` where the `body` of a negative lookaround cannot
    /// begin, if that is most places.
    pub fn bypass(&mut self, body: Pc, after: Pc) -> Result<Option<Op>, OutOfMemory> {
        let first_set = self.first_set(body);
        if self.0.config.frequencies.is_none_or(|all| all.of(first_set.next) > WORTH_A_BYPASS) {
            return Ok(None);
        }
        let other = self.0.number(after)?;
        Ok(Some(Op::Guarded { other, conflict: Conflict::Never, guard: guard(first_set) }))
    }

    /// A table for the chain of splits at `head`.
    fn switch(&mut self, head: Pc) -> Result<Option<Op>, OutOfMemory> {
        let program = self.0.config.program;
        if self.0.quotas.switches == 0 {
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
        let guards: Vec<Guard> = chain.iter().map(|&(_, way)| guard(self.first_set(way))).collect();
        let mut targets = [Pc::ENTRY; AT_END + 1];
        for (index, target) in targets.iter_mut().enumerate() {
            let signature = u8::try_from(index).ok();
            let mut open = chain.iter().zip(&guards).filter(|(_, guard)| guard.admits(signature));
            *target = match (open.next(), open.next()) {
                (Some((&(split, _), _)), Some(_)) => self.0.fallback(split)?,
                (Some((&(_, only), _)), None) => self.0.number(only)?,
                // The last way fails at once.
                (None, _) => self.0.number(link)?,
            };
        }
        self.0.quotas.switches -= 1;
        Ok(Some(Op::Switch(Boxed::new(targets)?)))
    }
}
