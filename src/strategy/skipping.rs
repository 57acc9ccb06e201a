//! Lets the DFA skip text: the backtracker's prefilter finds each place that is worth reading.

use std::sync::atomic::{AtomicBool, Ordering};

use super::pattern::Pattern;
use crate::engine::backtrack::{IdleMachine, Routine};
use crate::engine::dfa::{Dfa, End, Found, Starts};
use crate::engine::{Flags, Input};
use crate::error::Fault;
use crate::limits::Meter;
use crate::memory::{Boxed, OutOfMemory};
use crate::text::{self, Unit};

/// The DFA reads this many units in the time of one exchange with the prefilter.
const UNITS_PER_EXCHANGE: isize = 32;
/// The most units skipped that count against later exchanges which skip too few.
const MAX_CREDIT: isize = 64 * UNITS_PER_EXCHANGE;

pub(super) struct Skipping<U: Unit> {
    prefilter: Boxed<Routine<U>>,
    /// A search has used up its credit, so the DFA reads alone from now on.
    is_given_up: AtomicBool,
}

impl<U: Unit> Skipping<U> {
    /// `None` unless `routine` has a prefilter that is expected to pay for the exchanges.
    pub fn new(pattern: &Pattern<U>, routine: &Routine<U>) -> Result<Option<Self>, OutOfMemory> {
        let pays = |rate| rate * (UNITS_PER_EXCHANGE as f32) < 1.0 || pattern.tuning.dfa_first;
        if !(pattern.suits_dfa() && routine.hit_rate().is_some_and(pays)) {
            return Ok(None);
        }
        let prefilter = Boxed::new(routine.prefilter_alone(pattern.kernels)?)?;
        Ok(Some(Self { prefilter, is_given_up: AtomicBool::new(false) }))
    }

    /// Whether it can skip in a text that may go on.
    pub fn serves_windows(&self) -> bool {
        self.prefilter.prefilter_span().is_some()
    }

    /// An unanchored [`Dfa::forward`], which moves the start of `input` past what is ruled out.
    #[inline(never)]
    pub fn forward(
        &self,
        pattern: &Pattern<U>,
        dfa: &Dfa,
        input: &mut Input<U>,
        end: End,
        meter: &Meter,
    ) -> Result<Found, Fault> {
        let (tree, mut machine, mut credit) = (&pattern.tree, IdleMachine::new(), MAX_CREDIT);
        // Near the edge of a window, the prefilter could miss a match that is cut short.
        let limit = input.flags.any(Flags::MORE_AFTER).then(|| {
            let span = self.prefilter.prefilter_span().unwrap_or(usize::MAX);
            text::char_start(input.text, input.text.len().saturating_sub(span), tree.utf)
        });
        while !self.is_given_up.load(Ordering::Relaxed) {
            let open = machine.load(*input).start(tree, &self.prefilter).candidates(meter)?;
            let Some(open) = open.filter(|open| limit.is_none_or(|limit| open.start < limit))
            else {
                let Some(limit) = limit else { return Ok(Found::Nothing) };
                input.start = input.start.max(limit);
                break;
            };
            credit = credit.saturating_add_unsigned(open.start - input.start) - UNITS_PER_EXCHANGE;
            credit = credit.min(MAX_CREDIT);
            if credit <= 0 && !pattern.tuning.dfa_first {
                self.is_given_up.store(true, Ordering::Relaxed);
            }
            input.start = open.start;
            // Breaking off sooner would have the prefilter find the same hit again.
            match dfa.forward(tree, input, Starts::UntilIdleFrom(open.end), end, meter)? {
                Found::NothingBefore(at) => input.start = at,
                found => return Ok(found),
            }
        }
        dfa.forward(tree, input, Starts::Anywhere, end, meter)
    }
}
