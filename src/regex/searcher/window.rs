//! Searches in which it matters that the text may go on: partial matches, and windows on a longer
//! text. Only the memoizing backtracker notes when it meets an edge.

use super::route::Session;
use crate::engine::memo::Limits;
use crate::engine::{Flags, Input, Outcome, Span};
use crate::error::Fault;
use crate::text::{self, Unit};

impl<U: Unit> Session<'_, U> {
    pub(super) fn search_part(
        &mut self,
        mut input: Input<U>,
        spans: &mut [Span],
    ) -> Result<Outcome, Fault> {
        let (pattern, summary) = (self.pattern, &self.pattern.summary);
        let margin = text::longest_char::<U>(pattern.tree.utf);
        if input.flags.any(Flags::MORE_BEFORE) && input.start < margin {
            return Ok(Outcome::NeedBefore);
        }
        if !summary.has_lookbehind {
            input.flags = input.flags.without(Flags::MORE_BEFORE);
        }
        let whole = Input {
            flags: input.flags.without(Flags::MORE_AFTER | Flags::MORE_BEFORE | Flags::PARTIAL),
            ..input
        };
        if input.flags == whole.flags {
            return self.search_all(whole, spans);
        }
        if input.flags == whole.flags | Flags::MORE_AFTER && self.surely_needs_more(whole)? {
            return Ok(Outcome::NeedAfter);
        }
        if pattern.greedy_is_exact {
            return self.search_to_the_edges(input, spans);
        }
        if summary.has_backrefs {
            return self.search_posix_backrefs(input, spans);
        }
        let mut span = [Span::UNMATCHED];
        match self.search_to_the_edges(
            Input { flags: input.flags | Flags::LONGEST, ..input },
            &mut span,
        )? {
            Outcome::Partial => {
                spans.iter_mut().zip(span).for_each(|(wanted, partial)| *wanted = partial);
                Ok(Outcome::Partial)
            }
            Outcome::Match | Outcome::NoMatch => self.search_all(whole, spans),
            needs_more => Ok(needs_more),
        }
    }

    /// A search that finds nothing in a window reads all of it, which the fast engines can tell.
    fn surely_needs_more(&mut self, whole: Input<U>) -> Result<bool, Fault> {
        let scans =
            !whole.is_anchored() && !self.pattern.summary.anchored && self.pattern.tuning.bounds;
        Ok(scans && self.search_all(whole, &mut [])? == Outcome::NoMatch)
    }

    fn search_to_the_edges(
        &mut self,
        mut input: Input<U>,
        spans: &mut [Span],
    ) -> Result<Outcome, Fault> {
        let steps =
            if self.pattern.summary.has_backrefs { self.budget(&input) / 2 } else { u64::MAX };
        let limits = Limits { steps, ..Limits::NONE };
        self.cache
            .automata()
            .memo(self.pattern, &mut input, limits, spans)?
            .ok_or(Fault::Complexity)
    }
}
