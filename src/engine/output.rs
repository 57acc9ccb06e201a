//! Where a search puts the groups of its match.

use std::sync::atomic::{Ordering, compiler_fence};

use super::input::{Outcome, Span};
use crate::error::Fault;
use crate::memory::try_filled;

/// Room for `$1` to `$9` and the whole match without the heap.
const FEW_SPANS: usize = 10;

/// Lends `body` so many unmatched spans.
#[inline(always)]
pub(crate) fn with_spans<T, E: From<Fault>>(
    count: usize,
    body: impl FnOnce(&mut [Span]) -> Result<T, E>,
) -> Result<T, E> {
    let (mut few, mut many) = ([Span::UNMATCHED; FEW_SPANS], None);
    body(match few.get_mut(..count) {
        Some(few) => few,
        None => many.insert(try_filled(count, Span::UNMATCHED).map_err(Fault::from)?),
    })
}

/// Room for the whole match and the first groups, or for none. It is written only on success.
pub(crate) trait Output {
    fn len(&self) -> usize;

    /// `group` is below the length.
    fn set(&mut self, group: usize, span: Span);

    /// Sets the groups from `first` on, which is not 0, for as long as there is room for them.
    #[inline(always)]
    fn set_from(&mut self, first: usize, ends: &[[usize; 2]]) {
        for (group, &[start, end]) in (first..self.len()).zip(ends) {
            self.set(group, Span { start, end });
        }
    }

    /// Lets an engine that knows only spans fill it. A match has `groups`, itself included.
    fn fill_by(
        &mut self,
        groups: usize,
        search: impl FnOnce(&mut [Span]) -> Result<Outcome, Fault>,
    ) -> Result<Outcome, Fault>;
}

impl Output for &mut [Span] {
    #[inline(always)]
    fn len(&self) -> usize {
        <[Span]>::len(self)
    }

    #[inline(always)]
    fn set(&mut self, group: usize, span: Span) {
        self[group].start = span.start;
        // Keeps the two ends apart: one wide load of them would stall on two fresh stores.
        compiler_fence(Ordering::Release);
        self[group].end = span.end;
    }

    #[inline(always)]
    fn fill_by(
        &mut self,
        _: usize,
        search: impl FnOnce(&mut [Span]) -> Result<Outcome, Fault>,
    ) -> Result<Outcome, Fault> {
        search(self)
    }
}
