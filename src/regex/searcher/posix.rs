//! POSIX patterns for which greedy matching is not known to give the right answer.

use super::route::Session;
use crate::engine::dfa::{End, Found};
use crate::engine::{Flags, Input, Outcome, Span};
use crate::error::Fault;
use crate::text::Unit;

impl<U: Unit> Session<'_, U> {
    pub(super) fn search_posix(
        &mut self,
        input: Input<U>,
        spans: &mut [Span],
    ) -> Result<Outcome, Fault> {
        // Whether there is a match, and where the leftmost starts, is the same under both rules.
        let wanted = spans.len().min(1);
        let outcome = self.search_greedy(input, &mut spans[..wanted])?;
        if outcome != Outcome::Match || spans.is_empty() {
            return Ok(outcome);
        }
        let input =
            Input { start: spans[0].start, flags: input.flags | Flags::CONTINUOUS, ..input };
        if spans[0].end < input.text.len() && !self.pattern.summary.has_backrefs {
            spans[0].end = self.longest_end(input)?;
        }
        spans[1..].fill(Span::UNMATCHED);
        Ok(Outcome::Match)
    }

    /// The end of the longest match at the start of `input`, where there is one.
    fn longest_end(&mut self, input: Input<U>) -> Result<usize, Fault> {
        let (pattern, automata) = (self.pattern, self.cache.automata());
        if pattern.suits_dfa()
            && let Found::At(end) =
                automata.dfa(pattern, false)?.forward(&pattern.tree, &input, true, End::Longest)?
        {
            return Ok(end);
        }
        let mut span = [Span::UNMATCHED];
        automata.linear(
            pattern,
            Input { flags: input.flags | Flags::LONGEST, ..input },
            &mut span,
        )?;
        Ok(span[0].end)
    }
}
