//! POSIX patterns for which greedy matching is not known to give the right answer.

use super::route::Session;
use crate::engine::dfa::{End, Found, Starts};
use crate::engine::posix::{BackrefSearcher, Submatcher};
use crate::engine::{Flags, Input, Outcome, Span};
use crate::error::Fault;
use crate::text::Unit;

/// Each is built when it is first needed.
#[derive(Default)]
pub(super) struct Engines {
    submatcher: Option<Box<Submatcher>>,
    backrefs: Option<Box<BackrefSearcher>>,
}

impl<U: Unit> Session<'_, U> {
    pub(super) fn search_posix(
        &mut self,
        input: Input<U>,
        spans: &mut [Span],
    ) -> Result<Outcome, Fault> {
        let pattern = self.pattern;
        if pattern.summary.has_backrefs {
            return self.search_posix_backrefs(input, spans);
        }
        // Whether there is a match, and where the leftmost starts, is the same under both rules.
        let wanted = spans.len().min(pattern.tree.group_count as usize + 1);
        let greedy = if pattern.greedy_groups_are_exact { wanted } else { wanted.min(1) };
        let outcome = self.search_greedy(input, &mut spans[..greedy])?;
        if outcome != Outcome::Match || wanted == 0 {
            return Ok(outcome);
        }
        let Span { start, end: greedy_end } = spans[0];
        let input = Input { start, flags: input.flags | Flags::CONTINUOUS, ..input };
        if greedy_end < input.text.len() {
            spans[0].end = self.longest_end(input)?;
        }
        if wanted > 1 && (greedy < wanted || spans[0].end != greedy_end) {
            self.fill_groups(&input, spans[0].end, &mut spans[..wanted])?;
        }
        Ok(Outcome::Match)
    }

    /// Also for partial matches and windows.
    pub(super) fn search_posix_backrefs(
        &mut self,
        input: Input<U>,
        spans: &mut [Span],
    ) -> Result<Outcome, Fault> {
        let (pattern, budget) = (self.pattern, self.budget(&input));
        let searcher = match &mut self.cache.automata().posix.backrefs {
            Some(searcher) => searcher,
            vacant => vacant.insert(Box::new(BackrefSearcher::new(&pattern.tree, pattern.starts)?)),
        };
        let wanted = spans.len().min(pattern.tree.group_count as usize + 1);
        searcher.search(&pattern.tree, &input, budget, &mut spans[..wanted])
    }

    /// The groups of the match from the start of `input` to `end`.
    fn fill_groups(
        &mut self,
        input: &Input<U>,
        end: usize,
        spans: &mut [Span],
    ) -> Result<(), Fault> {
        let pattern = self.pattern;
        if pattern.greedy_groups_are_exact {
            // In the POSIX grammars, only `$` could tell that the text has been cut.
            let cut = if end < input.text.len() { Flags::NOT_EOL } else { Flags::NONE };
            let flags = input.flags | Flags::WHOLE | cut;
            return self
                .search_greedy(Input { text: &input.text[..end], flags, ..*input }, spans)
                .map(drop);
        }
        let submatcher = match &mut self.cache.automata().posix.submatcher {
            Some(submatcher) => submatcher,
            vacant => {
                let nodes = pattern.as_written.as_ref().unwrap_or(&pattern.tree.nodes);
                vacant.insert(Box::new(Submatcher::new(nodes, pattern.tree.utf)?))
            }
        };
        submatcher.fill(&pattern.tree, input, input.start, end, spans)
    }

    /// The end of the longest match at the start of `input`, where there is one.
    fn longest_end(&mut self, input: Input<U>) -> Result<usize, Fault> {
        let (pattern, automata) = (self.pattern, self.cache.automata());
        if pattern.suits_dfa()
            && let Found::At(end) = automata.dfa(pattern, false)?.forward(
                &pattern.tree,
                &input,
                Starts::AtStart,
                End::Longest,
            )?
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
