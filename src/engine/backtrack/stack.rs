//! The choices that the backtracker may come back to. The first few lie on the thread's own stack,
//! so most searches need no other memory; beyond them a buffer is borrowed.

use std::mem::MaybeUninit;
use std::ptr::NonNull;

use crate::compile::Pc;
use crate::memory::OutOfMemory;
use crate::sync::{Lent, Spare, spare};

/// With these a whole machine fits in a page, which spares each search a stack probe.
const NEAR_FRAMES: usize = 112;

/// A choice to come back to, or a slot to restore on the way.
#[derive(Clone, Copy)]
pub(super) enum Frame {
    Retry {
        pc: Pc,
        at: usize,
    },
    Restore {
        slot: u32,
        value: usize,
    },
    /// The greedy run at `pc` may end from `floor` up to just before `at`.
    GiveBack {
        pc: Pc,
        at: usize,
        floor: usize,
    },
    /// The word list at `pc` may have more words at `at`, from the number `from` on.
    NextWord {
        pc: Pc,
        at: usize,
        from: usize,
    },
    /// The lazy run at `pc` may take up to `left` more characters from `at`.
    TakeMore {
        pc: Pc,
        at: usize,
        left: usize,
    },
}

pub(super) type NearFrames = MaybeUninit<[Frame; NEAR_FRAMES]>;

#[derive(Default)]
struct FarFrames(Vec<Frame>);

spare!(FarFrames, |frames| frames.0.capacity() * size_of::<Frame>());

pub(super) struct Stack {
    /// Room for `capacity` frames, the first `len` of which are written.
    frames: NonNull<Frame>,
    len: usize,
    capacity: usize,
    far: Option<Lent<'static, FarFrames>>,
}

impl Stack {
    #[inline(always)]
    pub const fn new() -> Self {
        Self { frames: NonNull::dangling(), len: 0, capacity: 0, far: None }
    }

    /// Empties it.
    ///
    /// # Safety
    /// Until the next call, it is used only while `near` stays in place and otherwise untouched.
    #[inline(always)]
    pub unsafe fn begin_in(&mut self, near: &mut NearFrames) {
        (self.frames, self.len, self.capacity) = (NonNull::from(near).cast(), 0, NEAR_FRAMES);
    }

    #[inline(always)]
    pub fn has_borrowed(&self) -> bool {
        self.far.is_some()
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    #[inline(always)]
    pub fn has_room(&self) -> bool {
        self.len != self.capacity
    }

    #[inline(always)]
    pub fn frames(&mut self) -> &mut [Frame] {
        // SAFETY: the first `len` are written.
        unsafe { std::slice::from_raw_parts_mut(self.frames.as_ptr(), self.len) }
    }

    /// Whether there was room for the frame.
    #[inline(always)]
    #[must_use]
    pub fn push(&mut self, frame: Frame) -> bool {
        let has_room = self.has_room();
        if has_room {
            // SAFETY: the place is below the capacity.
            unsafe { self.frames.add(self.len).write(frame) };
            self.len += 1;
        }
        has_room
    }

    pub fn try_push(&mut self, frame: Frame) -> Result<(), OutOfMemory> {
        while !self.push(frame) {
            self.grow()?;
        }
        Ok(())
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<Frame> {
        let frame = *self.frames().last()?;
        self.len -= 1;
        Some(frame)
    }

    #[inline(always)]
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    /// At least doubles its room.
    #[inline(never)]
    pub fn grow(&mut self) -> Result<(), OutOfMemory> {
        let far = &mut self.far.get_or_insert_with(FarFrames::borrow).0;
        far.clear();
        // SAFETY: the first `len` frames are written, either in this buffer or apart from it.
        unsafe {
            if far.as_ptr() == self.frames.as_ptr() {
                far.set_len(self.len);
            } else {
                far.try_reserve(2 * self.capacity)?;
                far.extend_from_slice(std::slice::from_raw_parts(self.frames.as_ptr(), self.len));
            }
            far.try_reserve(2 * self.capacity - self.len)?;
            (self.frames, self.capacity) =
                (NonNull::new_unchecked(far.as_mut_ptr()), far.capacity());
        }
        Ok(())
    }
}
