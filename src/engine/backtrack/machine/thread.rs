//! How one instruction's function calls the next. All of the machine's `unsafe` is here.

use std::marker::PhantomData;
use std::ptr::NonNull;

use super::{FUEL, Machine, choices};
use crate::compile::Pc;
use crate::engine::backtrack::code::{self, MARKABLE_SLOTS, Op};
use crate::error::Fault;
use crate::memory::{OutOfMemory, try_with_capacity};
use crate::text::Unit;
use crate::vector::{Blocks, Kernels, Padding, Portable, Reader};

/// Why a chain of calls has returned.
#[derive(Clone, Copy)]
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
type Function<U> = for<'a> unsafe fn(&mut Machine<'a, U>, Ip<'a, U>, usize, isize) -> Exit;

/// A function that this processor can run.
#[derive(Clone, Copy)]
pub(super) struct Handler<U>(Function<U>);

pub(super) struct Inst<U> {
    handler: Handler<U>,
    /// The distance to the successor, in bytes.
    next: i32,
    marks: [u8; 2],
    pub op: Op,
}

/// Instructions whose successors are all among them; there is at least one.
pub(super) struct Insts<U>(Vec<Inst<U>>);

impl<U> Insts<U> {
    pub fn new(
        code: &[code::Inst],
        handler: impl Fn(&code::Inst) -> Handler<U>,
    ) -> Result<Self, OutOfMemory> {
        let size = size_of::<Inst<U>>() as i32;
        i32::try_from(code.len()).ok().and_then(|len| len.checked_mul(size)).ok_or(OutOfMemory)?;
        assert!(!code.is_empty() && code.iter().all(|inst| inst.next.index() < code.len()));
        let mut insts = try_with_capacity(code.len())?;
        insts.extend(code.iter().zip(0..).map(|(inst, index)| {
            let next = (inst.next.0 as i32 - index) * size;
            Inst { handler: handler(inst), next, marks: inst.marks, op: inst.op }
        }));
        Ok(Self(insts))
    }

    #[inline(always)]
    pub fn at(&self, pc: Pc) -> Ip<'_, U> {
        assert!(pc.index() < self.0.len());
        // SAFETY: just checked. The pointer comes from the whole array, so it may move within it.
        Ip(unsafe { NonNull::from(&self.0[..]).cast().add(pc.index()) }, PhantomData)
    }
}

/// Points at one of some [`Insts`].
#[derive(Clone, Copy)]
pub(super) struct Ip<'a, U>(NonNull<Inst<U>>, PhantomData<&'a Inst<U>>);

impl<'a, U> Ip<'a, U> {
    #[inline(always)]
    fn get(&self) -> &'a Inst<U> {
        // SAFETY: the instructions are borrowed for `'a`.
        unsafe { self.0.as_ref() }
    }

    #[inline(always)]
    fn next(&self) -> Self {
        // SAFETY: `Insts::new` has checked that the successor is in the same array.
        Self(unsafe { self.0.byte_offset(self.get().next as isize) }, PhantomData)
    }
}

pub(super) struct Resumption<'a, U>(Handler<U>, Ip<'a, U>);

impl<U: Unit> Machine<'_, U> {
    #[inline(always)]
    pub(super) fn begin(&mut self) -> Exit {
        let (routine, at) = (self.routine, self.start);
        let ip = routine.insts.at(Pc::ENTRY);
        let handler = if self.input.is_anchored() { ip.get().handler } else { routine.first_scan };
        Step { machine: self, ip, at, fuel: FUEL }.call(handler)
    }

    pub(super) fn resume(&mut self) -> Exit {
        let Resumption(handler, ip) = self.resumption.take().expect("a chain has paused");
        Step { at: self.at, machine: self, ip, fuel: FUEL }.call(handler)
    }
}

/// One instruction about to run at one position.
pub(super) struct Step<'m, 'a, U> {
    pub machine: &'m mut Machine<'a, U>,
    ip: Ip<'a, U>,
    pub at: usize,
    pub fuel: isize,
}

impl<'m, 'a, U: Unit> Step<'m, 'a, U> {
    #[inline(always)]
    fn new<const MARKS: usize>(
        machine: &'m mut Machine<'a, U>,
        ip: Ip<'a, U>,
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
        let near = &mut self.machine.scratch.slots.near;
        for &mark in &self.ip.get().marks[..MARKS] {
            near[usize::from(mark) % MARKABLE_SLOTS] = self.at;
        }
    }

    #[inline(always)]
    pub fn op(&self) -> &'a Op {
        &self.ip.get().op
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

