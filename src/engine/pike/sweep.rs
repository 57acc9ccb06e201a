//! Makes all the searches of one text linear together.
//!
//! A search may read far past the match that it returns, following threads of higher priority that
//! fail in the end. The next search starts with those *doomed* threads ahead of its own, so any of
//! its own that joins one is dropped at once. No state is then tried twice at one position, as in
//! Reps, "Maximal-Munch Tokenization in Linear Time", but no table is needed.

use crate::compile::Pc;
use crate::engine::memo::{self, Memo};
use crate::memory::OutOfMemory;

/// Threads that wait at one position, and lead to no match.
#[derive(Default)]
pub(super) struct Doomed {
    pub pcs: Vec<Pc>,
    pub at: usize,
}

/// What one search of a text leaves for the next.
#[derive(Default)]
pub(crate) struct Sweep {
    /// The address of the memo that it is about.
    memo: usize,
    pub(super) doomed: Doomed,
    /// The answers about lookarounds, which hold for the whole text.
    pub(super) answers: memo::Scratch,
}

impl Sweep {
    /// Forgets what does not bear on a search from `start`.
    pub(super) fn prepare(&mut self, memo: &Memo, start: usize) -> Result<(), OutOfMemory> {
        let address = std::ptr::from_ref(memo).addr();
        if std::mem::replace(&mut self.memo, address) != address || start < self.doomed.at {
            self.doomed.pcs.clear();
            self.answers.begin(memo, start)?;
        }
        if self.doomed.pcs.is_empty() {
            self.doomed.at = start;
        }
        self.answers.advance_to(memo, self.doomed.at);
        Ok(())
    }
}
