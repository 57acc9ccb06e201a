//! Results as pointers, which spare the C++ adapter a copy of every group.

use std::ffi::c_void;
use std::hint::select_unpredictable;

use crate::engine::{Outcome, Output, Span, with_spans};
use crate::error::Fault;

/// A part of a text, by pointers into it.
#[repr(C)]
pub struct stdrex_range {
    /// Its first unit; the end of the text for a group that took no part in the match.
    pub first: *const c_void,
    /// Just past its last unit; the end of the text for such a group.
    pub last: *const c_void,
    /// Whether it took part.
    pub matched: bool,
}

pub(super) struct Ranges<'r, U> {
    /// As the caller gave it, even where it is empty.
    pub text: *const [U],
    pub ranges: &'r mut [stdrex_range],
}

#[inline(always)]
fn range_in<U>(text: *const [U], span: Span, matched: bool) -> stdrex_range {
    let pointer = |offset| {
        text.cast::<U>().wrapping_add(select_unpredictable(matched, offset, text.len())).cast()
    };
    stdrex_range { first: pointer(span.start), last: pointer(span.end), matched }
}

impl<U> Output for Ranges<'_, U> {
    #[inline(always)]
    fn len(&self) -> usize {
        self.ranges.len()
    }

    #[inline(always)]
    fn set(&mut self, group: usize, span: Span) {
        self.ranges[group] = range_in(self.text, span, group == 0 || span.is_matched());
    }

    #[inline(always)]
    fn set_from(&mut self, first: usize, ends: &[[usize; 2]]) {
        for (range, &[start, end]) in self.ranges.iter_mut().skip(first).zip(ends) {
            let span = Span { start, end };
            *range = range_in(self.text, span, span.is_matched());
        }
    }

    #[inline(always)]
    fn fill_by(
        &mut self,
        groups: usize,
        search: impl FnOnce(&mut [Span]) -> Result<Outcome, Fault>,
    ) -> Result<Outcome, Fault> {
        // By value, so that the quick way need not keep it in memory.
        let count = self.len().min(groups);
        Ranges { text: self.text, ranges: &mut self.ranges[..count] }.fill_all_by(search)
    }
}

impl<U> Ranges<'_, U> {
    #[inline(never)]
    fn fill_all_by(
        mut self,
        search: impl FnOnce(&mut [Span]) -> Result<Outcome, Fault>,
    ) -> Result<Outcome, Fault> {
        with_spans(self.len(), |spans| {
            let outcome = search(spans)?;
            if matches!(outcome, Outcome::Match | Outcome::Partial) {
                spans.iter().enumerate().for_each(|(group, &span)| self.set(group, span));
                self.ranges
                    .iter_mut()
                    .take(1)
                    .for_each(|whole| whole.matched = outcome == Outcome::Match);
            }
            Ok(outcome)
        })
    }
}
