//! A pattern's linked code, with the way in which its searches find their starts.

use super::idle::Opener;
use super::thread::{Handler, Insts};
use super::{decode, lazy, leading_runs, link, runs, starts};
use crate::charset::ByteSet;
use crate::compile::{Pc, Summary};
use crate::engine::backtrack::builder::Config;
use crate::engine::backtrack::class::Class;
use crate::engine::backtrack::code::{Code, Inst, Op};
use crate::engine::backtrack::leading_run::{self, LeadingRun, Shortcut};
use crate::engine::backtrack::lower::lower;
use crate::engine::prefilter::{EqualPair, Frequencies, Prefilter, ReverseScan, Sample};
use crate::memory::OutOfMemory;
use crate::text::Unit;
use crate::vector::{BLOCK, Kernels, NibbleSet, with_shape};

/// Shares of the positions in a text. With more hits than this, the next is nearly always at hand.
const COMMON_HITS: f32 = 0.5;
/// With more, the first in a line mostly is.
const NEAR_HITS: f32 = 0.08;
/// With fewer, it is seldom within the blocks that a nearby scan covers.
const RARE_HITS: f32 = 0.004;
/// About as many have a pair that is equal.
const EQUAL_PAIR_HITS: f32 = 0.06;
/// With fewer starts, one scan takes less time than the attempts that it spares.
const RARE_STARTS: f32 = 0.3;

pub(crate) struct Routine<U: Unit> {
    pub(super) insts: Insts<U>,
    pub(super) classes: Vec<Class>,
    pub(super) prefilter: Option<Prefilter>,
    /// Each of these stands in for the prefilter.
    pub(super) leading_run: Option<Box<LeadingRun>>,
    pub(super) equal_pair: Option<EqualPair>,
    /// The signatures with which a match can begin, if they are most of the text.
    pub(super) common_starts: Option<ByteSet>,
    /// Those with which none can, if they are most of it, and the function that passes over them.
    pub(super) common_non_starts: Option<(NibbleSet, Handler<U>)>,
    /// No start after the first can match.
    pub(super) anchored: bool,
    /// As in [`Summary`].
    pub(super) tail_len: usize,
    /// A match may begin there, although any other lies in the tail.
    pub(super) tries_text_start: bool,
    /// The whole pattern, if searches walk back over it from the end of the text.
    pub(super) tail: ReverseScan,
    /// These make an attempt at the first start that is not ruled out.
    pub(super) first_scan: Handler<U>,
    pub(super) scan: Handler<U>,
    /// These go on with the work of other functions.
    pub(super) scan_on: Handler<U>,
    pub(super) walk_back: Handler<U>,
    pub(super) long_run: Handler<U>,
    pub(super) decode_run: Handler<U>,
    pub(super) give_back: Handler<U>,
    pub(super) lazy_on: Handler<U>,
    pub(super) opener: Opener<U>,
    /// How many it records, the whole match included.
    pub(super) groups: usize,
    pub(super) slots: usize,
}

impl<U: Unit> Routine<U> {
    #[inline]
    pub fn new(
        config: Config,
        prefilter: Option<Prefilter>,
        summary: &Summary,
        kernels: Kernels,
    ) -> Result<Self, OutOfMemory> {
        let code = lower(config)?;
        let Summary { anchored, tail_len, .. } = *summary;
        let beats_prefilter = |leading_run: &LeadingRun| {
            prefilter.as_ref().is_none_or(|other| leading_run.cost <= other.cost)
        };
        let leading_run = LeadingRun::find(&code, &config)
            .filter(|leading_run| !anchored && beats_prefilter(leading_run));
        let Code { insts, classes } = code;
        let unfiltered = leading_run::cost_of_trying_stops(&insts, &config).unwrap_or(f32::MAX);
        let prefilter = prefilter
            .filter(|prefilter| !anchored && leading_run.is_none() && prefilter.cost < unfiltered);
        let insts = Insts::new(insts, |inst| link::handler_for(inst, kernels))?;
        let [scan, scan_on] = scan_handlers(leading_run.as_ref(), prefilter.as_ref(), kernels)
            .unwrap_or([Handler::entry(&insts); 2]);
        Ok(Self {
            insts,
            classes,
            prefilter,
            leading_run: leading_run.map(Box::new),
            equal_pair: None,
            common_starts: None,
            common_non_starts: None,
            anchored,
            tail_len,
            tries_text_start: !summary.anchored_at_end,
            tail: ReverseScan::default(),
            first_scan: if tail_len < usize::MAX && !anchored {
                Handler::plain::<starts::SkipToTail, 0>()
            } else {
                scan
            },
            scan,
            scan_on,
            walk_back: Handler::scanning::<starts::WalkBack, 0>(kernels),
            long_run: Handler::scanning::<runs::LongRun, 0>(kernels),
            decode_run: Handler::scanning::<decode::DecodeRun, 0>(kernels),
            give_back: Handler::scanning::<runs::GiveBack, 0>(kernels),
            lazy_on: Handler::scanning::<lazy::Lazy<true>, 0>(kernels),
            opener: Opener::new(kernels, false),
            groups: config.program.group_slots / 2,
            slots: config.program.group_slots + config.program.registers,
        })
    }

