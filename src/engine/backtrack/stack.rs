//! The choices that the backtracker may come back to, and the slots to restore on the way.

use super::machine::Halt;
use crate::compile::Pc;
use crate::error::Fault;

/// A stack of more frames than this is not kept for the next search.
const MAX_KEPT_FRAMES: usize = 4096;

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

#[derive(Default)]
pub(super) struct Stack(pub Vec<Frame>);

impl Stack {
    #[inline(always)]
    pub fn push(&mut self, frame: Frame, max_frames: &usize) -> Result<(), Halt> {
        if self.0.len() == self.0.capacity() {
            self.grow(*max_frames)?;
        }
        self.0.push(frame);
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self, max_frames: usize) -> Result<(), Halt> {
        if self.0.len() >= max_frames {
            return Err(Halt::GaveUp);
        }
        self.0.try_reserve(16).map_err(|_| Halt::Fault(Fault::OutOfMemory))
    }

    /// Drops the choices from `depth` up, keeping what must be undone later.
    #[inline(never)]
    pub fn commit(&mut self, depth: usize) {
        self.0.extract_if(depth.., |frame| !matches!(frame, Frame::Restore { .. })).for_each(drop);
    }

    /// Drops the frames from `depth` up, and undoes them.
    #[inline(never)]
    pub fn unwind(&mut self, depth: usize, slots: &mut [usize]) {
        for frame in self.0.drain(depth..).rev() {
            if let Frame::Restore { slot, value } = frame {
                slots[slot as usize] = value;
            }
        }
    }

    pub fn trim(&mut self) {
        if self.0.capacity() > MAX_KEPT_FRAMES {
            self.0 = Vec::new();
        }
    }
}
