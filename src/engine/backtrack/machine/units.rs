//! Instructions that leave no choice: literals, single characters, assertions and backreferences.

use super::thread::{Exit, Plain, Step, mismatch, operands};
use crate::engine::backtrack::code::{One, Op};
use crate::engine::context;
use crate::engine::input::Flags;
use crate::error::Fault;
use crate::syntax::{Assertion, Comparison};
use crate::text::{self, Unit};

impl<'a, U: Unit> Step<'_, 'a, U> {
    /// The text of a group that has matched, if it is among the near slots.
    #[inline(always)]
    fn near_group(&self, group: u32) -> Option<&'a [U]> {
        let &[start, end] = self.machine.scratch.slots.near.as_chunks().0.get(group as usize)?;
        self.text().get(start..end)
    }

    /// Whether there is a member at `at`, if its signature tells.
    #[inline(always)]
    fn decide(&self, one: &One, at: usize) -> Option<bool> {
        let Some(&unit) = self.text().get(at) else { return Some(false) };
        (unit.into() < 0x80 || !one.undecided)
            .then(|| one.sure.contains(text::signature(unit.into())))
    }

    /// Whether `unit` is a whole character that no other units stand for, as ill-formed ones can.
    #[inline(always)]
    fn is_sole_spelling(&self, unit: U) -> bool {
        unit.into() < 0x80 || !self.tree().utf
    }

    /// Goes on where an answer says, unless it is a no or a fault.
    #[inline(always)]
    pub(super) fn obey(self, answer: Result<Option<usize>, Fault>) -> Exit {
        match answer {
            Ok(Some(at)) => self.advance(at),
            Ok(None) => self.fail(),
            Err(fault) => self.finish(fault.into()),
        }
    }
}

pub(super) struct OneUnit;

impl Plain for OneUnit {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        operands!(step, Op::Unit(unit));
        let (equal, at) =
            (step.text().get(step.at).is_some_and(|&found| found.into() == unit), step.at);
        step.advance_if(equal, at + 1)
    }
}

pub(super) struct Literal<const WORDS: usize>;

impl<const WORDS: usize> Plain for Literal<WORDS> {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        match step.machine.search.blocks.words::<WORDS>(step.at) {
            Some(found) => compare_literal(step, found),
            None => step.apart(|step| {
                let (blocks, at) = (step.machine.search.blocks, step.at);
                let word = |index: usize| blocks.word(at + index * 8 / size_of::<U>());
                compare_literal::<U, WORDS>(step, std::array::from_fn(word))
            }),
        }
    }
}

#[inline(always)]
fn compare_literal<U: Unit, const WORDS: usize>(step: Step<U>, found: [u64; WORDS]) -> Exit {
    operands!(step, Op::Literal { len, ref words, ref fold, otherwise });
    let differences =
        (0..WORDS).fold(0, |all, word| all | (found[word] | fold[word]) ^ words[word]);
    let end = step.at + usize::from(len);
    let outside_ascii: u64 =
        if size_of::<U>() == 2 { 0xFF80_FF80_FF80_FF80 } else { 0xFFFF_FF80_FFFF_FF80 };
    if differences == 0 && end <= step.text().len() {
        step.advance(end)
    } else if size_of::<U>() > 1 && otherwise.is_some() && differences & outside_ascii.to_le() != 0
    {
        step.take_other()
    } else {
        step.fail()
    }
}

pub(super) struct AnyOf;

impl Plain for AnyOf {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        operands!(step, Op::AnyOf(units));
        // Which case it is cannot be predicted, so all are compared.
        let is_member =
            |&found: &U| units.iter().fold(false, |any, &unit| any | (unit == found.into()));
        let (member, at) = (step.text().get(step.at).is_some_and(is_member), step.at);
        step.advance_if(member, at + 1)
    }
}

pub(super) struct Take;

impl Plain for Take {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        operands!(step, Op::Take(ref one));
        match (step.decide(one, step.at), step.at) {
            (Some(member), at) => step.advance_if(member, at + 1),
            (None, _) => step.apart(decode_taken),
        }
    }
}

/// A greedy `?`, which leaves no choice unless it `GIVES_BACK`.
pub(super) struct Optional<const GIVES_BACK: bool>;

impl<const GIVES_BACK: bool> Plain for Optional<GIVES_BACK> {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        operands!(step, Op::Run(ref run));
        let at = step.at;
        match step.text().get(at).map(|&unit| unit.into()) {
            Some(0x80..) if run.undecided => step.decode_run(at),
            Some(unit) => match run.sure.contains(text::signature(unit)) {
                true if GIVES_BACK => step.end_greedily(run, at + 1),
                is_member => step.advance(at + usize::from(is_member)),
            },
            None => step.advance(at),
        }
    }
}

pub(super) struct TakeBack;

impl Plain for TakeBack {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        operands!(step, Op::TakeBack(ref one));
        let before = step.at.wrapping_sub(1);
        match step.decide(one, before) {
            Some(member) => step.advance_if(member, before),
            None => step.apart(decode_one),
        }
    }
}

pub(super) struct Peek;

impl Plain for Peek {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        operands!(step, Op::Peek { behind, negated, ref one });
        match (step.decide(one, step.at.wrapping_sub(behind.into())), step.at) {
            (Some(member), at) => step.advance_if(member != negated, at),
            (None, _) => step.apart(decode_one),
        }
    }
}