    #[inline(always)]
    pub fn advance_if(self, passed: bool, at: usize) -> Exit {
        if passed { self.advance(at) } else { self.fail() }
    }

    #[inline(always)]
    pub fn jump(self, pc: Pc) -> Exit {
        self.moved_to(pc).dispatch()
    }

    #[inline(always)]
    pub fn moved_to(self, pc: Pc) -> Self {
        Self { ip: self.machine.routine.insts.at(pc), ..self }
    }

    #[inline(always)]
    pub fn dispatch(self) -> Exit {
        let handler = self.ip.get().handler;
        self.pay_and_call(handler)
    }

    #[inline(always)]
    pub fn pay_and_call(mut self, handler: Handler<U>) -> Exit {
        self.fuel -= 1;
        if self.fuel < 0 { self.pause(handler, Exit::OutOfFuel) } else { self.call(handler) }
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
            ip: Ip<'a, U>,
            at: usize,
            fuel: isize,
            rest: impl FnOnce(Step<'_, 'a, U>) -> Exit,
        ) -> Exit {
            rest(Step { machine, ip, at, fuel })
        }
        call(self.machine, self.ip, self.at, self.fuel, rest)
    }

    /// Runs this instruction again once the stack has grown.
    #[inline(always)]
    pub fn grow_stack(self) -> Exit {
        let handler = self.ip.get().handler;
        self.pause(handler, Exit::StackFull)
    }

    #[inline(always)]
    fn pause(self, handler: Handler<U>, exit: Exit) -> Exit {
        self.machine.resumption = Some(Resumption(handler, self.ip));
        self.finish(exit)
    }

    #[inline(always)]
    pub fn finish(self, exit: Exit) -> Exit {
        (self.machine.at, self.machine.fuel) = (self.at, self.fuel);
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

impl<U: Unit> Handler<U> {
    pub fn plain<W: Plain, const MARKS: usize>() -> Self {
        Self(|machine, ip, at, fuel| W::run(Step::new::<MARKS>(machine, ip, at, fuel)))
    }

    pub fn scanning<W: Scanning, const MARKS: usize>(kernels: Kernels) -> Self {
        match kernels {
            Kernels::Portable => Self(|machine, ip, at, fuel| {
                let reader = Portable(machine.text);
                W::run(Step::new::<MARKS>(machine, ip, at, fuel), reader)
            }),
            #[cfg(all(feature = "simd", target_arch = "x86_64"))]
            Kernels::Avx2(_) => Self(avx2::run::<U, W, MARKS>),
        }
    }

    /// That of the first instruction.
    pub fn entry(insts: &Insts<U>) -> Self {
        insts.0[0].handler
    }
}

/// Makes [`Blocks`] of a short text, in a way that this processor can run.
pub(super) struct Padder<U>(for<'t> unsafe fn(&'t [U], &'t mut Padding<U>) -> Blocks<'t, U>);

impl<U: Unit> Padder<U> {
    pub fn new(kernels: Kernels) -> Self {
        match kernels {
            Kernels::Portable => Self(|text, padding| Blocks::new(text, padding)),
            #[cfg(all(feature = "simd", target_arch = "x86_64"))]
            Kernels::Avx2(_) => Self(avx2::pad),
        }
    }

    #[inline(always)]
    pub fn pad<'t>(&self, text: &'t [U], padding: &'t mut Padding<U>) -> Blocks<'t, U> {
        // SAFETY: the function was chosen by kernels, which prove their features.
        unsafe { self.0(text, padding) }
    }
}

#[cfg(all(feature = "simd", target_arch = "x86_64"))]
mod avx2 {
    use super::{Blocks, Exit, Ip, Machine, Padding, Scanning, Step, Unit};
    use crate::vector::{Available, Avx2};

    #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt")]
    pub(super) fn run<'a, U: Unit, W: Scanning, const MARKS: usize>(
        machine: &mut Machine<'a, U>,
        ip: Ip<'a, U>,
        at: usize,
        fuel: isize,
    ) -> Exit {
        let reader = Avx2::new(Available::here(), machine.blocks, machine.text.len());
        W::run(Step::new::<MARKS>(machine, ip, at, fuel), reader)
    }

    #[target_feature(enable = "avx2,bmi1,bmi2,lzcnt")]
    pub(super) fn pad<'t, U: Unit>(text: &'t [U], padding: &'t mut Padding<U>) -> Blocks<'t, U> {
        Avx2::pad(Available::here(), text, padding)
    }
}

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
    // The optimiser must not learn that this never returns, or it will call instead of jump.
    assert!(std::hint::black_box(false), "an instruction has another's handler");
    Exit::NoMatch
}
