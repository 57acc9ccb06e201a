//! The machine between two searches.
//!
//! A search's references lie right beside the slots and the stack, which outlast them. One
//! register then reaches both, and most instructions need no other to be saved.

use std::mem::MaybeUninit;

use super::thread::Resumption;
use super::{Machine, Progress, Routine, Search};
use crate::engine::backtrack::scratch::Scratch;
use crate::engine::input::Input;
use crate::memory::OutOfMemory;
use crate::syntax::Tree;
use crate::text::Unit;
use crate::vector::{Blocks, Padding};

/// A [`Machine`] without its search.
#[repr(C)]
struct Vacant<U: 'static> {
    search: MaybeUninit<Search<'static, U>>,
    scratch: Scratch,
    resumption: Option<Resumption<U>>,
}

pub(crate) struct IdleMachine<U: 'static> {
    machine: Vacant<U>,
    padding: Padding<U>,
}

impl<U> Default for IdleMachine<U> {
    #[inline]
    fn default() -> Self {
        let machine =
            Vacant { search: MaybeUninit::uninit(), scratch: Scratch::default(), resumption: None };
        Self { machine, padding: Padding::new() }
    }
}

impl<U: Unit> IdleMachine<U> {
    /// Must come before the first search with `routine`.
    #[inline]
    pub fn prepare(&mut self, routine: &Routine<U>) -> Result<(), OutOfMemory> {
        self.machine.scratch.reserve_slots(routine.slots)
    }

    #[inline(always)]
    pub fn set_up<'a>(
        &'a mut self,
        tree: &'a Tree,
        routine: &'a Routine<U>,
        input: Input<'a, U>,
    ) -> &'a mut Machine<'a, U> {
        let search = Search {
            tree,
            routine,
            input,
            blocks: Blocks::BLANK,
            padding: Some(&mut self.padding),
            start: input.start,
            progress: Progress::default(),
        };
        self.machine.scratch.stack.clear();
        let machine = (&raw mut self.machine).cast::<Machine<'a, U>>();
        // SAFETY: the two types have one layout, and differ only in the search, which is written
        // here. Once the borrow ends it counts as uninitialised again.
        unsafe {
            (&raw mut (*machine).search).write(search);
            &mut *machine
        }
    }
}
