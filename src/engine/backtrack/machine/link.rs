//! Gives each instruction the function that performs it.

use super::idle::Opener;
use super::thread::{Handler, Insts, Plain, Scanning};
use super::{choices, decode, ends, fields, lazy, runs, starts, sweeps, units};
use crate::charset::ByteSet;
use crate::compile::Summary;
use crate::engine::backtrack::class::Class;
use crate::engine::backtrack::code::{Code, Guard, Inst, MARKABLE_SLOTS, Manner, NO_MARK, Op, Run};
use crate::engine::backtrack::lower::{Order, lower};
use crate::engine::backtrack::sweep::{self, Shortcut, Sweep};
use crate::engine::prefilter::{Frequencies, Prefilter, Sample};
use crate::memory::OutOfMemory;
use crate::syntax::UNBOUNDED;
use crate::text::Unit;
use crate::vector::{BLOCK, Kernels, NibbleSet, with_shape};

/// Shares of the positions in a text.
const COMMON_HITS: f32 = 0.5;
const RARE_STARTS: f32 = 0.3;
const RARE_HITS: f32 = 0.004;

/// A pattern, ready to run.
pub(crate) struct Routine<U: Unit> {
    pub(super) insts: Insts<U>,
    pub(super) classes: Vec<Class>,
    pub(super) prefilter: Option<Prefilter>,
    /// Stands in for the prefilter.
    pub(super) sweep: Option<Box<Sweep>>,
    /// The signatures with which a match can begin, if they are most of the text.
    pub(super) common_starts: Option<ByteSet>,
    /// Those with which none can, if they are, and the function that passes over them.
    pub(super) common_non_starts: Option<(NibbleSet, Handler<U>)>,
    /// No start after the first can match.
    pub(super) anchored: bool,
    /// As in [`Summary`].
    pub(super) tail_len: usize,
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
        order: Order,
        prefilter: Option<Prefilter>,
        summary: &Summary,
        kernels: Kernels,
    ) -> Result<Self, OutOfMemory> {
        let code = lower(order)?;
        let Summary { anchored, tail_len, .. } = *summary;
        let beats_prefilter =
            |sweep: &Sweep| prefilter.as_ref().is_none_or(|rival| sweep.cost <= rival.cost);
        let sweep = Sweep::find(&code, &order).filter(|sweep| !anchored && beats_prefilter(sweep));
        let Code { insts, classes } = code;
        let unfiltered = sweep::cost_of_trying_stops(&insts, &order).unwrap_or(f32::MAX);
        let prefilter = prefilter
            .filter(|prefilter| !anchored && sweep.is_none() && prefilter.cost < unfiltered);
        let insts = Insts::new(insts, |inst| Linker { inst, kernels }.handler())?;
        let [scan, scan_on] = scan_handlers(sweep.as_ref(), prefilter.as_ref(), kernels)
            .unwrap_or([Handler::entry(&insts); 2]);
        Ok(Self {
            common_starts: None,
            common_non_starts: None,
            insts,
            classes,
            prefilter,
            sweep: sweep.map(Box::new),
            anchored,
            tail_len,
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
            groups: order.program.group_slots / 2,
            slots: order.program.group_slots + order.program.registers,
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
        if prefilter.hit_rate > COMMON_HITS {
            self.common_starts = Some(starts);
            self.first_scan = Handler::plain::<starts::PeekBeforeScan, 0>();
        } else if prefilter.hit_rate < RARE_HITS && sample.has_long_texts() {
            self.scan = Handler::plain::<starts::ScanFar, 0>();
            self.first_scan = self.scan;
        }
    }
}

/// The function that begins a scan, and the one that goes on with it.
fn scan_handlers<U: Unit>(
    sweep: Option<&Sweep>,
    prefilter: Option<&Prefilter>,
    kernels: Kernels,
) -> Option<[Handler<U>; 2]> {
    use sweeps::{SweepRuns, SweepScript, SweepShortRuns};
    Some(match sweep {
        Some(&Sweep { at_boundary, shortcut, .. }) => {
            let any = match at_boundary {
                true => Handler::scanning::<SweepRuns<true>, 0>(kernels),
                false => Handler::scanning::<SweepRuns<false>, 0>(kernels),
            };
            let first = match (shortcut, at_boundary) {
                (Some(Shortcut::Signatures), true) => {
                    Handler::scanning::<SweepShortRuns<true>, 0>(kernels)
                }
                (Some(Shortcut::Signatures), false) => {
                    Handler::scanning::<SweepShortRuns<false>, 0>(kernels)
                }
                (Some(Shortcut::Script(_)), _) if size_of::<U>() > 1 => {
                    Handler::scanning::<SweepScript, 0>(kernels)
                }
                _ => any,
            };
            [first, any]
        }
        None => with_shape!(prefilter?.scanner, SHAPE => [
            Handler::scanning::<starts::ScanNearby<SHAPE>, 0>(kernels),
            Handler::scanning::<starts::ScanOn<SHAPE>, 0>(kernels),
        ]),
    })
}

/// Whether [`fields`] can take the run. They do not decode bytes, nor tell wide units outside ASCII
/// apart.
fn is_field<U>(run: &Run) -> bool {
    let suits_units =
        if size_of::<U>() > 1 { run.sure.is_uniform_outside_ascii() } else { !run.undecided };
    let suits_bound = run.max == UNBOUNDED || run.most() < BLOCK && !run.undecided;
    suits_units && suits_bound
}

/// Whether [`lazy::ShortLazy`] can take the run: one unit tells where to try the rest, and none
/// outside ASCII does unless all do.
fn is_short_lazy(run: &Run) -> bool {
    run.sequel.as_deref().is_some_and(|sequel| {
        sequel.follow.offset == 0 && sequel.passable.is_uniform_outside_ascii()
    })
}

struct Linker<'a> {
    inst: &'a Inst,
    kernels: Kernels,
}

