//! How one instruction's function calls the next.

use std::hint::black_box;
use std::ptr::NonNull;

use super::{FUEL, Machine, Routine, choices};
use crate::compile::Pc;
use crate::engine::backtrack::code::{self, MARKABLE_SLOTS, Op};
use crate::error::Fault;
use crate::hint;
use crate::memory::{OutOfMemory, try_with_capacity};
use crate::syntax::Tree;
use crate::text::Unit;
use crate::vector::{Kernels, Portable, Reader};
#[cfg(kernels)]
use crate::vector::{Simd, arch};

/// Why a chain of calls has returned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Exit {
    Match,
    NoMatch,
    OutOfFuel,
    StackFull,
    OutOfMemory,
    TraitsFailed,
}

impl From<Fault> for Exit {
    fn from(fault: Fault) -> Self {
        if fault == Fault::Traits { Self::TraitsFailed } else { Self::OutOfMemory }
    }
}

/// The arguments are those of a [`Step`], spread out so that they travel in registers. The only
/// condition for calling one is that the processor has the features it was compiled for.
type Function<U> = for<'a> unsafe fn(&mut Machine<'a, U>, &'a Inst<U>, usize, isize) -> Exit;

/// A function that this processor can run.
#[derive(Clone, Copy)]
pub(super) struct Handler<U: Unit>(Function<U>);

pub(super) struct Inst<U: Unit> {
    handler: Handler<U>,
    /// These two point into the same [`Insts`], and `marks` are below [`MARKABLE_SLOTS`].
    next: NonNull<Self>,
    other: NonNull<Self>,
    marks: [u8; 2],
    pc: Pc,
    op: Op,
}

// SAFETY: the pointers act as shared references to instructions, which never change.
unsafe impl<U: Unit> Send for Inst<U> {}
// SAFETY: as above.
unsafe impl<U: Unit> Sync for Inst<U> {}

impl<U: Unit> Inst<U> {
    #[inline(always)]
    fn next(&self) -> &Self {
        // SAFETY: an instruction is borrowed only along with all the others.
        unsafe { self.next.as_ref() }
    }

    #[inline(always)]
    fn other(&self) -> &Self {
        // SAFETY: as above.
        unsafe { self.other.as_ref() }
    }
}

/// There is at least one.
pub(super) struct Insts<U: Unit>(Vec<Inst<U>>);

impl<U: Unit> Insts<U> {
    #[inline]
    pub fn new(
        mut code: Vec<code::Inst>,
        handler: impl Fn(&code::Inst) -> Handler<U>,
    ) -> Result<Self, OutOfMemory> {
        assert!(!code.is_empty());
        let mut insts: Vec<Inst<U>> = try_with_capacity(code.len())?;
        let (first, len) = (insts.as_mut_ptr(), code.len());
        let link = |pc: Pc| {
            assert!(pc.index() < len);
            // SAFETY: the place is within the vector's capacity, so it never moves.
            unsafe { NonNull::new_unchecked(first.add(pc.index())) }
        };
        insts.extend(code.iter_mut().zip(0..).map(|(inst, pc)| Inst {
            handler: handler(inst),
            next: link(inst.next),
            other: link(inst.op.other().unwrap_or(inst.next)),
            marks: inst.marks.map(|mark| mark % MARKABLE_SLOTS as u8),
            pc: Pc(pc),
            op: std::mem::replace(&mut inst.op, Op::Fail),
        }));
        Ok(Self(insts))
    }

    #[inline(always)]
    fn first(&self) -> &Inst<U> {
        // SAFETY: `new` has checked that there is one.
        unsafe { self.0.get_unchecked(0) }
    }
}

pub(super) struct Resumption<U: Unit>(Handler<U>, Pc);

impl<U: Unit> Machine<'_, U> {
    #[inline(always)]
    pub(super) fn begin(&mut self) -> Exit {
        let (routine, input) = (self.search.routine, &self.input);
        let (ip, at) = (routine.insts.first(), self.search.start);
        let handler = if input.is_anchored() { ip.handler } else { routine.first_scan };
        Step { machine: self, ip, at, fuel: FUEL }.call(handler)
    }

    pub(super) fn resume(&mut self) -> Exit {
        let Resumption(handler, pc) = self.resumption.take().expect("a chain has paused");
        let ip = &self.search.routine.insts.0[pc.index()];
        Step { at: self.scratch.at, machine: self, ip, fuel: FUEL }.call(handler)
    }
}

/// One instruction about to run at one position.
pub(super) struct Step<'m, 'a, U: Unit> {
    pub machine: &'m mut Machine<'a, U>,
    ip: &'a Inst<U>,
    pub at: usize,
    pub fuel: isize,
}

