//! Instructions that leave no choice: literals, single characters, assertions and backreferences.

use super::Machine;
use crate::engine::backtrack::WORK_PER_STEP;
use crate::engine::backtrack::code::{LITERAL_BYTES, One};
use crate::engine::context;
use crate::engine::input::Flags;
use crate::error::Fault;
use crate::syntax::{Assertion, Comparison};
use crate::text::{self, Unit};
use crate::vector::Reader;

impl One {
    /// Whether `unit` is a member, if its signature tells.
    #[inline(always)]
    fn decides(&self, unit: impl Unit) -> Option<bool> {
        let unit = unit.into();
        (!self.undecided || unit < 0x80).then(|| self.sure.contains(text::signature(unit)))
    }
}

impl<U: Unit, R: Reader> Machine<'_, U, R> {
    #[inline(always)]
    pub(super) fn unit(&mut self, unit: u32) -> bool {
        let equal = self.text.get(self.at).is_some_and(|&found| found.into() == unit);
        self.advance_if(equal, 1)
    }

    /// Branches, so that the next position does not wait for the test.
    #[inline(always)]
    pub(super) fn advance_if(&mut self, passed: bool, count: usize) -> bool {
        if !passed {
            return false;
        }
        self.at += count;
        true
    }

    #[inline(always)]
    pub(super) fn literal(
        &mut self,
        len: usize,
        bytes: &[u8; LITERAL_BYTES],
        fold: &[u8; LITERAL_BYTES],
    ) -> bool {
        let rest = text::as_bytes(&self.text[self.at..]);
        let equal = match rest.first_chunk() {
            Some(&found) => {
                u128::from_ne_bytes(found) | u128::from_ne_bytes(*fold)
                    == u128::from_ne_bytes(*bytes)
            }
            None => rest.get(..len * size_of::<U>()).is_some_and(|found| {
                found.iter().zip(fold).zip(bytes).all(|((found, fold), byte)| found | fold == *byte)
            }),
        };
        self.advance_if(equal, len)
    }

    #[inline(always)]
    pub(super) fn take(&mut self, one: &One) -> Result<bool, Fault> {
        let Some(&unit) = self.text.get(self.at) else { return Ok(false) };
        if let Some(member) = one.decides(unit) {
            return Ok(self.advance_if(member, 1));
        }
        let class = &self.code.classes[one.class as usize];
        let (end, count) = class.take(self.job.tree, self.text, self.at, 1)?;
        self.at = end;
        Ok(count == 1)
    }

    #[inline(always)]
    pub(super) fn take_back(&mut self, one: &One) -> Result<bool, Fault> {
        let Some(before) = self.at.checked_sub(1) else { return Ok(false) };
        let start = match one.decides(self.text[before]) {
            Some(member) => member.then_some(before),
            None => self.code.classes[one.class as usize].take_back(
                self.job.tree,
                self.text,
                self.at,
            )?,
        };
        self.at = start.unwrap_or(self.at);
        Ok(start.is_some())
    }

    #[inline(always)]
    pub(super) fn peek(&mut self, one: &One, behind: bool) -> Result<bool, Fault> {
        let at = self.at;
        let member = if behind { self.take_back(one)? } else { self.take(one)? };
        self.at = at;
        Ok(member)
    }

    #[inline(always)]
    pub(super) fn boundary(&mut self, one: &One, words: u8) -> Result<bool, Fault> {
        let is_word = |at: usize| self.text.get(at).map_or(Some(false), |&unit| one.decides(unit));
        match (is_word(self.at.wrapping_sub(1)), is_word(self.at)) {
            (Some(before), Some(after))
                if !self.input.flags.any(Flags::NOT_BOW | Flags::NOT_EOW) =>
            {
                Ok(before != after)
            }
            _ => self.assertion(Assertion::WordBoundary { words, negated: false }),
        }
    }

    #[inline(always)]
    pub(super) fn assertion(&mut self, assertion: Assertion) -> Result<bool, Fault> {
        context::holds(self.job.tree, self.input, assertion, self.at)
    }

    #[inline(always)]
    pub(super) fn backref(
        &mut self,
        group: u32,
        comparison: Comparison,
        backward: bool,
    ) -> Result<bool, Fault> {
        let Some(captured) = context::captured(self.text, self.slots, group) else {
            return Ok(!self.job.tree.posix);
        };
        // Most comparisons fail at their first unit.
        if let (Comparison::Exact, false, Some(&first)) = (comparison, backward, captured.first())
            && first.into() < 0x80
            && self.text.get(self.at) != Some(&first)
        {
            return Ok(false);
        }
        let found =
            context::repetition(self.job.tree, self.text, captured, self.at, comparison, backward)?;
        self.work += found.cost(self.at) as u64 * WORK_PER_STEP;
        self.at = found.stop;
        Ok(found.matched)
    }
}
