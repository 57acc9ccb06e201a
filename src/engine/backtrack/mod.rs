//! The fast backtracker: wide instructions, vectorised runs and no memo.
//!
//! It counts its steps, and gives up once they outgrow the text it has examined. The other engines
//! then take over, so a search stays linear.

mod builder;
mod class;
mod code;
mod fixed_width;
mod guards;
mod leading_run;
mod lower;
mod machine;
mod scratch;
mod stack;
mod word_list;

pub(crate) use builder::Config;
pub(crate) use machine::{IdleMachine, Routine, Started};

use super::Outcome;

/// How much a search may do.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance {
    /// In steps, each about the time of one simple instruction.
    pub base: u64,
    /// More steps, for each unit of text up to the furthest one examined.
    pub per_unit: u64,
    /// How large the stack may grow.
    pub bytes: usize,
    /// It holds for each attempt too, so the text that a prefilter has skipped pays for none.
    pub binds_each_attempt: bool,
}

impl Allowance {
    /// So many steps, however much text there is.
    pub const fn fixed(base: u64, bytes: usize) -> Self {
        Self { base, per_unit: 0, bytes, binds_each_attempt: false }
    }

    fn steps_for(&self, units: usize) -> u64 {
        self.base.saturating_add(self.per_unit.saturating_mul(units as u64))
    }
}

/// How a search went.
#[derive(Clone, Copy)]
pub(crate) struct Report {
    /// `None` if it gave up.
    pub outcome: Option<Outcome>,
    pub steps: u64,
    /// Those of them spent on attempts that failed.
    pub wasted: u64,
    /// The start of the last attempt: all before it are ruled out.
    pub start: usize,
    pub furthest: usize,
}

impl Report {
    pub fn untried(start: usize) -> Self {
        Self { outcome: None, steps: 0, wasted: 0, start, furthest: start }
    }
}
