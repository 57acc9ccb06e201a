//! The memory that the backtracker keeps from one search to the next.

use std::ops::{Index, IndexMut};

use super::code::MARKABLE_SLOTS;
use crate::compile::Pc;
use crate::engine::Output;
use crate::engine::input::{Span, UNSET};
use crate::memory::{OutOfMemory, TryGrow};
use crate::vector::Hits;

/// A stack of more frames than this is not kept for the next search.
const MAX_KEPT_FRAMES: usize = 4096;

const USUAL_GROUPS: usize = 12;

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
    /// The lazy run at `pc` may take up to `left` more characters from `at`.
    TakeMore {
        pc: Pc,
        at: usize,
        left: usize,
    },
}

/// The ends of the groups, then the registers. The code writes each before it reads it.
/// Aligned, since a load stalls on a fresh store that straddles two cache lines.
#[repr(C, align(16))]
pub(super) struct Slots {
    pub near: [usize; MARKABLE_SLOTS],
    far: Vec<usize>,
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
        for group in USUAL_GROUPS..end {
            output.set(group, Span { start: self[2 * group], end: self[2 * group + 1] });
        }
    }
}

impl Index<usize> for Slots {
    type Output = usize;

    #[inline(always)]
    fn index(&self, slot: usize) -> &usize {
        if slot < MARKABLE_SLOTS { &self.near[slot] } else { &self.far[slot - MARKABLE_SLOTS] }
    }
}

impl IndexMut<usize> for Slots {
    #[inline(always)]
    fn index_mut(&mut self, slot: usize) -> &mut usize {
        if slot < MARKABLE_SLOTS {
            &mut self.near[slot]
        } else {
            &mut self.far[slot - MARKABLE_SLOTS]
        }
    }
}

pub(super) struct Scratch {
    pub slots: Slots,
    pub stack: Vec<Frame>,
    /// A number that one function hands to the next, such as the other one in a frame.
    pub bound: usize,
    /// The position and the fuel with which the last chain returned.
    pub at: usize,
    pub fuel: isize,
    /// The prefilter's last hits.
    pub hits: Hits,
}

impl Scratch {
    pub const EMPTY: Self = {
        let slots = Slots { near: [0; MARKABLE_SLOTS], far: Vec::new() };
        Self { slots, stack: Vec::new(), bound: 0, at: 0, fuel: 0, hits: Hits::NONE }
    };

    #[inline]
    pub fn reserve_slots(&mut self, count: usize) -> Result<(), OutOfMemory> {
        let far = count.saturating_sub(MARKABLE_SLOTS);
        if self.slots.far.len() < far {
            self.slots.far.try_resize(far, UNSET)?;
        }
        Ok(())
    }

    /// Gives back a stack that one hard search has grown.
    pub fn trim(&mut self) {
        if self.stack.capacity() > MAX_KEPT_FRAMES {
            self.stack = Vec::new();
        }
    }

    /// Obeys a [`Frame::Restore`] that has been popped, and all those right under it.
    #[inline]
    pub fn restore(&mut self, slot: u32, value: usize) {
        self.slots[slot as usize] = value;
        while let Some(&Frame::Restore { slot, value }) = self.stack.last() {
            self.slots[slot as usize] = value;
            self.stack.pop();
        }
    }

    /// Drops the choices from `depth` up, keeping what must be undone later.
    pub fn commit(&mut self, depth: usize) {
        self.stack
            .extract_if(depth.., |frame| !matches!(frame, Frame::Restore { .. }))
            .for_each(drop);
    }

    /// Drops the frames from `depth` up, and undoes them.
    pub fn unwind(&mut self, depth: usize) {
        for frame in self.stack.drain(depth..).rev() {
            if let Frame::Restore { slot, value } = frame {
                self.slots[slot as usize] = value;
            }
        }
    }
}
