//! How attempts succeed.

use super::Machine;
use super::thread::{Exit, Plain, Step};
use crate::engine::input::Span;
use crate::text::Unit;

pub(super) struct Match<const AT_END: bool>;

impl<const AT_END: bool> Plain for Match<AT_END> {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        if AT_END && step.at != step.text().len() { step.fail() } else { accept(step) }
    }
}

pub(super) struct MatchChecked;

impl Plain for MatchChecked {
    #[inline(always)]
    fn run<U: Unit>(step: Step<U>) -> Exit {
        let accepts = step.machine.request.input.accepts(step.machine.search.start, step.at);
        if accepts { accept(step) } else { step.fail() }
    }
}

#[inline(always)]
fn accept<U: Unit>(step: Step<U>) -> Exit {
    let Machine { request, search, .. } = &mut *step.machine;
    let Some((whole, groups)) = request.spans.split_first_mut() else {
        return step.finish(Exit::Match);
    };
    *whole = Span { start: search.start, end: step.at };
    if groups.is_empty() {
        return step.finish(Exit::Match);
    }
    step.apart(|step| {
        let Machine { request, search, scratch, .. } = &mut *step.machine;
        let count = request.spans.len().min(search.routine.groups);
        scratch.slots.copy_groups(&mut request.spans[..count]);
        step.finish_unforeseen(Exit::Match)
    })
}
