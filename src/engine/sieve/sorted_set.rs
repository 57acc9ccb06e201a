//! A set of numbers whose cost depends on how many it has, not on how large they are.

use crate::memory::{OutOfMemory, SmallStack};

#[derive(Default)]
pub(super) struct SortedSet(SmallStack<u32, 64>);

impl SortedSet {
    #[inline(always)]
    pub fn insert(&mut self, item: u32) -> Result<(), OutOfMemory> {
        if self.0.last() == Some(&item) {
            return Ok(());
        }
        if self.0.len() == self.0.capacity() {
            self.make_room()?;
        }
        self.0.push(item);
        Ok(())
    }

    #[cold]
    fn make_room(&mut self) -> Result<(), OutOfMemory> {
        self.settle();
        self.0.try_reserve(self.0.len()).map_err(|_| OutOfMemory)
    }

    /// Puts the items in order, each once.
    #[inline]
    pub fn settle(&mut self) {
        if self.0.len() > 1 {
            self.0.sort_unstable();
            self.0.dedup();
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn items(&self) -> &[u32] {
        &self.0
    }
}