impl Linker<'_> {
    fn plain<U: Unit, W: Plain>(&self) -> Handler<U> {
        match self.inst.marks {
            [NO_MARK, _] => Handler::plain::<W, 0>(),
            [_, NO_MARK] => Handler::plain::<W, 1>(),
            _ => Handler::plain::<W, 2>(),
        }
    }

    /// For instructions that are too rare to be compiled three times.
    fn rare<U: Unit, W: Plain>(&self) -> Handler<U> {
        Handler::plain::<W, 2>()
    }

    fn scanning<U: Unit, W: Scanning>(&self) -> Handler<U> {
        match self.inst.marks {
            [NO_MARK, _] => Handler::scanning::<W, 0>(self.kernels),
            [_, NO_MARK] => Handler::scanning::<W, 1>(self.kernels),
            _ => Handler::scanning::<W, 2>(self.kernels),
        }
    }

    fn run<U: Unit>(&self, run: &Run) -> Handler<U> {
        match (run.manner, run.stops, run.max) {
            (Manner::Lazy, _, UNBOUNDED) if is_short_lazy(run) => {
                self.scanning::<U, lazy::ShortLazy>()
            }
            (Manner::Lazy, ..) => self.scanning::<U, lazy::Lazy<false>>(),
            _ if !is_field::<U>(run) => self.scanning::<U, runs::AnyRun>(),
            (_, Some(_), max) if max == run.min => self.scanning::<U, fields::Fixed<true>>(),
            (_, None, max) if max == run.min => self.scanning::<U, fields::Fixed<false>>(),
            (_, Some(_), UNBOUNDED) => self.field::<U, true, false>(run),
            (_, None, UNBOUNDED) => self.field::<U, false, false>(run),
            (_, Some(_), _) => self.field::<U, true, true>(run),
            (_, None, _) => self.field::<U, false, true>(run),
        }
    }

    fn field<U: Unit, const INTERVAL: bool, const BOUNDED: bool>(&self, run: &Run) -> Handler<U> {
        use fields::{Field, Greedily, MayBeEmpty, Possessively, Separator};
        let separator_marks = self.inst.next_unit.filter(|_| !run.leads).map(|next| next.marks);
        match (separator_marks, !BOUNDED && run.min == 0) {
            _ if !run.is_possessive() => self.scanning::<U, Field<INTERVAL, BOUNDED, Greedily>>(),
            (Some([NO_MARK, _]), false) => {
                self.scanning::<U, Field<INTERVAL, BOUNDED, Separator<0>>>()
            }
            (Some([_, NO_MARK]), false) => {
                self.scanning::<U, Field<INTERVAL, BOUNDED, Separator<1>>>()
            }
            (Some([NO_MARK, _]), true) => self.scanning::<U, MayBeEmpty<INTERVAL, 0>>(),
            (Some([_, NO_MARK]), true) => self.scanning::<U, MayBeEmpty<INTERVAL, 1>>(),
            _ => self.scanning::<U, Field<INTERVAL, BOUNDED, Possessively>>(),
        }
    }

    /// Whether `guard` admits only the unit that comes next, which then needs no second look.
    fn guards_one_unit(&self, guard: &Guard) -> bool {
        self.inst.next_unit.is_some_and(|next| guard.next == ByteSet::of(next.unit))
    }

    fn handler<U: Unit>(&self) -> Handler<U> {
        match self.inst.op {
            Op::Unit(_) => self.plain::<U, units::OneUnit>(),
            Op::Literal { len, .. } if usize::from(len) * size_of::<U>() <= 8 => {
                self.plain::<U, units::Literal<1>>()
            }
            Op::Literal { .. } => self.plain::<U, units::Literal<2>>(),
            Op::AnyOf(_) => self.plain::<U, units::AnyOf>(),
            Op::Take(_) => self.plain::<U, units::Take>(),
            Op::Optional(_) => self.plain::<U, units::Optional>(),
            Op::TakeBack(_) => self.rare::<U, units::TakeBack>(),
            Op::Peek { .. } => self.plain::<U, units::Peek>(),
            Op::CharStart => self.rare::<U, units::CharStart>(),
            Op::TextStart | Op::TextEnd => self.plain::<U, units::TextEdge>(),
            Op::Boundary { checked: true, .. } => self.rare::<U, units::Boundary<true>>(),
            Op::Boundary { .. } => self.plain::<U, units::Boundary<false>>(),
            Op::Assert(_) => self.rare::<U, units::Assert>(),
            Op::Backref { .. } => self.plain::<U, units::Backref>(),
            Op::Row(_) => self.scanning::<U, fields::WholeRow>(),
            Op::Run(ref run) => self.run(run),
            Op::Fork { .. } => self.plain::<U, choices::Fork>(),
            Op::Guarded { rival: None, ref guard, .. } if self.guards_one_unit(guard) => {
                self.plain::<U, choices::UnitOrOther>()
            }
            Op::Guarded { rival: None, .. } => self.plain::<U, choices::Guarded<false>>(),
            Op::Guarded { .. } => self.plain::<U, choices::Guarded<true>>(),
            Op::Switch(_) => self.plain::<U, choices::Switch>(),
            Op::Save { .. } => self.rare::<U, choices::Save>(),
            Op::SaveWithUndo { .. } | Op::Unset { .. } => self.plain::<U, choices::Write>(),
            Op::Clear(groups) => match (groups.len(), groups.slots().end <= MARKABLE_SLOTS) {
                (1..=2, true) => self.plain::<U, choices::ClearFew<1>>(),
                (3..=6, true) => self.plain::<U, choices::ClearFew<3>>(),
                _ => self.rare::<U, choices::Clear>(),
            },
            Op::ClearWithUndo(_) => self.rare::<U, choices::ClearWithUndo>(),
            Op::Progress { .. } => self.rare::<U, choices::Progress>(),
            Op::Look { .. } => self.rare::<U, choices::Look>(),
            Op::LookMatch { .. } => self.rare::<U, choices::LookMatch>(),
            Op::Match => self.plain::<U, ends::Match<false>>(),
            Op::MatchAtEnd => self.plain::<U, ends::Match<true>>(),
            Op::MatchChecked => self.plain::<U, ends::MatchChecked>(),
            Op::Fail | Op::Waiting(_) => self.rare::<U, choices::Fail>(),
        }
    }
}
