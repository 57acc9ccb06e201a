//! The backtracker's memory. It lies on the stack of the thread that searches.

use std::mem::MaybeUninit;
use std::ops::{Deref, DerefMut, Index, IndexMut, Range};

use super::code::MARKABLE_SLOTS;
use super::stack::{Frame, NearFrames, Stack};
use crate::engine::Output;
use crate::engine::input::{Span, UNSET};
use crate::memory::{OutOfMemory, TryGrow};
use crate::sync::{Lent, Spare, spare};
use crate::vector::Hits;

const USUAL_GROUPS: usize = 12;

/// Clearing these would take a tenth of a short search, and no code depends on their first values.
pub(super) struct NearSlots(MaybeUninit<[usize; MARKABLE_SLOTS]>);

impl NearSlots {
    /// Gives them some values or other. It comes before any other use.
    #[inline(always)]
    pub fn freeze(&mut self) {
        #[cfg(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri)))]
        // SAFETY: it does nothing, but the compiler must assume that it has written the slots.
        unsafe {
            std::arch::asm!("/* {} */", in(reg) self.0.as_mut_ptr(), options(nostack, preserves_flags));
        }
        #[cfg(not(all(any(target_arch = "x86_64", target_arch = "aarch64"), not(miri))))]
        self.0.write([UNSET; MARKABLE_SLOTS]);
    }
}

impl Deref for NearSlots {
    type Target = [usize; MARKABLE_SLOTS];

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        // SAFETY: `IdleMachine::load` has frozen them.
        unsafe { self.0.assume_init_ref() }
    }
}

impl DerefMut for NearSlots {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Self::Target {
        // SAFETY: as above.
        unsafe { self.0.assume_init_mut() }
    }
}

#[derive(Default)]
struct FarSlots(Vec<usize>);

spare!(FarSlots, |slots| slots.0.capacity() * size_of::<usize>());

/// The ends of the groups, then the registers. The code writes each before it reads it.
/// Aligned, since a load stalls on a fresh store that straddles two cache lines.
#[repr(C, align(16))]
pub(super) struct Slots {
    pub near: NearSlots,
    far: Option<Lent<'static, FarSlots>>,
}

impl Slots {
    /// Writes the groups from the first up to, but without, `end`.
    #[inline(always)]
    pub fn copy_groups(&self, end: usize, output: &mut impl Output) {
        // This loop is unrolled. Setting up one of any length takes as long as copying a few.
        for group in 1..USUAL_GROUPS {
            if group >= end {
                return;
            }
            output.set(group, Span { start: self.near[2 * group], end: self.near[2 * group + 1] });
        }
        let near = &self.near[2 * USUAL_GROUPS..];
        let far = self.far.as_ref().map_or(&[][..], |far| &far.0);
        for (first, slots) in [(USUAL_GROUPS, near), (MARKABLE_SLOTS / 2, far)] {
            let ends = slots.as_chunks().0;
            output.set_from(first, &ends[..ends.len().min(end.saturating_sub(first))]);
        }
    }

    /// Those of `range` that are near, and those that are far.
    #[inline(always)]
    pub fn parts(&mut self, range: Range<usize>) -> [&mut [usize]; 2] {
        let far = self.far.as_mut().map_or(&mut [][..], |far| &mut far.0);
        let [start, end] = [range.start, range.end].map(|slot| slot.saturating_sub(MARKABLE_SLOTS));
        [&mut self.near[range.start - start..range.end - end], &mut far[start..end]]
    }
}

impl Index<usize> for Slots {
    type Output = usize;

    #[inline(always)]
    fn index(&self, slot: usize) -> &usize {
        if slot < MARKABLE_SLOTS {
            return &self.near[slot];
        }
        &self.far.as_ref().map_or(&[][..], |far| &far.0)[slot - MARKABLE_SLOTS]
    }
}

