//! Patterns that open with a run, such as `\s+` or `\b(\w+)=`. Where the run's characters are
//! common, one scan finds both of its ends, and each run of the text is tried once.

use super::code::{Inst, NO_MARK, Op};
use super::lower::Order;
use crate::compile::{Outlook, Pc};
use crate::engine::prefilter;
use crate::syntax::UNBOUNDED;
use crate::vector::NibbleSet;

/// Enough to get past the saves in front of the run.
const EFFORT: usize = 8;

pub(super) struct Sweep {
    /// The signatures with which the run may begin.
    pub first: NibbleSet,
    pub run: Pc,
    /// The run is one of word characters, after a `\b`.
    pub at_boundary: bool,
    /// Signatures decide the run, and only that `\b` may come before it.
    pub is_plain: bool,
    /// To be held against that of a prefilter.
    pub cost: f32,
}

impl Sweep {
    pub fn find(insts: &[Inst], order: &Order) -> Option<Self> {
        let frequencies = order.frequencies?;
        let (mut pc, mut words) = (Pc::ENTRY, None);
        let run = loop {
            let Inst { ref op, next, marks } = insts[pc.index()];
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
            Outlook::at(order.program, order.signatures, order.ending, Pc::ENTRY, EFFORT).next;
        (tried_once && run.min > 0 && run.max == UNBOUNDED).then(|| Self {
            first: first.into(),
            run: pc,
            at_boundary: words.is_some(),
            is_plain: !run.undecided && !order.signatures.has_sequences(),
            cost: prefilter::cost_of_runs(frequencies.of(first)),
        })
    }
}
