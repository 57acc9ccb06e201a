//! What one thread has built for one regex.

use super::automata::Automata;
use super::pattern::Pattern;
use super::plan::{Kind, Plan};
use crate::engine::Input;
use crate::engine::backtrack::{IdleMachine, Report};
use crate::engine::prefilter::Sample;
use crate::memory::OutOfMemory;
use crate::text::Unit;
use crate::tuning::WarmUp;

pub(super) struct Cache<U: Unit> {
    pub machine: IdleMachine<U>,
    /// How the backtracker's last search went, unless it went the quick way and had an answer.
    pub report: Report,
    pub plans: [Option<Box<Plan<U>>>; Kind::COUNT],
    sample: Option<Box<Sample>>,
    pub automata: Option<Box<Automata>>,
}

impl<U: Unit> Cache<U> {
    /// It never tunes. A constant is set up in one copy, which a regex without a cache pays for
    /// at each search.
    pub const EMPTY: Self = Self {
        machine: IdleMachine::NEW,
        report: Report::NONE,
        plans: [const { None }; Kind::COUNT],
        sample: None,
        automata: None,
    };

    pub fn tuning() -> Self {
        let mut cache = Self::EMPTY;
        cache.start_sampling();
        cache
    }

    pub fn start_sampling(&mut self) {
        self.sample = Some(Box::new(Sample::new()));
    }

    pub fn automata(&mut self) -> &mut Automata {
        self.automata.get_or_insert_default()
    }

    /// Makes the plan for `kind`, once enough text has been sampled.
    pub fn warm_up(
        &mut self,
        pattern: &Pattern<U>,
        kind: Kind,
        input: &Input<U>,
    ) -> Result<(), OutOfMemory> {
        let (Some(sample), None) = (&mut self.sample, &self.plans[kind.index()]) else {
            return Ok(());
        };
        if !sample.is_full() {
            sample.add(input.text, input.start);
        }
        if sample.is_full() || pattern.tuning.warm_up == WarmUp::AtOnce {
            let plan = Plan::new(pattern, kind, sample)?;
            self.machine.prepare(&plan.routine)?;
            self.plans[kind.index()] = Some(Box::new(plan));
        }
        Ok(())
    }
}
