//! The way of a search from its flags to the backtracker, which answers nearly all.

use super::cache::Cache;
use super::pattern::Pattern;
use super::plan::Kind;
use crate::engine::backtrack::{Allowance, Verdict};
use crate::engine::{Flags, Input, Outcome, Output, Span};
use crate::error::Fault;
use crate::hint;
use crate::text::{self, Unit};

/// Flags that the quick way through [`Session::search`] does not handle.
const UNUSUAL: Flags =
    Flags(RESUMING.0 | Flags::PARTIAL.0 | Flags::MORE_AFTER.0 | Flags::MORE_BEFORE.0);
/// Those of a search that follows an empty match.
const RESUMING: Flags = Flags(Flags::AFTER_EMPTY.0 | Flags::SKIP_ONE.0);

/// A regex with one thread's cache.
pub(crate) struct Session<'a, U: Unit> {
    pub(super) pattern: &'a Pattern<U>,
    pub(super) cache: &'a mut Cache<U>,
}

impl<'a, U: Unit> Session<'a, U> {
    #[inline(always)]
    pub(super) fn new(pattern: &'a Pattern<U>, cache: &'a mut Cache<U>) -> Self {
        Self { pattern, cache }
    }

    /// As [`super::Searcher::search`]. Tuned code that has proved itself is run straight away.
    #[inline(always)]
    pub fn search(&mut self, input: Input<U>, mut output: impl Output) -> Result<Outcome, Fault> {
        let (pattern, Cache { plans, machine, report, .. }) = (self.pattern, &mut *self.cache);
        let kind = Kind::of(input.flags.without(Kind::CHECKED_FLAGS), output.len());
        let mut loaded = machine.load(input);
        let is_usual = !input.flags.any(UNUSUAL | Kind::CHECKED_FLAGS);
        let plan = plans[kind.index()].as_ref().filter(|_| is_usual);
        if plan.is_some_and(|plan| plan.rules_out(&input)) {
            return Ok(Outcome::NoMatch);
        }
        let Some(plan) = plan.filter(|plan| plan.is_proven) else {
            hint::rare();
            let prefers_dfa = plan.is_some_and(|plan| plan.prefers_dfa);
            let input = loaded.input();
            return Session::new(pattern, self.cache).search_unproven(input, output, prefers_dfa);
        };
        let started = loaded.start(&pattern.tree, &plan.routine);
        if let Some(found) = started.answer(&mut output) {
            return Ok(if found { Outcome::Match } else { Outcome::NoMatch });
        }
        let mut verdict = Verdict::GaveUp;
        let outcome = output.fill_by(pattern.groups(), |spans| {
            verdict = started.finish(&plan.allowance, spans, report)?;
            Ok(outcome_of(verdict).unwrap_or(Outcome::NoMatch))
        })?;
        if verdict != Verdict::GaveUp {
            return Ok(outcome);
        }
        let (input, mut session) = (loaded.input(), Session::new(pattern, self.cache));
        output.fill_by(pattern.groups(), move |spans| session.take_over(input, spans))
    }

    #[inline(always)]
    fn search_unproven(
        mut self,
        input: Input<U>,
        mut output: impl Output,
        prefers_dfa: bool,
    ) -> Result<Outcome, Fault> {
        if input.flags.any(RESUMING) {
            return self.search_after_empty(input, output);
        }
        let groups = self.pattern.groups();
        match if prefers_dfa { self.test_by_dfa(&input, output.len())? } else { None } {
            Some(false) => Ok(Outcome::NoMatch),
            Some(true) if output.len() == 0 => Ok(Outcome::Match),
            Some(true) => output.fill_by(groups, move |spans| self.find_known_match(&input, spans)),
            None => output.fill_by(groups, move |spans| self.route(&input, spans)),
        }
    }

    /// Mostly the next unit shows that no longer match starts here, which leaves a usual search.
    #[inline(never)]
    fn search_after_empty(
        mut self,
        input: Input<U>,
        mut output: impl Output,
    ) -> Result<Outcome, Fault> {
        let Input { text, start, flags } = input;
        let onward = flags.without(RESUMING);
        if let (Some(plan), Some(&unit)) =
            (&self.cache.plans[Kind::of(onward, output.len()).index()], text.get(start))
            && !onward.any(UNUSUAL)
            && !(flags.any(Flags::AFTER_EMPTY) && plan.may_take_first(unit))
        {
            let start = text::next_index(text, start, self.pattern.tree.utf);
            return self.search(Input { text, start, flags: onward }, output);
        }
        output.fill_by(self.pattern.groups(), move |spans| self.route(&input, spans))
    }

