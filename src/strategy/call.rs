//! One call's way to each engine. It says how to run them, not when.

use std::cell::RefCell;

use super::automata::Automata;
use super::barrier::Barriers;
use super::learned::{Learned, Tuned};
use super::pattern::Pattern;
use super::plan::Kind;
use super::trial::{self, DFA_BUILD_STEPS};
use crate::engine::backtrack::{Allowance, IdleMachine, Report, Started};
use crate::engine::dfa::Dfa;
use crate::engine::literal::LongLiteral;
use crate::engine::memo::{Memo, Quota};
use crate::engine::pike::{self, Sweep};
use crate::engine::{Flags, Input, Outcome, Span};
use crate::error::Fault;
use crate::limits::Meter;
use crate::text::Unit;

/// The steps that any search may take before the text it examines has to pay for more.
const BASE_STEPS: u64 = 1024;
/// Per unit of text: a few times what the DFA would take, or about what the memo would.
const STEPS_BEFORE_DFA: u64 = 4;
const STEPS_BEFORE_MEMO: u64 = 32;
/// The memo may take a step for every state at every position, but seldom has more than this alive.
const MAX_LIVE_STATES: u64 = 4096;
/// Beyond this the backtracker's stack, or the memo, leaves a search to an engine that needs less.
const STACK_BYTES: usize = 24 << 20;
const MEMO_BYTES: usize = 16 << 20;

pub(super) struct Call<'a, U: Unit> {
    pub pattern: &'a Pattern<U>,
    pub learned: &'a Learned<U>,
    /// Whether it is worth sampling the text and making plans.
    pub tunes: bool,
    pub meter: &'a Meter,
    /// Set once the searches of one text have read it too many times over.
    pub sweep: Option<&'a RefCell<Sweep>>,
}

impl<U: Unit> Clone for Call<'_, U> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<U: Unit> Copy for Call<'_, U> {}

