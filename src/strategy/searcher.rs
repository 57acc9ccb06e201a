//! The way in: a warm search goes straight to its plan's code, and any other to a [`Session`].

use std::cell::RefCell;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::call::Call;
use super::edge::{self, Settled};
use super::learned::{Learned, Tuned};
use super::order::{self, Stage};
use super::pattern::Pattern;
use super::pending::Pending;
use super::plan::Kind;
use super::route::{self, RESUMING, UNUSUAL};
use crate::compile::LeftContext;
use crate::engine::backtrack::{IdleMachine, Started};
use crate::engine::pike::Sweep;
use crate::engine::{Flags, Input, Outcome, Output, Span};
use crate::error::{Error, Fault};
use crate::hint;
use crate::limits::{self, Meter};
use crate::options::Options;
use crate::syntax::Tree;
use crate::text::{self, Unit};
use crate::tuning::WarmUp;

/// Tuning, and the trial after it, cost about as much as this many short searches with quick code.
const CALLS_BEFORE_LEARNING: usize = 100;
/// A search counts as one more for each so many units of its text.
const UNITS_PER_CALL: usize = 128;
/// One search of so many units pays for tuning by itself.
const LONG_TEXT: usize = 4096;
/// Searches that take more steps for each unit than this, and one for each state, are reading their text
/// over and over.
const STEPS_PER_UNIT_BEFORE_SWEEP: u64 = 32;
const MAX_STATES_BEFORE_SWEEP: u64 = 4096;

pub(crate) struct Searcher<U: Unit> {
    pub(super) pattern: Pattern<U>,
    pub(super) learned: Learned<U>,
    /// Stops growing at the threshold, so threads do not go on writing to it.
    used: AtomicUsize,
}

impl<U: Unit> Searcher<U> {
    #[inline]
    pub fn new(tree: Tree, options: &Options) -> Result<Self, Error> {
        let pattern = Pattern::new(tree, options)?;
        Ok(Self { pattern, learned: Learned::new(), used: AtomicUsize::new(0) })
    }

    pub fn tree(&self) -> &Tree {
        &self.pattern.tree
    }

    pub fn left_context(&self) -> Result<LeftContext, Fault> {
        Ok(LeftContext::of::<U>(&self.pattern.tree, &self.pattern.summary)?)
    }

    /// On a match, writes as many spans as fit and as there are groups; on a partial match, the
    /// first. With no spans it only says whether there is a match, which is quicker.
    #[inline(always)]
    pub fn search(&self, input: &Input<U>, spans: &mut [Span]) -> Result<Outcome, Fault> {
        self.search_into(*input, spans)
    }

    #[inline(always)]
    pub fn search_into(&self, input: Input<U>, output: impl Output) -> Result<Outcome, Fault> {
        if !self.is_limited()
            && let Some(tuned) = self.usual_plan(input.flags, output.len())
        {
            if tuned.plan.rules_out(&input) {
                return Ok(Outcome::NoMatch);
            }
            if tuned.trial.is_direct() {
                return self.run_directly(tuned, input, output, None);
            }
        }
        hint::rare();
        self.search_indirectly(input, output)
    }