    /// Chooses how searches begin, for texts like those of `sample`. A match can begin with the
    /// signatures in `starts`.
    pub fn adapt(
        &mut self,
        sample: &Sample,
        frequencies: &Frequencies,
        starts: ByteSet,
        kernels: Kernels,
    ) {
        self.opener = Opener::new(kernels, sample.has_many_short_texts());
        let Some(prefilter) = self.prefilter.as_ref().filter(|_| self.tail_len == usize::MAX)
        else {
            return;
        };
        if prefilter.distance_varies() && frequencies.of(starts) < RARE_STARTS {
            let skip = Handler::scanning::<starts::SkipNonStarts, 0>(kernels);
            self.common_non_starts = Some(((!starts).into(), skip));
        }
        let is_near_in_lines = prefilter.hit_rate > NEAR_HITS
            && !prefilter.distance_varies()
            && !sample.has_long_texts();
        if prefilter.hit_rate > COMMON_HITS || is_near_in_lines {
            self.common_starts = Some(starts);
            self.first_scan = Handler::plain::<starts::PeekBeforeScan, 0>();
        } else if prefilter.hit_rate < RARE_HITS && sample.has_long_texts() {
            self.scan = Handler::plain::<starts::ScanFar, 0>();
            self.first_scan = self.scan;
        }
    }

    /// Finds starts by `pair`, unless the prefilter is expected to stop less often.
    pub fn consider(&mut self, pair: EqualPair) {
        if self.leading_run.is_none() && self.hit_rate().is_none_or(|rate| rate > EQUAL_PAIR_HITS) {
            (self.prefilter, self.equal_pair) = (None, Some(pair));
            self.scan = Handler::plain::<starts::ScanForEqualPair, 0>();
            self.first_scan = self.scan;
        }
    }

    /// Begins each search by walking back over `tail`, a whole pattern that ends with `$`.
    pub fn start_from_end(&mut self, tail: ReverseScan, kernels: Kernels) {
        self.tail = tail;
        self.first_scan = Handler::scanning::<starts::WalkBackFromEnd, 0>(kernels);
    }

    pub fn prefilter(&self) -> Option<&Prefilter> {
        self.prefilter.as_ref()
    }

    /// If its prefilter judges a start by the units just after it, by no more than so many.
    pub fn prefilter_span(&self) -> Option<usize> {
        let is_local =
            |prefilter: &&Prefilter| !prefilter.distance_varies() && self.tail_len == usize::MAX;
        Some(self.prefilter.as_ref().filter(is_local)?.distance + 2 * BLOCK)
    }

    /// The share of the positions at which its prefilter is expected to stop, if it has one.
    pub fn hit_rate(&self) -> Option<f32> {
        self.prefilter.as_ref().map(|prefilter| prefilter.hit_rate)
    }

    /// A routine that stops where this one, which has a prefilter, would make its first attempt.
    /// See [`super::Started::candidates`].
    pub fn prefilter_alone(&self, kernels: Kernels) -> Result<Self, OutOfMemory> {
        assert!(self.prefilter.is_some());
        let code = vec![Inst::new(Op::Match, Pc::ENTRY)];
        Ok(Self {
            insts: Insts::new(code, |inst| link::handler_for(inst, kernels))?,
            classes: Vec::new(),
            prefilter: self.prefilter.clone(),
            leading_run: None,
            // Each exchange with the DFA would walk back from the end of the text again.
            tail: ReverseScan::default(),
            first_scan: if self.tail.is_empty() { self.first_scan } else { self.scan },
            ..*self
        })
    }
}

#[cfg(feature = "testing")]
impl<U: Unit> std::fmt::Debug for Routine<U> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("starts: ")?;
        if self.tail_len < usize::MAX || !self.tail.is_empty() {
            f.write_str("near the end of the text, ")?;
        }
        match &self.prefilter {
            _ if self.anchored => f.write_str("only at the start of the text"),
            _ if self.leading_run.is_some() => f.write_str("at each leading run"),
            _ if self.equal_pair.is_some() => f.write_str("at each equal pair"),
            Some(prefilter) => write!(
                f,
                "by a prefilter {}{} units in, expected to stop at {:.2}% of the positions",
                if prefilter.distance_varies() { "at least " } else { "" },
                prefilter.lead,
                100.0 * prefilter.hit_rate,
            ),
            None => f.write_str("at every position"),
        }
    }
}

/// The function that begins a scan, and the one that goes on with it.
fn scan_handlers<U: Unit>(
    leading_run: Option<&LeadingRun>,
    prefilter: Option<&Prefilter>,
    kernels: Kernels,
) -> Option<[Handler<U>; 2]> {
    use leading_runs::{FindRun, FindRunOfScript, FindShortRun};
    Some(match leading_run {
        Some(&LeadingRun { at_boundary, shortcut, .. }) => {
            let any = match at_boundary {
                true => Handler::scanning::<FindRun<true>, 0>(kernels),
                false => Handler::scanning::<FindRun<false>, 0>(kernels),
            };
            let first = match (shortcut, at_boundary) {
                (Some(Shortcut::Signatures), true) => {
                    Handler::scanning::<FindShortRun<true>, 0>(kernels)
                }
                (Some(Shortcut::Signatures), false) => {
                    Handler::scanning::<FindShortRun<false>, 0>(kernels)
                }
                (Some(Shortcut::Script(_)), _) if size_of::<U>() > 1 => {
                    Handler::scanning::<FindRunOfScript, 0>(kernels)
                }
                _ => any,
            };
            [first, any]
        }
        None => with_shape!(prefilter?.scanner, U, SHAPE => [
            Handler::scanning::<starts::ScanNearby<SHAPE>, 0>(kernels),
            Handler::scanning::<starts::ScanOn<SHAPE>, 0>(kernels),
        ]),
    })
}