impl<'a, U: Unit> Call<'a, U> {
    /// The plan for this search, once enough text has been sampled.
    #[inline(always)]
    pub fn plan(self, input: &Input<U>, spans: usize) -> Result<Option<&'a Tuned<U>>, Fault> {
        let kind = Kind::of(input.flags, spans);
        match self.learned.plan(kind) {
            None if self.tunes => self.learned.sample(self.pattern, kind, input, self.meter),
            tuned => Ok(tuned),
        }
    }

    #[inline(always)]
    pub fn automata(self, input: &Input<U>) -> Result<&'a Automata, Fault> {
        self.learned.automata(self.pattern, input)
    }

    pub fn barriers(self) -> Result<&'a Barriers, Fault> {
        Ok(self.learned.barriers.get_or_try_init(|| Barriers::of(self.pattern).map(Box::new))?)
    }

    /// `None` if the limits leave no room to build it.
    #[inline(always)]
    pub fn dfa(self, input: &Input<U>, reversed: bool) -> Result<Option<&'a Dfa>, Fault> {
        self.automata(input)?.dfa(self.pattern, reversed, self.meter)
    }

    pub fn long_literal(self, input: &Input<U>) -> Result<Option<&'a LongLiteral>, Fault> {
        if input.is_anchored() || self.pattern.summary.min_len < LongLiteral::MIN_LEN {
            return Ok(None);
        }
        self.automata(input)?.long_literal(self.pattern, self.meter)
    }

    pub fn memo(self, input: &Input<U>, spans: usize) -> Result<&'a Memo, Fault> {
        self.automata(input)?.memo(self.pattern, spans > 1, self.meter)
    }

    /// A search that takes linear time and never declines. The pattern has no backreferences.
    pub fn memo_or_pike(self, mut input: Input<U>, spans: &mut [Span]) -> Result<Outcome, Fault> {
        let (Pattern { tree, tuning, summary, .. }, meter) = (self.pattern, self.meter);
        let memo = self.memo(&input, spans.len())?;
        if let Some(sweep) = self.sweep.filter(|_| !input.flags.any(Flags::EDGES | Flags::WHOLE)) {
            let sweep = &mut *sweep.borrow_mut();
            return pike::search(tree, memo, &input, tuning.cramped, Some(sweep), meter, spans);
        }
        // The Pike VM could not tell when a lookaround meets an edge.
        let bytes = match () {
            () if summary.has_lookaround && input.flags.any(Flags::EDGES) => usize::MAX,
            () if !tuning.memo => 0,
            () if tuning.cramped => 64,
            () => MEMO_BYTES.min(meter.share()),
        };
        let quota = Quota { bytes, ..Quota::NONE };
        if bytes > 0
            && let Some(outcome) = memo.search(tree, &mut input, quota, meter, spans)?
        {
            return Ok(outcome);
        }
        pike::search(tree, memo, &input, tuning.cramped, None, meter, spans)
    }

    /// The backtracker's first run, which counts towards the trial while that is open.
    #[inline(always)]
    pub fn backtrack_on_trial(
        self,
        tuned: Option<&Tuned<U>>,
        input: &mut Input<U>,
        spans: &mut [Span],
    ) -> Result<Option<Outcome>, Fault> {
        let (allowance, asked) = (self.first_allowance(tuned, input)?, *input);
        let report = self.backtrack(tuned, input, &allowance, spans)?;
        if let Some(Tuned { trial, skipping, .. }) = tuned.filter(|tuned| tuned.trial.is_open()) {
            let is_last = report.outcome == Some(Outcome::NoMatch)
                && asked.text.len() >= trial::LONG_TEXT
                && !asked.is_anchored();
            trial.book(trial::saving(&report, &asked, spans.len(), skipping.is_some()), is_last);
        }
        Ok(report.outcome)
    }

    /// Runs the best code there is. If it gives up, `input.start` is moved past what is ruled out.
    #[inline(never)]
    pub fn backtrack(
        self,
        tuned: Option<&Tuned<U>>,
        input: &mut Input<U>,
        allowance: &Allowance,
        spans: &mut [Span],
    ) -> Result<Report, Fault> {
        if !self.pattern.tuning.backtracker {
            return Ok(Report::untried(input.start));
        }
        let routine = match tuned {
            Some(tuned) => &tuned.plan.routine,
            None => &self.pattern.quick()?.routine,
        };
        let mut machine = IdleMachine::new();
        machine.prepare(routine)?;
        let mut loaded = machine.load(*input);
        self.finish(loaded.start(&self.pattern.tree, routine), input, allowance, spans)
    }

    #[inline(always)]
    pub fn finish(
        self,
        started: Started<U>,
        input: &mut Input<U>,
        allowance: &Allowance,
        spans: &mut [Span],
    ) -> Result<Report, Fault> {
        let report = started.finish(allowance, self.meter, spans)?;
        input.start = report.start;
        Ok(report)
    }

    /// What the backtracker may spend before the next engine would do better.
    #[inline(always)]
    pub fn first_allowance(
        self,
        tuned: Option<&Tuned<U>>,
        input: &Input<U>,
    ) -> Result<Allowance, Fault> {
        let mut allowance = self.last_allowance(input)?;
        if self.pattern.suits_dfa() && !self.pattern.tuning.cramped {
            match tuned {
                Some(tuned) if tuned.trial.has_ruled_out_dfa() => return Ok(allowance),
                Some(tuned) => allowance.binds_each_attempt = tuned.skipping.is_some(),
                None => allowance.base += DFA_BUILD_STEPS,
            }
            allowance.per_unit = STEPS_BEFORE_DFA;
        }
        Ok(allowance)
    }

    /// The same, where the next engine is the memo.
    #[inline(always)]
    pub fn last_allowance(self, input: &Input<U>) -> Result<Allowance, Fault> {
        let pattern = self.pattern;
        if pattern.tuning.cramped {
            return Ok(Allowance::fixed(8, 256));
        }
        let size = self.learned.size(pattern, input)? as u64;
        let (base, bytes) = (BASE_STEPS + size, self.stack_bytes());
        Ok(match pattern.work_budget {
            Some(steps) if pattern.summary.has_backrefs => {
                Allowance::fixed(base.min(steps / 2), bytes)
            }
            _ => Allowance {
                per_unit: STEPS_BEFORE_MEMO + size.min(MAX_LIVE_STATES) / 4,
                ..Allowance::fixed(base, bytes)
            },
        })
    }

    #[inline(always)]
    fn stack_bytes(self) -> usize {
        STACK_BYTES.min(self.meter.share())
    }
}
