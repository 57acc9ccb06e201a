//! The fast backtracker: wide instructions, vectorised runs and no memo.
//!
//! It counts its work, and gives up once that outgrows the text it has examined. The other
//! engines then take over, so a search stays linear.

mod class;
mod code;
mod foresight;
mod lower;
mod machine;
mod stack;

pub(crate) use code::Code;
pub(crate) use lower::{Order, lower};
use machine::Machine;
use stack::Stack;

use super::input::{Input, Span, UNSET};
use super::prefilter::Prefilter;
use crate::error::Fault;
use crate::memory::{OutOfMemory, TryGrow};
use crate::syntax::Tree;
use crate::text::Unit;
use crate::vector::{Kernels, Portable};

/// Work is counted in units of about one cycle. This is the cost of one instruction.
pub(crate) const WORK_PER_STEP: u64 = 4;

/// How much work a search may do.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Allowance {
    pub base: u64,
    /// For each unit of text up to the furthest one examined.
    pub per_unit: u64,
    /// How deep the stack may grow.
    pub frames: usize,
}

/// A pattern, ready to run.
pub(crate) struct Routine {
    pub code: Code,
    pub prefilter: Option<Prefilter>,
    /// No start after the first can match.
    pub anchored: bool,
    pub kernels: Kernels,
}

pub(crate) struct Job<'a> {
    pub tree: &'a Tree,
    pub routine: &'a Routine,
    pub allowance: &'a Allowance,
    /// Where the match must end, or [`UNSET`]. Only code with a checked ending heeds it.
    pub end: usize,
}

impl<'a> Job<'a> {
    #[inline(always)]
    pub fn new(tree: &'a Tree, routine: &'a Routine, allowance: &'a Allowance) -> Self {
        Self { tree, routine, allowance, end: UNSET }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    NoMatch,
    Match,
    GaveUp,
}

/// How the last search went.
#[derive(Clone, Copy, Default)]
pub(crate) struct Report {
    pub work: u64,
    /// The part of it spent on attempts that failed.
    pub wasted: u64,
    /// The start of the last attempt: all before it are ruled out.
    pub start: usize,
    pub furthest: usize,
}

#[derive(Default)]
pub(crate) struct Scratch {
    slots: Vec<usize>,
    stack: Stack,
    pub report: Report,
}

impl Scratch {
    /// Must come before the first search with `code`.
    #[inline]
    pub fn prepare(&mut self, code: &Code) -> Result<(), OutOfMemory> {
        let needed = code.slots.max(code::MARKABLE_SLOTS);
        if self.slots.len() < needed {
            self.slots.try_resize(needed, UNSET)?;
        }
        Ok(())
    }

    /// Gives back a stack that one hard search has grown.
    pub fn trim(&mut self) {
        self.stack.trim();
    }
}

#[inline(always)]
pub(crate) fn search<U: Unit>(
    job: &Job,
    input: &Input<U>,
    scratch: &mut Scratch,
    spans: &mut [Span],
) -> Result<Verdict, Fault> {
    match job.routine.kernels {
        Kernels::Portable => search_portable(job, input, scratch, spans),
        #[cfg(all(feature = "simd", target_arch = "x86_64"))]
        // SAFETY: `available` proves that the processor has the features.
        Kernels::Avx2(available) => unsafe { search_avx2(available, job, input, scratch, spans) },
    }
}

#[inline(never)]
fn search_portable<U: Unit>(
    job: &Job,
    input: &Input<U>,
    scratch: &mut Scratch,
    spans: &mut [Span],
) -> Result<Verdict, Fault> {
    Machine::new(job, input, &Portable(input.text), scratch).search(spans)
}

#[cfg(all(feature = "simd", target_arch = "x86_64"))]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt")]
#[inline(never)]
fn search_avx2<U: Unit>(
    available: crate::vector::Available,
    job: &Job,
    input: &Input<U>,
    scratch: &mut Scratch,
    spans: &mut [Span],
) -> Result<Verdict, Fault> {
    let mut padding = crate::vector::Padding::new();
    let reader = crate::vector::Avx2::new(available, input.text, &mut padding);
    Machine::new(job, input, &reader, scratch).search(spans)
}
