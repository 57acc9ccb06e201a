//! How attempts succeed.

use super::thread::{Exit, Plain, Step};
use crate::text::Unit;

pub(super) struct Match<const AT_END: bool>;

impl<const AT_END: bool> Plain for Match<AT_END> {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        if AT_END && step.at != step.text().len() { step.fail() } else { step.finish(Exit::Match) }
    }
}

pub(super) struct MatchChecked;

impl Plain for MatchChecked {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        let accepts = step.machine.input.accepts(step.machine.search.start, step.at);
        if accepts { step.finish(Exit::Match) } else { step.fail() }
    }
}

pub(super) struct MatchFromSlot;

impl Plain for MatchFromSlot {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        if !step.machine.input.accepts(step.machine.search.start, step.at) {
            return step.fail();
        }
        step.machine.search.start = step.machine.scratch.slots[0];
        step.finish(Exit::Match)
    }
}
