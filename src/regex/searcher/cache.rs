//! What one thread has built for one regex.

use super::automata::Automata;
use super::pattern::Pattern;
use super::plan::{Kind, Plan};
use crate::engine::Input;
use crate::engine::backtrack::Scratch;
use crate::engine::prefilter::{Frequencies, Sample};
use crate::memory::OutOfMemory;
use crate::text::Unit;
use crate::tuning::WarmUp;

/// The default is a cache for one call, which never tunes.
#[derive(Default)]
pub(super) struct Cache {
    pub scratch: Scratch,
    pub plans: [Option<Box<Plan>>; Kind::COUNT],
    sample: Option<Box<Sample>>,
    pub automata: Option<Box<Automata>>,
}

impl Cache {
    pub fn lasting() -> Self {
        Self { sample: Some(Box::new(Sample::new())), ..Self::default() }
    }

    pub fn automata(&mut self) -> &mut Automata {
        self.automata.get_or_insert_default()
    }

    /// Makes the plan for `kind`, once enough text has been sampled.
    pub fn warm_up<U: Unit>(
        &mut self,
        pattern: &Pattern<U>,
        kind: Kind,
        input: &Input<U>,
    ) -> Result<(), OutOfMemory> {
        let (Some(sample), None) = (&mut self.sample, &self.plans[kind.index()]) else {
            return Ok(());
        };
        if !sample.is_full() {
            sample.add(&input.text[input.start..]);
        }
        if sample.is_full() || pattern.tuning.warm_up == WarmUp::AtOnce {
            let plan = Plan::new(pattern, kind, &Frequencies::new(sample))?;
            self.scratch.prepare(&plan.routine.code)?;
            self.plans[kind.index()] = Some(Box::new(plan));
        }
        Ok(())
    }
}
