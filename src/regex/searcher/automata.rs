//! The engines behind the backtracker, each built when it is first needed.

use super::pattern::Pattern;
use crate::compile::{self, Facts, Form, Program, Signatures};
use crate::engine::dfa::Dfa;
use crate::engine::literal::LongLiteral;
use crate::engine::memo::{Limits, Memo};
use crate::engine::pike::Pike;
use crate::engine::{Input, Outcome, Span};
use crate::error::Fault;
use crate::text::Unit;

/// Enough states for a list of 20,000 words. Only those that a text reaches are made.
const DFA_CACHE_BYTES: usize = 8 << 20;
/// Beyond this the memo leaves a search to the Pike VM, which is slower but needs no more.
const MEMO_BYTES: usize = 32 << 20;
/// A memo that has grown past this is not kept for the next search.
const MEMO_KEPT_BYTES: usize = 1 << 20;

struct Plain {
    nfa: Program,
    memo: Memo,
    pike: Option<Pike>,
}

#[derive(Default)]
pub(super) struct Automata {
    /// Forward, then reversed.
    dfas: [Option<Box<Dfa>>; 2],
    /// `Some(None)` once the pattern is known to be something else.
    long_literal: Option<Option<LongLiteral>>,
    /// Without groups, then with them.
    plain: [Option<Box<Plain>>; 2],
    pub posix: super::posix::Engines,
}

impl Automata {
    #[inline]
    pub fn dfa<U: Unit>(
        &mut self,
        pattern: &Pattern<U>,
        reversed: bool,
    ) -> Result<&mut Dfa, Fault> {
        match &mut self.dfas[usize::from(reversed)] {
            Some(dfa) => Ok(dfa),
            vacant => Ok(vacant.insert(new_dfa(pattern, reversed)?)),
        }
    }

    pub fn long_literal<U: Unit>(
        &mut self,
        pattern: &Pattern<U>,
    ) -> Result<Option<&LongLiteral>, Fault> {
        if self.long_literal.is_none() {
            self.long_literal = Some(LongLiteral::new(&Signatures::new::<U>(&pattern.tree)?)?);
        }
        Ok(self.long_literal.as_ref().and_then(Option::as_ref))
    }

    fn plain<U: Unit>(&mut self, pattern: &Pattern<U>, groups: bool) -> Result<&mut Plain, Fault> {
        match &mut self.plain[usize::from(groups)] {
            Some(plain) => Ok(plain),
            vacant => {
                let form = Form::Automaton { groups, reversed: false };
                let nfa = compile::build(&pattern.tree, &Facts::of(&pattern.tree)?, form)?;
                let memo = Memo::new(&nfa, pattern.summary, pattern.starts)?;
                Ok(vacant.insert(Box::new(Plain { nfa, memo, pike: None })))
            }
        }
    }

    /// The memoizing backtracker. If it meets a limit: `None`, with `input.start` moved on.
    pub fn memo<U: Unit>(
        &mut self,
        pattern: &Pattern<U>,
        input: &mut Input<U>,
        limits: Limits,
        spans: &mut [Span],
    ) -> Result<Option<Outcome>, Fault> {
        let Plain { nfa, memo, .. } = self.plain(pattern, spans.len() > 1)?;
        let outcome = memo.search(&pattern.tree, nfa, input, limits);
        match outcome {
            Ok(Some(Outcome::Match)) => copy_spans(&memo.slots, spans),
            Ok(Some(Outcome::Partial)) => copy_spans(&memo.slots[..2], spans),
            _ => {}
        }
        memo.trim(MEMO_KEPT_BYTES);
        outcome
    }

    /// A search that takes linear time and never declines. The pattern has no backreferences.
    pub fn linear<U: Unit>(
        &mut self,
        pattern: &Pattern<U>,
        mut input: Input<U>,
        spans: &mut [Span],
    ) -> Result<Outcome, Fault> {
        let limits =
            Limits { bytes: if pattern.tuning.cramped { 64 } else { MEMO_BYTES }, ..Limits::NONE };
        if pattern.tuning.memo
            && let Some(outcome) = self.memo(pattern, &mut input, limits, spans)?
        {
            return Ok(outcome);
        }
        let Plain { nfa, memo, pike } = self.plain(pattern, spans.len() > 1)?;
        let pike = match pike {
            Some(pike) => pike,
            vacant => vacant.insert(Pike::new(nfa)?),
        };
        let found = pike.search(&pattern.tree, nfa, &input, memo);
        memo.trim(MEMO_KEPT_BYTES);
        if !found? {
            return Ok(Outcome::NoMatch);
        }
        copy_spans(&pike.slots, spans);
        Ok(Outcome::Match)
    }
}

#[cold]
fn new_dfa<U: Unit>(pattern: &Pattern<U>, reversed: bool) -> Result<Box<Dfa>, Fault> {
    let capacity = if pattern.tuning.cramped { 256 } else { DFA_CACHE_BYTES };
    Ok(Box::new(Dfa::new(&pattern.tree, &Facts::of(&pattern.tree)?, reversed, capacity)?))
}

fn copy_spans(slots: &[usize], spans: &mut [Span]) {
    for (span, &[start, end]) in spans.iter_mut().zip(slots.as_chunks().0) {
        *span = Span { start, end };
    }
}