    /// For one call, which may make several searches over `len` units of text in all.
    #[inline(always)]
    pub fn session(&self, len: usize) -> Session<'_, U> {
        self.session_under(Meter::start(self.pattern.limits.as_deref()), len)
    }

    #[inline(always)]
    pub(super) fn session_under(&self, meter: Meter, len: usize) -> Session<'_, U> {
        let passing = (!self.has_earned_learning(len)).then(|| Passing {
            learned: Learned::new(),
            tunes: len >= LONG_TEXT && self.pattern.tuning.warm_up != WarmUp::Never,
            used: &self.used,
        });
        Session { searcher: self, meter, passing, text_began: (0, len), sweep: None }
    }

    #[inline(always)]
    fn is_limited(&self) -> bool {
        self.pattern.limits.is_some() || limits::is_in_scope()
    }

    /// The plan for a search whose flags need no special handling, if it has been made.
    #[inline(always)]
    fn usual_plan(&self, flags: Flags, spans: usize) -> Option<&Tuned<U>> {
        if flags.any(UNUSUAL | Kind::CHECKED_FLAGS) {
            return None;
        }
        self.learned.plan(Kind::of(flags.without(Kind::CHECKED_FLAGS), spans))
    }

    #[inline(never)]
    fn search_indirectly(
        &self,
        input: Input<U>,
        mut output: impl Output,
    ) -> Result<Outcome, Fault> {
        let onward = self.past_empty_match(&input, output.len());
        if let Some((usual, otherwise)) =
            onward.map(|usual| (usual, Outcome::NoMatch)).or_else(|| self.short_of_edge(&input))
        {
            return Ok(self.search_into(usual, output)?.or(otherwise));
        }
        if output.len() == 0
            && !self.is_limited()
            && self.usual_plan(input.flags, 0).is_some_and(|tuned| tuned.trial.prefers_dfa())
            && let Some(outcome) = order::test_line_by_dfa(self.call(&Meter::unlimited()), &input)?
        {
            return Ok(outcome);
        }
        output.fill_by(self.pattern.groups(), |spans| {
            self.session(input.text.len() - input.start).search(&input, spans)
        })
    }

    /// After an empty match, the next unit mostly shows that no longer one starts there. That
    /// leaves a usual search.
    #[inline(always)]
    fn past_empty_match<'t>(&self, input: &Input<'t, U>, spans: usize) -> Option<Input<'t, U>> {
        let Input { text, start, flags } = *input;
        let onward = flags.any(RESUMING).then_some(flags.without(RESUMING))?;
        let (tuned, &unit) = (self.usual_plan(onward, spans)?, text.get(start)?);
        (!(self.pattern.tries_longer(flags) && tuned.plan.may_take_first(unit))).then(|| Input {
            text,
            start: text::next_index(text, start, self.pattern.tree.utf),
            flags: onward,
        })
    }

    /// The first stage of [`edge::search`]. A budget that runs out in a window needs all of that.
    #[inline(always)]
    fn short_of_edge<'t>(&self, input: &Input<'t, U>) -> Option<(Input<'t, U>, Outcome)> {
        let applies = input.flags.any(Flags::EDGES)
            && !input.flags.any(RESUMING)
            && !self.pattern.summary.has_backrefs;
        self.learned.barriers.get().filter(|_| applies)?.usual_search(&self.pattern, input)
    }

    /// The first stage of [`order::first_match`], with nothing set up that it may not need.
    #[inline(always)]
    fn run_directly(
        &self,
        tuned: &Tuned<U>,
        input: Input<U>,
        mut output: impl Output,
        meter: Option<&Meter>,
    ) -> Result<Outcome, Fault> {
        let mut machine = IdleMachine::new();
        machine.prepare(&tuned.plan.routine)?;
        let mut loaded = machine.load(input);
        let started = loaded.start(&self.pattern.tree, &tuned.plan.routine);
        match started.answer(&mut output, meter)? {
            Some(true) => Ok(Outcome::Match),
            Some(false) => Ok(Outcome::NoMatch),
            None => output
                .fill_by(self.pattern.groups(), |spans| self.go_on(tuned, started, spans, meter)),
        }
    }

    #[inline(never)]
    fn go_on(
        &self,
        tuned: &Tuned<U>,
        started: Started<U>,
        spans: &mut [Span],
        meter: Option<&Meter>,
    ) -> Result<Outcome, Fault> {
        let (unlimited, mut input) = (Meter::unlimited(), started.input());
        let call = self.call(meter.unwrap_or(&unlimited));
        let allowance = call.first_allowance(Some(tuned), &input)?;
        match call.finish(started, &mut input, &allowance, spans)?.outcome {
            Some(outcome) => Ok(outcome),
            None => order::first_match(call, input, spans, Stage::AfterBacktracker),
        }
    }

    #[inline(always)]
    fn call<'a>(&'a self, meter: &'a Meter) -> Call<'a, U> {
        Call { pattern: &self.pattern, learned: &self.learned, tunes: true, meter, sweep: None }
    }

    /// A first use earns nothing however long its text, so a regex that is used once stays small.
    #[inline(always)]
    fn has_earned_learning(&self, len: usize) -> bool {
        let used = self.used.load(Ordering::Relaxed);
        match self.pattern.tuning.warm_up {
            WarmUp::WithUse if used < CALLS_BEFORE_LEARNING => {
                let calls =
                    if len < LONG_TEXT { 1 + len / UNITS_PER_CALL } else { CALLS_BEFORE_LEARNING };
                self.used.store(used + calls, Ordering::Relaxed);
                false
            }
            WarmUp::WithUse | WarmUp::AtOnce => true,
            WarmUp::Never => false,
        }
    }
}

