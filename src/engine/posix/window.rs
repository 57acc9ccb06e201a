//! A counted repeat of one character, walked backwards without a state for each count.

use std::collections::VecDeque;

use super::graph::Run;
use super::rest::{Rest, Rests};
use crate::memory::OutOfMemory;
use crate::syntax::UNBOUNDED;

/// The rests that may follow the repeat, each with the round in which it was found, oldest first.
/// Rounds count characters, so the best is the maximum of a sliding window.
#[derive(Clone, Default)]
pub(super) struct Window {
    /// Still nearer than the least count.
    waiting: VecDeque<(u64, Rest)>,
    /// Each is better than all that are newer, since the others can never win.
    ready: VecDeque<(u64, Rest)>,
}

impl Window {
    pub fn is_empty(&self) -> bool {
        self.waiting.is_empty() && self.ready.is_empty()
    }

    pub fn allocated_bytes(&self) -> usize {
        size_of::<Self>()
            + (self.waiting.capacity() + self.ready.capacity()) * size_of::<(u64, Rest)>()
    }

    pub fn clear(&mut self) {
        self.waiting.clear();
        self.ready.clear();
    }

    /// A second rest in one round improves on the first.
    pub fn add(&mut self, round: u64, rest: Rest) -> Result<(), OutOfMemory> {
        if self.waiting.back().is_some_and(|&(found, _)| found == round) {
            self.waiting.pop_back();
        }
        self.waiting.try_reserve(1)?;
        self.waiting.push_back((round, rest));
        Ok(())
    }

    /// Moves on to the next round, and returns the best rest that the counts allow.
    pub fn slide(
        &mut self,
        run: Run,
        round: u64,
        rests: &Rests,
    ) -> Result<Option<Rest>, OutOfMemory> {
        let bounded = run.max != UNBOUNDED;
        if bounded && self.ready.front().is_some_and(|&(found, _)| round - found > run.max.into()) {
            self.ready.pop_front();
        }
        if let Some(&(found, rest)) = self.waiting.front()
            && round - found >= run.min.into()
        {
            self.waiting.pop_front();
            while self.ready.back().is_some_and(|&(_, older)| rests.compare(rest, older).is_ge()) {
                self.ready.pop_back();
            }
            if bounded || self.ready.is_empty() {
                self.ready.try_reserve(1)?;
                self.ready.push_back((found, rest));
            }
        }
        Ok(self.ready.front().map(|&(_, best)| best))
    }

    pub fn rests(&mut self) -> impl Iterator<Item = &mut Rest> {
        self.waiting.iter_mut().chain(&mut self.ready).map(|(_, rest)| rest)
    }
}