    /// [`search`](Self::search), for a loop that has no registers to spare.
    #[inline(never)]
    pub fn search_apart(&mut self, input: &Input<U>, spans: &mut [Span]) -> Result<Outcome, Fault> {
        self.search(*input, spans)
    }

    /// Any search at all.
    #[inline(never)]
    pub(super) fn route(&mut self, input: &Input<U>, spans: &mut [Span]) -> Result<Outcome, Fault> {
        let utf = self.pattern.tree.utf;
        let Input { text, start, flags } = *input;
        let mut input = Input { flags: flags.without(RESUMING), ..*input };
        let inside_char = text::char_start(text, start, utf) != start;
        if flags.any(RESUMING) || inside_char {
            if flags.any(Flags::MORE_AFTER) && start + text::longest_char::<U>(utf) > text.len() {
                return Ok(Outcome::NeedAfter);
            }
            if start == text.len() || !flags.any(RESUMING) && input.is_anchored() {
                return Ok(Outcome::NoMatch);
            }
            if flags.any(Flags::AFTER_EMPTY) && !inside_char {
                let longer =
                    Input { flags: input.flags | Flags::NOT_NULL | Flags::CONTINUOUS, ..input };
                match self.route_from_boundary(longer, spans)? {
                    Outcome::NoMatch => {}
                    outcome => return Ok(outcome),
                }
            }
            input.start = text::next_index(text, start, utf);
        }
        self.route_from_boundary(input, spans)
    }

    fn route_from_boundary(
        &mut self,
        input: Input<U>,
        spans: &mut [Span],
    ) -> Result<Outcome, Fault> {
        if input.flags.any(UNUSUAL) {
            self.search_part(input, spans)
        } else {
            self.search_all(input, spans)
        }
    }

    /// A search that sees all of the text.
    pub(super) fn search_all(
        &mut self,
        input: Input<U>,
        spans: &mut [Span],
    ) -> Result<Outcome, Fault> {
        match self.pattern {
            pattern if pattern.rules_out(&input) => {
                // A plan refuses the next such text sooner.
                self.cache.warm_up(pattern, Kind::of(input.flags, spans.len()), &input)?;
                Ok(Outcome::NoMatch)
            }
            pattern if pattern.greedy_is_exact => self.search_greedy(input, spans),
            _ => self.search_posix(input, spans),
        }
    }

    /// The first match in the order of the alternatives.
    pub(super) fn search_greedy(
        &mut self,
        input: Input<U>,
        spans: &mut [Span],
    ) -> Result<Outcome, Fault> {
        let (pattern, kind) = (self.pattern, Kind::of(input.flags, spans.len()));
        if !pattern.tuning.backtracker {
            return self.search_without_backtracker(input, spans);
        }
        self.cache.warm_up(pattern, kind, &input)?;
        let allowance = match &self.cache.plans[kind.index()] {
            Some(plan) if plan.prefers_dfa => return self.search_without_backtracker(input, spans),
            Some(plan) => plan.allowance,
            None => pattern.first_allowance(),
        };
        let outcome = self.backtrack(kind, &input, &allowance, spans)?;
        if let Some(plan) = &mut self.cache.plans[kind.index()] {
            if plan.trial.is_open() {
                plan.book(&self.cache.report, &input, spans.len(), outcome.is_some());
            }
            plan.is_proven = !plan.trial.is_open() && !plan.prefers_dfa && pattern.greedy_is_exact;
        }
        outcome.map_or_else(|| self.take_over(input, spans), Ok)
    }

    /// Runs the best code there is for `kind`.
    pub(super) fn backtrack(
        &mut self,
        kind: Kind,
        input: &Input<U>,
        allowance: &Allowance,
        spans: &mut [Span],
    ) -> Result<Option<Outcome>, Fault> {
        let (pattern, Cache { plans, machine, report, .. }) = (self.pattern, &mut *self.cache);
        if !pattern.tuning.backtracker {
            report.start = input.start;
            return Ok(None);
        }
        let routine = plans[kind.index()].as_ref().map_or(&*pattern.quick, |plan| &plan.routine);
        machine.prepare(routine)?;
        let mut loaded = machine.load(*input);
        loaded.start(&pattern.tree, routine).finish(allowance, spans, report).map(outcome_of)
    }
}

#[inline(always)]
fn outcome_of(verdict: Verdict) -> Option<Outcome> {
    match verdict {
        Verdict::Match => Some(Outcome::Match),
        Verdict::NoMatch => Some(Outcome::NoMatch),
        Verdict::GaveUp => None,
    }
}
