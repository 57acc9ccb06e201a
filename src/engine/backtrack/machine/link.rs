//! Gives each instruction the function that performs it.

use super::thread::{Handler, Plain, Scanning};
use super::{choices, ends, lazy, runs, short_runs, units, words};
use crate::charset::ByteSet;
use crate::engine::backtrack::code::{
    Conflict, Guard, Inst, MARKABLE_SLOTS, Manner, NO_MARK, Op, Run,
};
use crate::syntax::UNBOUNDED;
use crate::text::Unit;
use crate::vector::{BLOCK, Kernels};

pub(super) fn handler_for<U: Unit>(inst: &Inst, kernels: Kernels) -> Handler<U> {
    Linker { inst, kernels }.handler()
}

/// Whether [`short_runs`] can take the run. They do not tell wide units outside ASCII apart.
fn may_be_short<U>(run: &Run) -> bool {
    let suits_units = size_of::<U>() == 1 || run.sure.is_uniform_outside_ascii();
    suits_units && (run.max == UNBOUNDED || run.most() < BLOCK)
}

/// Whether [`lazy::ShortLazy`] can take the run: one unit tells where to try the rest, and none
/// outside ASCII does unless all do.
fn is_short_lazy(run: &Run) -> bool {
    run.follow_set.as_deref().is_some_and(|follow_set| {
        follow_set.follow.offset == 0 && follow_set.passable.is_uniform_outside_ascii()
    })
}

struct Linker<'a> {
    inst: &'a Inst,
    kernels: Kernels,
}