/// What a call learns before its regex keeps anything.
struct Passing<'r, U: Unit> {
    learned: Learned<U>,
    tunes: bool,
    used: &'r AtomicUsize,
}

impl<U: Unit> Drop for Passing<'_, U> {
    fn drop(&mut self) {
        // They are too dear to build a hundred times.
        if self.learned.has_automata() {
            self.used.store(CALLS_BEFORE_LEARNING, Ordering::Relaxed);
        }
    }
}

/// The searches of one call, which share its limits.
pub(crate) struct Session<'r, U: Unit> {
    searcher: &'r Searcher<U>,
    pub meter: Meter,
    passing: Option<Passing<'r, U>>,
    /// The steps spent before the current text, and its length.
    text_began: (u64, usize),
    sweep: Option<Box<RefCell<Sweep>>>,
}

impl<'r, U: Unit> Session<'r, U> {
    pub fn tree(&self) -> &'r Tree {
        self.searcher.tree()
    }

    /// The searches from now on are of another text, of `len` units.
    pub fn begin_text(&mut self, len: usize) {
        (self.text_began, self.sweep) = ((self.meter.spent(), len), None);
    }

    pub fn settled(&self, input: &Input<U>) -> Result<Settled, Fault> {
        edge::settled(self.call(), input)
    }

    /// See [`Pending::goes_on`]. That needs automata which outlast the call.
    pub fn goes_on(&self, pending: &mut Pending, input: &Input<U>) -> Result<bool, Fault> {
        self.meter.begin_search()?;
        pending.goes_on(self.searcher.call(&self.meter), input)
    }

    /// As [`Searcher::search`]. Without backreferences, all the searches of one text take linear time
    /// together.
    #[inline(never)]
    pub fn search(&mut self, input: &Input<U>, spans: &mut [Span]) -> Result<Outcome, Fault> {
        self.search_in_line(input, spans)
    }

    /// The same, for a loop that does little else.
    #[inline(always)]
    pub fn search_in_line(
        &mut self,
        input: &Input<U>,
        spans: &mut [Span],
    ) -> Result<Outcome, Fault> {
        let spent = self.meter.spent() - self.text_began.0;
        self.meter.begin_search()?;
        if self.is_rereading(spent) {
            self.sweep.get_or_insert_default();
            return route::search(self.call(), *input, spans);
        }
        let searcher = self.searcher;
        let input = searcher.past_empty_match(input, spans.len()).unwrap_or(*input);
        match searcher.usual_plan(input.flags, spans.len()) {
            Some(tuned) if tuned.plan.rules_out(&input) => Ok(Outcome::NoMatch),
            Some(tuned) if tuned.trial.is_direct() => {
                searcher.run_directly(tuned, input, spans, Some(&self.meter))
            }
            _ => route::search(self.call(), input, spans),
        }
    }

    #[inline(always)]
    fn is_rereading(&self, spent: u64) -> bool {
        let Pattern { summary, tuning, .. } = &self.searcher.pattern;
        if spent <= tuning.steps_before_sweep || summary.has_backrefs {
            return false;
        }
        let per_unit =
            STEPS_PER_UNIT_BEFORE_SWEEP + (summary.size as u64).min(MAX_STATES_BEFORE_SWEEP);
        spent > per_unit.saturating_mul(self.text_began.1 as u64) || tuning.steps_before_sweep == 0
    }

    #[inline(always)]
    fn call(&self) -> Call<'_, U> {
        let call = Call { sweep: self.sweep.as_deref(), ..self.searcher.call(&self.meter) };
        match &self.passing {
            Some(Passing { learned, tunes, .. }) => Call { learned, tunes: *tunes, ..call },
            None => call,
        }
    }
}