impl<'m, 'a, U: Unit> Step<'m, 'a, U> {
    #[inline(always)]
    fn new<const MARKS: usize>(
        machine: &'m mut Machine<'a, U>,
        ip: &'a Inst<U>,
        at: usize,
        fuel: isize,
    ) -> Self {
        let mut step = Self { machine, ip, at, fuel };
        step.mark::<MARKS>();
        step
    }

    /// Saves the position in the slots that the instruction's first `MARKS` marks name.
    #[inline(always)]
    pub fn mark<const MARKS: usize>(&mut self) {
        for &mark in &self.ip.marks[..MARKS] {
            // SAFETY: `Insts::new` has made each mark the index of a near slot.
            *unsafe { self.machine.scratch.slots.near.get_unchecked_mut(usize::from(mark)) } =
                self.at;
        }
    }

    #[inline(always)]
    pub fn op(&self) -> &'a Op {
        &self.ip.op
    }

    #[inline(always)]
    pub fn next_op(&self) -> &'a Op {
        &self.ip.next().op
    }

    #[inline(always)]
    pub fn pc(&self) -> Pc {
        self.ip.pc
    }

    #[inline(always)]
    pub fn text(&self) -> &'a [U] {
        self.machine.input.text
    }

    #[inline(always)]
    pub fn tree(&self) -> &'a Tree {
        self.machine.search.tree
    }

    #[inline(always)]
    pub fn routine(&self) -> &'a Routine<U> {
        self.machine.search.routine
    }

    /// Goes on with the successor, at `at`.
    #[inline(always)]
    pub fn advance(self, at: usize) -> Exit {
        self.successor(at).dispatch()
    }

    #[inline(always)]
    pub fn successor(self, at: usize) -> Self {
        Self { ip: self.ip.next(), at, ..self }
    }

    /// Goes on with [`Op::other`].
    #[inline(always)]
    pub fn take_other(self) -> Exit {
        Self { ip: self.ip.other(), ..self }.dispatch()
    }

    #[inline(always)]
    pub fn advance_if(self, passed: bool, at: usize) -> Exit {
        if passed { self.advance(at) } else { self.fail() }
    }

    #[inline(always)]
    pub fn jump(self, pc: Pc) -> Exit {
        self.moved_to(pc).map_or_else(mismatch, Self::dispatch)
    }

    #[inline(always)]
    pub fn moved_to_entry(self) -> Self {
        Self { ip: self.routine().insts.first(), ..self }
    }

    #[inline(always)]
    pub fn moved_to(self, pc: Pc) -> Option<Self> {
        Some(Self { ip: self.routine().insts.0.get(pc.index())?, ..self })
    }

    #[inline(always)]
    pub fn dispatch(mut self) -> Exit {
        self.fuel -= 1;
        if self.fuel < 0 {
            return self.seldom(|step| step.repeat_after(Exit::OutOfFuel));
        }
        let handler = self.ip.handler;
        self.call(handler)
    }

    #[inline(always)]
    pub fn pay_and_call(mut self, handler: Handler<U>) -> Exit {
        self.fuel -= 1;
        if self.fuel < 0 {
            return self.seldom(move |step| step.pause(handler, Exit::OutOfFuel));
        }
        self.call(handler)
    }

    #[inline(always)]
    pub fn call(self, handler: Handler<U>) -> Exit {
        // SAFETY: a handler exists only for features that the processor has.
        unsafe { handler.0(self.machine, self.ip, self.at, self.fuel) }
    }

    #[inline(always)]
    pub fn fail(self) -> Exit {
        self.apart(choices::backtrack)
    }

    /// Goes on in a function of its own, so that the caller stays small.
    #[inline(always)]
    pub fn apart(self, rest: impl FnOnce(Step<'_, 'a, U>) -> Exit) -> Exit {
        #[inline(never)]
        fn call<'a, U: Unit>(
            machine: &mut Machine<'a, U>,
            ip: &'a Inst<U>,
            at: usize,
            fuel: isize,
            rest: impl FnOnce(Step<'_, 'a, U>) -> Exit,
        ) -> Exit {
            rest(Step { machine, ip, at, fuel })
        }
        call(self.machine, self.ip, self.at, self.fuel, rest)
    }

    /// [`apart`](Self::apart), for a way that is rarely taken.
    #[inline(always)]
    pub fn seldom(self, rest: impl FnOnce(Step<'_, 'a, U>) -> Exit) -> Exit {
        hint::rare();
        self.apart(rest)
    }

    /// Runs this instruction again once the stack has grown.
    #[inline(always)]
    pub fn grow_stack(self) -> Exit {
        self.seldom(|step| step.repeat_after(Exit::StackFull))
    }

    #[inline(always)]
    fn repeat_after(self, exit: Exit) -> Exit {
        let handler = self.ip.handler;
        self.pause(handler, exit)
    }

    #[inline(always)]
    fn pause(self, handler: Handler<U>, exit: Exit) -> Exit {
        self.machine.resumption = Some(Resumption(handler, self.pc()));
        // An optimiser that knew how this function ends would call it, and not jump to it.
        self.finish(black_box(exit))
    }

    #[inline(always)]
    pub fn finish(self, exit: Exit) -> Exit {
        (self.machine.scratch.at, self.machine.scratch.fuel) = (self.at, self.fuel);
        exit
    }
}