/// Finishes a `Take`, whose signature did not tell.
#[inline(always)]
fn decode_taken<U: Unit>(step: Step<U>) -> Exit {
    operands!(step, Op::Take(ref one));
    let class = &step.routine().classes[one.class as usize];
    let answer = class.cross(step.tree(), step.text(), step.at, false);
    step.obey(answer)
}

/// Finishes another test of one character, whose signature did not tell.
fn decode_one<U: Unit>(step: Step<U>) -> Exit {
    let at = step.at;
    let cross = |one: One, backward: bool| {
        step.routine().classes[one.class as usize].cross(step.tree(), step.text(), at, backward)
    };
    let answer = match *step.op() {
        Op::TakeBack(one) => cross(one, true),
        Op::Peek { behind, negated, one } => {
            cross(one, behind).map(|crossed| (crossed.is_some() != negated).then_some(at))
        }
        _ => return mismatch(),
    };
    step.obey(answer)
}

pub(super) struct CharStart;

impl Plain for CharStart {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        let (text, at) = (step.text(), step.at);
        if !text::continues_char(text, at) {
            return step.advance(at);
        }
        step.apart(|step| {
            let (text, at) = (step.text(), step.at);
            if text::char_start(text, at, true) == at {
                return step.advance(at);
            }
            step.machine.search.progress.skip_to = text::next_index(text, at, true);
            step.fail()
        })
    }
}

pub(super) struct TextEdge;

impl Plain for TextEdge {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        let (edge, denial) = match step.op() {
            Op::TextStart => (0, Flags::NOT_BOL),
            _ => (step.text().len(), Flags::NOT_EOL),
        };
        let holds = step.at == edge && !step.machine.input.flags.any(denial);
        step.advance_if(holds, edge)
    }
}

pub(super) struct Boundary<const CHECKED: bool>;

impl<const CHECKED: bool> Plain for Boundary<CHECKED> {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        operands!(step, Op::Boundary { negated, ref one, .. });
        let (at, flags) = (step.at, step.machine.input.flags);
        if let Some(&[before, after]) =
            step.text().get(at.wrapping_sub(1)..).and_then(<[U]>::first_chunk)
            && (before.into() | after.into()) < 0x80
        {
            let is_word = |unit: U| one.sure.contains(unit.into() as u8);
            return step.advance_if(is_word(before) ^ is_word(after) ^ negated, at);
        }
        if CHECKED && flags.any(Flags::NOT_BOW | Flags::NOT_EOW) {
            return step.apart(Assert::run);
        }
        step.apart(decide_boundary)
    }
}

/// At an end of the text, or beside a unit outside ASCII.
#[inline(always)]
fn decide_boundary<U: Unit>(step: Step<U>) -> Exit {
    operands!(step, Op::Boundary { negated, ref one, .. });
    let at = step.at;
    match (step.decide(one, at.wrapping_sub(1)), step.decide(one, at)) {
        (Some(before), Some(after)) => step.advance_if(before ^ after ^ negated, at),
        _ => step.apart(Assert::run),
    }
}

pub(super) struct Assert;

impl Plain for Assert {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        let assertion = match *step.op() {
            Op::Assert(assertion) => assertion,
            Op::Boundary { words, negated, .. } => Assertion::WordBoundary { words, negated },
            _ => return mismatch(),
        };
        let at = step.at;
        let holds = context::holds(step.tree(), &step.machine.input, assertion, at);
        step.obey(holds.map(|holds| holds.then_some(at)))
    }
}

/// A longer repetition is compared by blocks, and pays for its length.
const FEW_UNITS: usize = 16;

pub(super) struct Backref;

impl Plain for Backref {
    /// Most references fail on their first unit.
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        operands!(step, Op::Backref { backward, comparison, group });
        match step.near_group(group) {
            Some([]) => {
                let at = step.at;
                step.advance(at)
            }
            Some(&[unit, ..])
                if !backward && comparison == Comparison::Exact && step.is_sole_spelling(unit) =>
            {
                if step.text().get(step.at) == Some(&unit) {
                    step.apart(repeat_few_units)
                } else {
                    step.fail()
                }
            }
            _ => step.apart(repeat_group),
        }
    }
}

/// Goes on with an exact reference to a group among the near slots, whose first unit is repeated.
#[inline(always)]
fn repeat_few_units<U: Unit>(mut step: Step<U>) -> Exit {
    operands!(step, Op::Backref { group, .. });
    let (text, at) = (step.text(), step.at);
    let Some(captured) = step.near_group(group) else { return mismatch() };
    for (index, &unit) in captured.iter().enumerate().skip(1) {
        if index == FEW_UNITS || !step.is_sole_spelling(unit) {
            return step.apart(repeat_group);
        }
        if text.get(at + index) != Some(&unit) {
            return step.fail();
        }
    }
    step.fuel -= 1;
    step.advance(at + captured.len())
}

fn repeat_group<U: Unit>(mut step: Step<U>) -> Exit {
    operands!(step, Op::Backref { backward, comparison, group });
    let (tree, text, at) = (step.tree(), step.text(), step.at);
    let Some(captured) = context::captured(text, &step.machine.scratch.slots, group) else {
        return step.advance_if(tree.unset_is_empty, at);
    };
    let found = context::repetition(tree, text, captured, at, comparison, backward);
    step.fuel -= found.map_or(0, |found| 1 + found.cost(at) as isize);
    step.obey(found.map(|found| found.matched.then_some(found.stop)))
}
