//! Gives each instruction the function that performs it.

use super::thread::{Handler, Insts, Padder, Plain, Scanning};
use super::{choices, runs, starts, units};
use crate::engine::backtrack::code::{Code, Inst, NO_MARK, Op, Tables};
use crate::engine::backtrack::lower::{Order, lower};
use crate::engine::prefilter::Prefilter;
use crate::memory::OutOfMemory;
use crate::syntax::UNBOUNDED;
use crate::text::Unit;
use crate::vector::{Blocks, Kernels, Padding, with_shape};

/// A pattern, ready to run.
pub(crate) struct Routine<U> {
    pub(super) insts: Insts<U>,
    pub(super) tables: Tables,
    pub(super) prefilter: Option<Prefilter>,
    /// No start after the first can match.
    pub(super) anchored: bool,
    /// Makes an attempt at the first start that the prefilter leaves.
    pub(super) scan: Handler<U>,
    pub(super) walk_back: Handler<U>,
    pub(super) give_back: Handler<U>,
    pub(super) take_more: Handler<U>,
    padder: Padder<U>,
    /// How many it records, the whole match included.
    pub(super) groups: usize,
    pub(in crate::engine::backtrack) slots: usize,
}

impl<U: Unit> Routine<U> {
    #[inline]
    pub fn new(
        order: Order,
        prefilter: Option<Prefilter>,
        anchored: bool,
        kernels: Kernels,
    ) -> Result<Self, OutOfMemory> {
        let Code { insts, tables } = lower(order)?;
        let insts = Insts::new(&insts, |inst| Linker { inst, kernels }.handler())?;
        let prefilter = prefilter.filter(|_| !anchored);
        let scan = prefilter.as_ref().map_or(Handler::entry(&insts), |prefilter| {
            with_shape!(prefilter.scanner, SHAPE => Handler::scanning::<starts::Scan<SHAPE>, false>(kernels))
        });
        Ok(Self {
            insts,
            tables,
            prefilter,
            anchored,
            scan,
            walk_back: Handler::scanning::<starts::WalkBack, false>(kernels),
            give_back: Handler::scanning::<runs::GiveBack, false>(kernels),
            take_more: Handler::scanning::<runs::TakeMore, false>(kernels),
            padder: Padder::new(kernels),
            groups: order.program.group_slots / 2,
            slots: order.program.group_slots + order.program.registers,
        })
    }

    #[inline(always)]
    pub(super) fn pad<'t>(&self, text: &'t [U], padding: &'t mut Padding<U>) -> Blocks<'t, U> {
        self.padder.pad(text, padding)
    }
}

struct Linker<'a> {
    inst: &'a Inst,
    kernels: Kernels,
}

impl Linker<'_> {
    fn is_marked(&self) -> bool {
        self.inst.marks != [NO_MARK; 2]
    }

    fn plain<U: Unit, W: Plain>(&self) -> Handler<U> {
        if self.is_marked() { Handler::plain::<W, true>() } else { Handler::plain::<W, false>() }
    }

    fn scanning<U: Unit, W: Scanning>(&self) -> Handler<U> {
        match self.is_marked() {
            true => Handler::scanning::<W, true>(self.kernels),
            false => Handler::scanning::<W, false>(self.kernels),
        }
    }

    fn handler<U: Unit>(&self) -> Handler<U> {
        match self.inst.op {
            Op::Unit(_) => self.plain::<U, units::OneUnit>(),
            Op::Literal { len, .. } if usize::from(len) * size_of::<U>() <= 8 => {
                self.plain::<U, units::Literal<1>>()
            }
            Op::Literal { .. } => self.plain::<U, units::Literal<2>>(),
            Op::Take(_) => self.plain::<U, units::Take>(),
            Op::Optional(_) => self.plain::<U, units::Optional>(),
            Op::TakeBack(_) => self.plain::<U, units::TakeBack>(),
            Op::Peek { .. } => self.plain::<U, units::Peek>(),
            Op::CharStart => self.plain::<U, units::CharStart>(),
            Op::TextStart | Op::TextEnd => self.plain::<U, units::TextEdge>(),
            Op::Boundary { checked: true, .. } => self.plain::<U, units::Boundary<true>>(),
            Op::Boundary { .. } => self.plain::<U, units::Boundary<false>>(),
            Op::Assert(_) => self.plain::<U, units::Assert>(),
            Op::Backref { .. } => self.plain::<U, units::Backref>(),
            Op::Fixed(_) => self.scanning::<U, runs::Fixed>(),
            Op::Possessive(run) if run.max == UNBOUNDED => {
                self.scanning::<U, runs::Possessive<false>>()
            }
            Op::Possessive(_) => self.scanning::<U, runs::Possessive<true>>(),
            Op::MostlyPossessive { .. } => self.scanning::<U, runs::MostlyPossessive>(),
            Op::Greedy { .. } => self.scanning::<U, runs::Greedy>(),
            Op::Lazy { .. } => self.scanning::<U, runs::Lazy>(),
            Op::Fork { .. } => self.plain::<U, choices::Fork>(),
            Op::Guarded { rival: None, .. } => self.plain::<U, choices::Guarded<false>>(),
            Op::Guarded { .. } => self.plain::<U, choices::Guarded<true>>(),
            Op::Switch { .. } => self.plain::<U, choices::Switch>(),
            Op::Save { .. } => self.plain::<U, choices::Save>(),
            Op::SaveWithUndo { .. } | Op::Unset { .. } => self.plain::<U, choices::Write>(),
            Op::Clear(_) => self.plain::<U, choices::Clear>(),
            Op::ClearWithUndo(_) => self.plain::<U, choices::ClearWithUndo>(),
            Op::Progress { .. } => self.plain::<U, choices::Progress>(),
            Op::Look { .. } => self.plain::<U, choices::Look>(),
            Op::LookMatch { .. } => self.plain::<U, choices::LookMatch>(),
            Op::Match => self.plain::<U, starts::Match<false>>(),
            Op::MatchAtEnd => self.plain::<U, starts::Match<true>>(),
            Op::MatchChecked => self.plain::<U, starts::MatchChecked>(),
            Op::Fail | Op::Waiting(_) => self.plain::<U, choices::Fail>(),
        }
    }
}