// A handler for two marks serves one as well. Wide units spare the code for one.
impl Linker<'_> {
    fn plain<U: Unit, W: Plain>(&self) -> Handler<U> {
        match self.inst.marks {
            [NO_MARK, _] => Handler::plain::<W, 0>(),
            [_, NO_MARK] if const { size_of::<U>() == 1 } => Handler::plain::<W, 1>(),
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
            [_, NO_MARK] if const { size_of::<U>() == 1 } => {
                Handler::scanning::<W, 1>(self.kernels)
            }
            _ => Handler::scanning::<W, 2>(self.kernels),
        }
    }

    fn run<U: Unit>(&self, run: &Run) -> Handler<U> {
        match (run.manner, run.stops, run.max) {
            (Manner::Lazy, _, UNBOUNDED) if is_short_lazy(run) => {
                self.scanning::<U, lazy::ShortLazy>()
            }
            (Manner::Lazy, ..) => self.scanning::<U, lazy::Lazy<false>>(),
            (Manner::Greedy, _, 1) if run.min == 0 => self.plain::<U, units::Optional<true>>(),
            (_, _, 1) if run.min == 0 => self.plain::<U, units::Optional<false>>(),
            _ if !may_be_short::<U>(run) => self.scanning::<U, runs::AnyRun>(),
            (_, Some(_), max) if max == run.min && !run.undecided => {
                self.scanning::<U, short_runs::Fixed<true>>()
            }
            (_, None, max) if max == run.min && !run.undecided => {
                self.scanning::<U, short_runs::Fixed<false>>()
            }
            (_, Some(_), UNBOUNDED) => self.short_run::<U, true, false>(run),
            (_, None, UNBOUNDED) => self.short_run::<U, false, false>(run),
            (_, Some(_), _) => self.short_run::<U, true, true>(run),
            (_, None, _) => self.short_run::<U, false, true>(run),
        }
    }

    fn short_run<U: Unit, const INTERVAL: bool, const BOUNDED: bool>(
        &self,
        run: &Run,
    ) -> Handler<U> {
        use short_runs::{Greedily, MayBeEmpty, Possessively, Separator, ShortRun};
        let separator_marks = self
            .inst
            .next_unit
            .filter(|_| !run.leads && (size_of::<U>() > 1 || !run.undecided))
            .map(|next| next.marks);
        // A run that is possessive by its spelling may take its own separator.
        let ends_at_separator =
            self.inst.next_unit.is_some_and(|next| !run.sure.contains(next.unit));
        match (separator_marks, !BOUNDED && run.min == 0 && ends_at_separator) {
            _ if !run.is_possessive() => {
                self.scanning::<U, ShortRun<INTERVAL, BOUNDED, Greedily>>()
            }
            (Some([NO_MARK, _]), false) => {
                self.scanning::<U, ShortRun<INTERVAL, BOUNDED, Separator<0>>>()
            }
            (Some([_, NO_MARK]), false) => {
                self.scanning::<U, ShortRun<INTERVAL, BOUNDED, Separator<1>>>()
            }
            (Some([NO_MARK, _]), true) => self.scanning::<U, MayBeEmpty<INTERVAL, 0>>(),
            (Some([_, NO_MARK]), true) => self.scanning::<U, MayBeEmpty<INTERVAL, 1>>(),
            _ => self.scanning::<U, ShortRun<INTERVAL, BOUNDED, Possessively>>(),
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
            Op::TakeBack(_) => self.rare::<U, units::TakeBack>(),
            Op::Peek { .. } => self.plain::<U, units::Peek>(),
            Op::CharStart => self.rare::<U, units::CharStart>(),
            Op::TextStart | Op::TextEnd => self.plain::<U, units::TextEdge>(),
            Op::Boundary { checked: true, .. } => self.rare::<U, units::Boundary<true>>(),
            Op::Boundary { .. } => self.plain::<U, units::Boundary<false>>(),
            Op::Assert(_) => self.rare::<U, units::Assert>(),
            Op::Backref { .. } => self.plain::<U, units::Backref>(),
            Op::FixedWidth(_) => self.scanning::<U, short_runs::WholeStencil>(),
            Op::Run(ref run) => self.run(run),
            Op::Fork { .. } => self.plain::<U, choices::Fork>(),
            Op::Guarded { conflict: Conflict::Never, ref guard, .. }
                if self.guards_one_unit(guard) =>
            {
                self.plain::<U, choices::UnitOrOther>()
            }
            Op::Guarded { conflict: Conflict::Never, .. } => {
                self.plain::<U, choices::Guarded<false>>()
            }
            Op::Guarded { .. } => self.plain::<U, choices::Guarded<true>>(),
            Op::Switch(_) => self.plain::<U, choices::Switch>(),
            Op::Words(_) => self.rare::<U, words::Words<false>>(),
            Op::Save { .. } => self.rare::<U, choices::Save>(),
            Op::SaveWithUndo { .. } | Op::Unset { .. } => self.plain::<U, choices::Write>(),
            Op::Clear(groups) => match (groups.len(), groups.slots().end <= MARKABLE_SLOTS) {
                (1..=2, true) => self.plain::<U, choices::ClearFew<1>>(),
                (3..=6, true) => self.plain::<U, choices::ClearFew<3>>(),
                _ => self.rare::<U, choices::Clear>(),
            },
            Op::ClearWithUndo(_) => self.rare::<U, choices::ClearWithUndo>(),
            Op::Progress { .. } => self.rare::<U, choices::Progress>(),
            Op::Count { .. } => self.rare::<U, choices::Count>(),
            Op::Look { .. } => self.rare::<U, choices::Look>(),
            Op::LookMatch { .. } => self.rare::<U, choices::LookMatch>(),
            Op::Atomic { .. } => self.plain::<U, choices::Atomic>(),
            Op::Cut { saves: false, .. } => self.plain::<U, choices::Cut<false>>(),
            Op::Cut { .. } => self.rare::<U, choices::Cut<true>>(),
            Op::Match => self.plain::<U, ends::Match<false>>(),
            Op::MatchAtEnd => self.plain::<U, ends::Match<true>>(),
            Op::MatchChecked => self.plain::<U, ends::MatchChecked>(),
            Op::MatchFromSlot => self.rare::<U, ends::MatchFromSlot>(),
            Op::Fail | Op::Waiting(_) => self.rare::<U, choices::Fail>(),
        }
    }
}
