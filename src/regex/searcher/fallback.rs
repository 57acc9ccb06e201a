//! The way on from the backtracker: each engine that declines hands the search to one that is
//! slower at its best and faster at its worst.

use super::cache::Cache;
use super::plan::Kind;
use super::route::Session;
use crate::compile::Summary;
use crate::engine::dfa::{End, Found, Starts};
use crate::engine::{Flags, Input, Outcome, Span};
use crate::error::Fault;
use crate::text::Unit;

/// Beyond this a subject is worth the longer way, on which the DFA may skip text.
const SHORT_SUBJECT: usize = 256;

impl<U: Unit> Session<'_, U> {
    /// Goes on from where the backtracker has just given up.
    #[cold]
    #[inline(never)]
    pub(super) fn take_over(
        &mut self,
        mut input: Input<U>,
        spans: &mut [Span],
    ) -> Result<Outcome, Fault> {
        if let Some(plan) = &mut self.cache.plans[Kind::of(input.flags, spans.len()).index()]
            && self.pattern.suits_dfa()
        {
            plan.reopen_trial(self.pattern.tuning.trial_searches);
        }
        input.start = self.cache.report.start;
        self.search_without_backtracker(input, spans)
    }

    pub(super) fn search_without_backtracker(
        &mut self,
        mut input: Input<U>,
        spans: &mut [Span],
    ) -> Result<Outcome, Fault> {
        let (pattern, kind) = (self.pattern, Kind::of(input.flags, spans.len()));
        if pattern.summary.has_backrefs {
            return self.search_within_budget(input, spans);
        }
        if pattern.summary.anchored {
            input.flags = input.flags | Flags::CONTINUOUS;
        }
        if pattern.suits_dfa() {
            if !input.is_anchored()
                && let Some(literal) = self.cache.automata().long_literal(pattern)?
            {
                let Some(span) = literal.find(&input) else { return Ok(Outcome::NoMatch) };
                spans.iter_mut().take(1).for_each(|whole| *whole = span);
                return Ok(Outcome::Match);
            }
            if let Some(outcome) = self.search_by_dfa(&mut input, spans)? {
                return Ok(outcome);
            }
            if let Some(outcome) = self.backtrack(kind, &input, &pattern.allowance(false), spans)? {
                return Ok(outcome);
            }
            input.start = self.cache.report.start;
        }
        self.cache.automata().linear(pattern, input, spans)
    }

    /// `None` if the DFA declines, or if groups are wanted: then `input` is narrowed to the match.
    fn search_by_dfa(
        &mut self,
        input: &mut Input<U>,
        spans: &mut [Span],
    ) -> Result<Option<Outcome>, Fault> {
        let (pattern, anchored) = (self.pattern, input.is_anchored());
        let Cache { plans, machine, automata, .. } = &mut *self.cache;
        let automata = automata.get_or_insert_default();
        let wanted = if spans.is_empty() { End::Earliest } else { End::Preferred };
        let scout = match &mut plans[Kind::of(input.flags, spans.len()).index()] {
            Some(plan) if !anchored => plan.scout(pattern)?,
            _ => None,
        };
        let dfa = automata.dfa(pattern, false)?;
        let end = match scout {
            Some(scout) => scout.lead(pattern, machine, dfa, input, wanted)?,
            None => dfa.forward(&pattern.tree, input, Starts::new(anchored), wanted)?,
        };
        let Summary { min_len, max_len, .. } = pattern.summary;
        let start = match end {
            Found::Nothing => return Ok(Some(Outcome::NoMatch)),
            Found::At(_) if spans.is_empty() => return Ok(Some(Outcome::Match)),
            Found::At(_) if anchored => Found::At(input.start),
            Found::At(end) if min_len == max_len => Found::At(end - min_len),
            Found::At(end) => automata.dfa(pattern, true)?.backward(&pattern.tree, input, end)?,
            Found::Declined | Found::NothingBefore(_) => Found::Declined,
        };
        let (Found::At(start), Found::At(end)) = (start, end) else {
            self.rule_out_dfa(input.flags, spans.len());
            return Ok(None);
        };
        if spans.len() == 1 || pattern.tree.group_count == 0 {
            spans[0] = Span { start, end };
            return Ok(Some(Outcome::Match));
        }
        (input.start, input.flags) = (start, input.flags | Flags::CONTINUOUS);
        Ok(None)
    }

    /// The short way for the DFA's commonest job: whether a short subject matches. `None` leaves
    /// the search to the long way. The flags are usual ones.
    #[inline(never)]
    pub(super) fn test_by_dfa(
        &mut self,
        input: &Input<U>,
        spans: usize,
    ) -> Result<Option<bool>, Fault> {
        let pattern = self.pattern;
        let anchored = input.is_anchored() || pattern.summary.anchored;
        let may_skip = !anchored && input.text.len() > SHORT_SUBJECT;
        if input.start > 0 || may_skip || spans > 0 && !(anchored && pattern.greedy_is_exact) {
            return Ok(None);
        }
        let dfa = self.cache.automata().dfa(pattern, false)?;
        Ok(match dfa.forward(&pattern.tree, input, Starts::new(anchored), End::Earliest)? {
            Found::Nothing => Some(false),
            Found::At(_) => Some(true),
            Found::Declined | Found::NothingBefore(_) => {
                self.rule_out_dfa(input.flags, spans);
                None
            }
        })
    }

    /// Fills the spans after [`Self::test_by_dfa`] has found a match.
    #[inline(never)]
    pub(super) fn find_known_match(
        &mut self,
        input: &Input<U>,
        spans: &mut [Span],
    ) -> Result<Outcome, Fault> {
        let (kind, allowance) = (Kind::of(input.flags, spans.len()), self.pattern.allowance(false));
        self.backtrack(kind, input, &allowance, spans)?.map_or_else(|| self.route(input, spans), Ok)
    }

    fn rule_out_dfa(&mut self, flags: Flags, spans: usize) {
        if let Some(plan) = &mut self.cache.plans[Kind::of(flags, spans).index()] {
            plan.rule_out_dfa(self.pattern.allowance(false));
        }
    }
}
