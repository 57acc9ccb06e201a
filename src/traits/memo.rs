//! A bounded cache of answers about characters from 256 up, shared between threads without a lock.

use std::sync::atomic::{AtomicU64, Ordering};

use once_cell::race::OnceBox;

use crate::error::Fault;
use crate::memory::try_collect;

/// Holds any one alphabet without a collision, in 4 KiB.
const SLOTS: usize = 512;

/// A slot holds a character above its answer, so one load reads both. Zero is an empty slot, since
/// character 0 is never asked about. A newer character replaces an older one.
#[derive(Default)]
pub(super) struct Memo(OnceBox<Vec<AtomicU64>>);

impl Memo {
    #[inline]
    pub fn get_or_ask(
        &self,
        ch: u32,
        ask: impl FnOnce() -> Result<u32, Fault>,
    ) -> Result<u32, Fault> {
        let empty = || try_collect((0..SLOTS).map(|_| AtomicU64::new(0))).map(Box::new);
        let slot = &self.0.get_or_try_init(empty)?[ch as usize % SLOTS];
        let entry = slot.load(Ordering::Relaxed);
        if entry >> 32 == u64::from(ch) {
            return Ok(entry as u32);
        }
        let answer = ask()?;
        slot.store(u64::from(ch) << 32 | u64::from(answer), Ordering::Relaxed);
        Ok(answer)
    }
}
