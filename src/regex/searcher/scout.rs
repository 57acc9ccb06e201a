//! Lets the DFA skip text: the backtracker's prefilter finds each place that is worth reading.

use super::pattern::Pattern;
use crate::engine::Input;
use crate::engine::backtrack::{IdleMachine, Routine};
use crate::engine::dfa::{Dfa, End, Found, Starts};
use crate::error::Fault;
use crate::memory::OutOfMemory;
use crate::text::Unit;

/// The DFA reads this many units in the time of one exchange with the scout.
const UNITS_PER_EXCHANGE: isize = 32;
/// The most units skipped that count against later exchanges which skip too few.
const MAX_CREDIT: isize = 64 * UNITS_PER_EXCHANGE;

pub(super) struct Scout<U: Unit> {
    routine: Routine<U>,
    /// Once it is used up, the DFA reads on alone.
    credit: isize,
}

impl<U: Unit> Scout<U> {
    /// Whether `routine` has a prefilter that is expected to pay for the exchanges.
    pub fn suits(pattern: &Pattern<U>, routine: &Routine<U>) -> bool {
        let pays = |rate| rate * (UNITS_PER_EXCHANGE as f32) < 1.0 || pattern.tuning.dfa_first;
        pattern.suits_dfa() && routine.hit_rate().is_some_and(pays)
    }

    pub fn new(pattern: &Pattern<U>, routine: &Routine<U>) -> Result<Self, OutOfMemory> {
        Ok(Self { routine: routine.scout(pattern.kernels)?, credit: MAX_CREDIT })
    }

    /// An unanchored [`Dfa::forward`], which moves the start of `input` past what is ruled out.
    pub fn lead(
        &mut self,
        pattern: &Pattern<U>,
        machine: &mut IdleMachine<U>,
        dfa: &mut Dfa,
        input: &mut Input<U>,
        end: End,
    ) -> Result<Found, Fault> {
        let tree = &pattern.tree;
        while self.credit > 0 || pattern.tuning.dfa_first {
            let Some(open) = machine.load(*input).start(tree, &self.routine).candidates() else {
                self.book(input.text.len() - input.start);
                return Ok(Found::Nothing);
            };
            self.book(open.start - input.start);
            input.start = open.start;
            // Breaking off sooner would have the scout find the same hit again.
            match dfa.forward(tree, input, Starts::UntilIdleFrom(open.end), end)? {
                Found::NothingBefore(at) => input.start = at,
                found => return Ok(found),
            }
        }
        dfa.forward(tree, input, Starts::Anywhere, end)
    }

    fn book(&mut self, skipped: usize) {
        let credit = self.credit.saturating_add_unsigned(skipped) - UNITS_PER_EXCHANGE;
        self.credit = credit.min(MAX_CREDIT);
    }
}
