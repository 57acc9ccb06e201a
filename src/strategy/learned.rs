//! What a regex builds as it is used. Each part is made once, by whichever thread first needs it,
//! and then serves them all.

use std::sync::Mutex;

use once_cell::race::OnceBox;

use super::automata::{Automata, Horizon};
use super::barrier::Barriers;
use super::pattern::Pattern;
use super::plan::{Kind, Plan};
use super::skipping::Skipping;
use super::trial::Trial;
use crate::engine::Input;
use crate::engine::prefilter::Sample;
use crate::error::Fault;
use crate::float_environment;
use crate::limits::Meter;
use crate::text::Unit;
use crate::tuning::WarmUp;

/// About what making a plan takes: for its scanners, and for each instruction.
const PLAN_BYTES: usize = 16 << 10;
const PLAN_BYTES_PER_INSTRUCTION: usize = 1024;

/// A plan, with the little that is learned by running it.
pub(super) struct Tuned<U: Unit> {
    pub plan: Plan<U>,
    pub trial: Trial,
    pub skipping: Option<Skipping<U>>,
}

pub(super) struct Learned<U: Unit> {
    plans: [OnceBox<Tuned<U>>; Kind::COUNT],
    sample: OnceBox<Mutex<Sample>>,
    pub barriers: OnceBox<Barriers>,
    automata: OnceBox<Automata>,
    /// For a pattern with large counts: those that serve texts up to each horizon.
    near_automata: OnceBox<[OnceBox<Automata>; Horizon::COUNT]>,
}

impl<U: Unit> Learned<U> {
    #[inline(always)]
    pub fn new() -> Self {
        let (plans, sample, barriers, automata, near_automata) = Default::default();
        Self { plans, sample, barriers, automata, near_automata }
    }

    #[inline(always)]
    pub fn plan(&self, kind: Kind) -> Option<&Tuned<U>> {
        self.plans[kind.index()].get()
    }

    /// Samples the text, and makes the plan for `kind` if that was enough. A thread that finds
    /// another at it goes on with quick code, as does a call that cannot afford it.
    #[inline(never)]
    pub fn sample(
        &self,
        pattern: &Pattern<U>,
        kind: Kind,
        input: &Input<U>,
        meter: &Meter,
    ) -> Result<Option<&Tuned<U>>, Fault> {
        let bytes =
            PLAN_BYTES.saturating_add(pattern.code_len.saturating_mul(PLAN_BYTES_PER_INSTRUCTION));
        // Unoptimised, the making of a plan does not fit a small stack.
        if !meter.can_spare(bytes) || cfg!(opt_level = "0") {
            return Ok(None);
        }
        let sample = self.sample.get_or_init(|| Box::new(Mutex::new(Sample::new())));
        let Ok(mut sample) = sample.try_lock() else { return Ok(None) };
        if !sample.is_full() {
            sample.add(input.text, input.start);
        }
        if !sample.is_full() && pattern.tuning.warm_up != WarmUp::AtOnce {
            return Ok(None);
        }
        let make = || {
            meter.set_aside(bytes)?;
            let plan = Plan::new(pattern, kind, &sample)?;
            let skipping = Skipping::new(pattern, &plan.routine)?;
            let trial = Trial::new(pattern);
            Ok(Box::new(Tuned { plan, trial, skipping }))
        };
        self.plans[kind.index()].get_or_try_init(|| float_environment::in_default(make)).map(Some)
    }

    pub fn has_automata(&self) -> bool {
        let near = self.near_automata.get().into_iter().flatten();
        near.chain([&self.automata]).filter_map(OnceBox::get).any(Automata::is_in_use)
    }

    /// The smallest that serve this text.
    #[inline(always)]
    pub fn automata(&self, pattern: &Pattern<U>, input: &Input<U>) -> Result<&Automata, Fault> {
        if let Some(horizon) = Horizon::of(pattern, input) {
            let near = &self.near_automata.get_or_init(Box::default)[horizon.index()];
            let near = near.get_or_try_init(|| Automata::within(pattern, horizon).map(Box::new))?;
            if near.size < pattern.summary.size / 2 {
                return Ok(near);
            }
        }
        Ok(self.automata.get_or_init(|| Box::new(Automata::whole(pattern))))
    }

    /// The states of those automata.
    #[inline(always)]
    pub fn size(&self, pattern: &Pattern<U>, input: &Input<U>) -> Result<usize, Fault> {
        match Horizon::of(pattern, input) {
            Some(_) => Ok(self.automata(pattern, input)?.size),
            None => Ok(pattern.summary.size),
        }
    }
}
