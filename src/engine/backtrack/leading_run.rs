//! Patterns that open with a run, such as `\s+` or `\b(\w+)=`. Where the run's characters are
//! common, one scan finds both of its ends, and each run of the text is tried once.

use super::builder::Config;
use super::code::{Code, Inst, Manner, NO_MARK, Op, Run};
use crate::compile::{FirstSet, Pc};
use crate::engine::prefilter;
use crate::syntax::UNBOUNDED;
use crate::vector::{NibbleSet, Stretch};

/// Enough to get past the saves in front of the run.
const EFFORT: usize = 8;

/// A quicker way with most runs.
#[derive(Clone, Copy)]
pub(super) enum Shortcut {
    /// Signatures decide the run, or its ASCII units where the text has few others.
    Signatures,
    /// The units are wide, and most of the run's are ASCII or lie in this stretch.
    Script(Stretch),
}

pub(super) struct LeadingRun {
    /// The signatures with which the run may begin.
    pub first: NibbleSet,
    pub run: Pc,
    /// The run is one of word characters, after a `\b`.
    pub at_boundary: bool,
    pub shortcut: Option<Shortcut>,
    /// To be held against that of a prefilter.
    pub cost: f32,
}

impl LeadingRun {
    pub fn find(Code { insts, classes }: &Code, config: &Config) -> Option<Self> {
        let frequencies = config.frequencies?;
        let (mut pc, mut words) = (Pc::ENTRY, None);
        let run = loop {
            let Inst { ref op, next, marks, .. } = insts[pc.index()];
            match *op {
                Op::Run(ref run) if run.is_possessive() => break run,
                _ if marks != [NO_MARK; 2] || words.is_some() => return None,
                Op::CharStart => {}
                Op::Boundary { negated: false, checked: false, one, .. } => words = Some(one),
                _ => return None,
            }
            pc = next;
        };
        let tried_once = match words {
            Some(words) => (NibbleSet::from(words.sure), words.class) == (run.sure, run.class),
            None => run.leads,
        };
        let first =
            FirstSet::at(config.program, config.signatures, config.ending, Pc::ENTRY, EFFORT).next;
        let starts_anywhere = !matches!(insts[Pc::ENTRY.index()].op, Op::CharStart);
        let shortcut = match (run.undecided, words) {
            (false, _) => starts_anywhere.then_some(Shortcut::Signatures),
            (true, _) if starts_anywhere && config.expects_ascii() => Some(Shortcut::Signatures),
            (true, None) if run.manner == Manner::Possessive => classes[run.class as usize]
                .stretch_near(frequencies.common_unit)
                .map(Shortcut::Script),
            (true, _) => None,
        };
        (tried_once && !run.takes_anything && run.min > 0 && run.max == UNBOUNDED).then(|| Self {
            first: first.into(),
            run: pc,
            at_boundary: words.is_some(),
            shortcut,
            cost: prefilter::cost_of_runs(frequencies, first),
        })
    }
}

/// The cost of doing without a prefilter, if the pattern opens with a run that may be empty.
pub(super) fn cost_of_trying_stops(insts: &[Inst], config: &Config) -> Option<f32> {
    let frequencies = config.frequencies?;
    let Op::Run(run @ Run { leads: true, min: 0, .. }) = &insts[0].op else { return None };
    let members = (0..=u8::MAX).filter(|&signature| run.sure.contains(signature)).collect();
    run.is_possessive().then(|| prefilter::cost_of_stops(frequencies.of(members)))
}