/// The work of an instruction that needs no scan.
pub(super) trait Plain {
    fn run<U: Unit>(step: Step<U>) -> Exit;
}

/// The work of an instruction that scans. It is compiled for each kind of reader.
pub(super) trait Scanning {
    fn run<U: Unit>(step: Step<U>, reader: impl Reader) -> Exit;
}

/// A handler that makes its marks and jumps to `$function`, which is then compiled once and not for
/// each number of marks. For the less common processors, size counts for more than that jump.
macro_rules! marking_first {
    ($function:ident) => {
        Handler(match MARKS {
            0 => $function::<U, W, 0>,
            _ => |machine, ip, at, fuel| {
                Step::new::<MARKS>(machine, ip, at, fuel).call(Handler($function::<U, W, 0>))
            },
        })
    };
}

impl<U: Unit> Handler<U> {
    pub fn plain<W: Plain, const MARKS: usize>() -> Self {
        Self(|machine, ip, at, fuel| W::run(Step::new::<MARKS>(machine, ip, at, fuel)))
    }

    pub fn scanning<W: Scanning, const MARKS: usize>(kernels: Kernels) -> Self {
        match kernels {
            #[cfg(kernels = "avx2")]
            Kernels::Avx2(_) => Self(run_avx2::<U, W, MARKS>),
            #[cfg(kernels = "neon")]
            Kernels::Neon => Self(run_neon::<U, W, MARKS>),
            #[cfg(kernels = "ssse3")]
            Kernels::Ssse3(_) => marking_first!(run_ssse3),
            _ => marking_first!(run_portably),
        }
    }

    /// That of the first instruction.
    pub fn entry(insts: &Insts<U>) -> Self {
        insts.first().handler
    }
}

#[inline(never)]
fn run_portably<'a, U: Unit, W: Scanning, const MARKS: usize>(
    machine: &mut Machine<'a, U>,
    ip: &'a Inst<U>,
    at: usize,
    fuel: isize,
) -> Exit {
    let reader = Portable(machine.input.text);
    W::run(Step::new::<MARKS>(machine, ip, at, fuel), reader)
}

/// Defines a function like [`run_portably`] for one kind of vector. It cannot be generic, since
/// each is compiled for its own features.
#[cfg(kernels)]
macro_rules! run_with_vectors {
    ($name:ident, $features:literal, $vector:ty, $cpu:expr) => {
        #[target_feature(enable = $features)]
        #[inline(never)]
        fn $name<'a, U: Unit, W: Scanning, const MARKS: usize>(
            machine: &mut Machine<'a, U>,
            ip: &'a Inst<U>,
            at: usize,
            fuel: isize,
        ) -> Exit {
            let step = Step::new::<MARKS>(machine, ip, at, fuel);
            let (blocks, len) = (step.machine.search.blocks, step.text().len());
            W::run(step, Simd::<$vector, U>::new($cpu, blocks, len))
        }
    };
}

#[cfg(kernels = "avx2")]
run_with_vectors!(run_avx2, "avx2,bmi1,bmi2,lzcnt", arch::avx2::Avx2, arch::avx2::Cpu::here());
#[cfg(kernels = "ssse3")]
run_with_vectors!(run_ssse3, "ssse3", arch::ssse3::Ssse3, arch::ssse3::Cpu::here());
#[cfg(kernels = "neon")]
run_with_vectors!(run_neon, "neon", arch::neon::Neon, arch::neon::Cpu);

/// Binds the operands of the step's instruction, which linking has matched with this function.
macro_rules! operands {
    ($step:ident, $pattern:pat) => {
        let $pattern = *$step.op() else {
            return $crate::engine::backtrack::machine::thread::mismatch();
        };
    };
}
pub(super) use operands;

/// Out of line, so that a handler needs no stack frame on its account.
#[cold]
#[inline(never)]
pub(super) fn mismatch() -> Exit {
    // See `Step::pause`.
    assert!(black_box(false), "an instruction has another's handler");
    black_box(Exit::NoMatch)
}