impl IndexMut<usize> for Slots {
    #[inline(always)]
    fn index_mut(&mut self, slot: usize) -> &mut usize {
        if slot < MARKABLE_SLOTS {
            return &mut self.near[slot];
        }
        &mut self.far.as_mut().map_or(&mut [][..], |far| &mut far.0)[slot - MARKABLE_SLOTS]
    }
}

pub(super) struct Scratch {
    pub slots: Slots,
    pub stack: Stack,
    /// A number that one function hands to the next, such as the other one in a frame.
    pub bound: usize,
    /// The position and the fuel with which the last chain returned.
    pub at: usize,
    pub fuel: isize,
    /// The prefilter's last hits.
    pub hits: Hits,
}

impl Scratch {
    #[inline(always)]
    pub fn new() -> Self {
        let mut slots = MaybeUninit::<Slots>::uninit();
        // SAFETY: the near slots need no value. Written as a constant, they would be given zeros.
        let slots = unsafe {
            (&raw mut (*slots.as_mut_ptr()).far).write(None);
            slots.assume_init()
        };
        Self { slots, stack: Stack::new(), bound: 0, at: 0, fuel: 0, hits: Hits::NONE }
    }

    /// Whether it has anything to give back when it is dropped.
    #[inline(always)]
    pub fn has_borrowed(&self) -> bool {
        self.slots.far.is_some() | self.stack.has_borrowed()
    }

    /// It comes before each search.
    ///
    /// # Safety
    /// `frames` stay in place, and otherwise untouched, until the search has ended.
    #[inline(always)]
    pub unsafe fn begin(&mut self, frames: &mut NearFrames) {
        // SAFETY: the caller's promise.
        unsafe { self.stack.begin_in(frames) };
    }

    #[inline(always)]
    pub fn reserve_slots(&mut self, count: usize) -> Result<(), OutOfMemory> {
        if count <= MARKABLE_SLOTS { Ok(()) } else { self.reserve_far_slots(count) }
    }

    #[cold]
    #[inline(never)]
    fn reserve_far_slots(&mut self, count: usize) -> Result<(), OutOfMemory> {
        let far = &mut self.slots.far.get_or_insert_with(FarSlots::borrow).0;
        far.try_resize(far.len().max(count - MARKABLE_SLOTS), UNSET)
    }

    /// Unsets `slots` in a way that backtracking undoes.
    #[inline(always)]
    pub fn clear_with_undo(&mut self, slots: Range<usize>) -> Result<(), OutOfMemory> {
        let mut first = slots.start as u32;
        for part in self.slots.parts(slots) {
            // Mostly none is set, which one pass without a branch shows.
            if part.iter().fold(UNSET, |all, &value| all & value) != UNSET {
                for (slot, value) in (first..).zip(&mut *part).filter(|pair| *pair.1 != UNSET) {
                    let value = std::mem::replace(value, UNSET);
                    self.stack.try_push(Frame::Restore { slot, value })?;
                }
            }
            first += part.len() as u32;
        }
        Ok(())
    }

    /// Obeys a [`Frame::Restore`] that has been popped, and all those right under it.
    #[inline]
    pub fn restore(&mut self, slot: u32, value: usize) {
        self.slots[slot as usize] = value;
        while let Some(&Frame::Restore { slot, value }) = self.stack.frames().last() {
            self.slots[slot as usize] = value;
            self.stack.pop();
        }
    }

    /// Drops the choices from `depth` up, keeping what must be undone later.
    pub fn commit(&mut self, depth: usize) {
        let (frames, mut kept) = (self.stack.frames(), depth);
        for index in depth..frames.len() {
            if matches!(frames[index], Frame::Restore { .. }) {
                frames[kept] = frames[index];
                kept += 1;
            }
        }
        self.stack.truncate(kept);
    }

    /// Drops the frames from `depth` up, and undoes them.
    pub fn unwind(&mut self, depth: usize) {
        for frame in self.stack.frames()[depth..].iter().rev() {
            if let Frame::Restore { slot, value } = *frame {
                self.slots[slot as usize] = value;
            }
        }
        self.stack.truncate(depth);
    }
}
