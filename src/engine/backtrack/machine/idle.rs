//! The machine before a search, on the stack of the thread that makes it.
//!
//! A search's references lie right beside the slots and the stack of choices. One
//! register then reaches both, and most instructions need no other to be saved.

use std::marker::PhantomData;
use std::mem::{ManuallyDrop, MaybeUninit};

use super::thread::{Exit, Resumption};
use super::{Machine, Progress, Routine, Search, Started};
use crate::engine::backtrack::scratch::Scratch;
use crate::engine::backtrack::stack::NearFrames;
use crate::engine::input::Input;
use crate::hint;
use crate::memory::OutOfMemory;
use crate::syntax::Tree;
use crate::text::Unit;
use crate::vector::{BLOCK, Blocks, Kernels, Padding};

/// A [`Machine`], field for field, without its references.
#[repr(C)]
struct Vacant<U: Unit> {
    input: MaybeUninit<Input<'static, U>>,
    search: MaybeUninit<Search<'static, U>>,
    scratch: ManuallyDrop<Scratch>,
    resumption: Option<Resumption<U>>,
}

#[repr(C)]
pub(crate) struct IdleMachine<U: Unit> {
    vacant: Vacant<U>,
    padding: Padding<U>,
    frames: NearFrames,
}

/// A machine that holds an input.
pub(crate) struct Loaded<'m, 't, U: Unit>(&'m mut IdleMachine<U>, PhantomData<Input<'t, U>>);

impl<U: Unit> IdleMachine<U> {
    // Inlined without an optimiser, it leaves several copies of the machine in its caller's frame.
    #[cfg_attr(not(opt_level = "0"), inline(always))]
    pub fn new() -> Self {
        let (input, search) = (MaybeUninit::uninit(), MaybeUninit::uninit());
        let vacant =
            Vacant { input, search, scratch: ManuallyDrop::new(Scratch::new()), resumption: None };
        Self { vacant, padding: Padding::new(), frames: MaybeUninit::uninit() }
    }

    /// Must come before the first search with `routine`.
    #[inline]
    pub fn prepare(&mut self, routine: &Routine<U>) -> Result<(), OutOfMemory> {
        self.vacant.scratch.reserve_slots(routine.slots)
    }

    #[inline(always)]
    pub fn load<'t>(&mut self, input: Input<'t, U>) -> Loaded<'_, 't, U> {
        // First, since the compiler must read again all that is written before it.
        self.vacant.scratch.slots.near.freeze();
        // SAFETY: the place has the input's type but for the lifetime, which `Loaded` keeps.
        unsafe { self.vacant.input.as_mut_ptr().cast::<Input<'t, U>>().write(input) };
        Loaded(self, PhantomData)
    }
}

/// The usual way would be a call at the end of every search.
impl<U: Unit> Drop for IdleMachine<U> {
    #[inline(always)]
    fn drop(&mut self) {
        if hint::seldom(self.vacant.scratch.has_borrowed()) {
            // SAFETY: this is its last use.
            unsafe { ManuallyDrop::drop(&mut self.vacant.scratch) };
        }
    }
}

impl<'t, U: Unit> Loaded<'_, 't, U> {
    /// Runs the first chain of calls, which settles most searches.
    #[inline(always)]
    pub fn start<'a>(&'a mut self, tree: &'a Tree, routine: &'a Routine<U>) -> Started<'a, U> {
        // SAFETY: the input outlives `'a`, and an opener exists only for features that the
        // processor has. It writes the search, so the machine is then whole.
        unsafe {
            let text = self.0.text();
            let exit = match Blocks::in_place(text)
                .filter(|_| text.len() >= routine.opener.unpadded_len)
            {
                Some(blocks) => self.0.open(tree, routine, |_, _| blocks),
                None => (routine.opener.padded)(self.0, tree, routine),
            };
            Started { machine: &mut *std::ptr::from_mut(&mut self.0.vacant).cast(), exit }
        }
    }
}

/// Makes [`Blocks`] of the text, sets the search up and begins it. The machine must hold an input
/// that outlives the other arguments.
type Open<U> = for<'a> unsafe fn(&'a mut IdleMachine<U>, &'a Tree, &'a Routine<U>) -> Exit;

#[derive(Clone, Copy)]
pub(super) struct Opener<U: Unit> {
    /// A text of at least this length is read where it lies, with no call.
    unpadded_len: usize,
    /// It takes a text of any length.
    padded: Open<U>,
}

impl<U: Unit> Opener<U> {
    /// Where `short_texts` are common, every search opens in the way that can pad one.
    pub fn new(kernels: Kernels, short_texts: bool) -> Self {
        let padded: Open<U> = match kernels {
            #[cfg(kernels = "avx2")]
            Kernels::Avx2(_) => open_with_avx2,
            _ => open_by_copying,
        };
        Self { unpadded_len: if short_texts { usize::MAX } else { BLOCK }, padded }
    }
}

impl<U: Unit> IdleMachine<U> {
    /// # Safety
    /// The machine holds an input that outlives `'a`.
    #[inline(always)]
    unsafe fn text<'a>(&self) -> &'a [U] {
        // SAFETY: the caller's promise.
        unsafe { self.vacant.input.assume_init_ref().text }
    }

    /// # Safety
    /// As for [`Self::text`].
    #[inline(always)]
    unsafe fn open<'a>(
        &'a mut self,
        tree: &'a Tree,
        routine: &'a Routine<U>,
        read: impl FnOnce(&'a [U], &'a mut Padding<U>) -> Blocks<'a, U>,
    ) -> Exit {
        // SAFETY: the two types have one layout, the input is the caller's promise, and the search
        // is written here. Once the borrow ends it counts as uninitialised again, and until then
        // the frames stay in place.
        let machine = unsafe {
            let blocks = read(self.text(), &mut self.padding);
            let machine = std::ptr::from_mut(&mut self.vacant).cast::<Machine<'a, U>>();
            let (start, progress) = ((*machine).input.start, Progress::default());
            (&raw mut (*machine).search).write(Search { tree, routine, blocks, start, progress });
            (*machine).scratch.begin(&mut self.frames);
            &mut *machine
        };
        machine.begin()
    }
}

/// # Safety
/// That of [`Open`].
#[inline(never)]
unsafe fn open_by_copying<'a, U: Unit>(
    idle: &'a mut IdleMachine<U>,
    tree: &'a Tree,
    routine: &'a Routine<U>,
) -> Exit {
    // SAFETY: the caller's promise.
    unsafe {
        idle.open(
            tree,
            routine,
            #[inline(always)]
            |text, padding| Blocks::new(text, padding),
        )
    }
}

/// # Safety
/// That of [`Open`].
#[cfg(kernels = "avx2")]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt")]
unsafe fn open_with_avx2<'a, U: Unit>(
    idle: &'a mut IdleMachine<U>,
    tree: &'a Tree,
    routine: &'a Routine<U>,
) -> Exit {
    use crate::vector::arch::avx2::Cpu;
    // SAFETY: the caller's promise.
    unsafe {
        if hint::seldom(!Cpu::can_pad(idle.text())) {
            return open_by_copying(idle, tree, routine);
        }
        idle.open(tree, routine, |text, padding| Cpu::here().pad(text, padding))
    }
}
