//! The engines behind the backtracker, each built when it is first needed. They have a state for
//! each copy of a counted repeat, so counts are written out only as far as the text is long.

use std::borrow::Cow;

use once_cell::race::OnceBox;

use super::pattern::Pattern;
use crate::compile::{self, Facts, Form, Program, Signatures};
use crate::engine::Input;
use crate::engine::dfa::Dfa;
use crate::engine::literal::LongLiteral;
use crate::engine::memo::Memo;
use crate::engine::posix::{BackrefSearcher, Submatcher};
use crate::error::Fault;
use crate::limits::Meter;
use crate::memory::OutOfMemory;
use crate::syntax::Nodes;
use crate::text::Unit;

/// Enough states for a list of 20,000 words. Only those that a text reaches are made.
const DFA_CACHE_BYTES: usize = 8 << 20;
/// Of an automaton, with its engine's tables.
const BYTES_PER_STATE: usize = 64;
/// Counts that add fewer states than this are always written out in full.
const FEW_STATES: usize = 4096;

/// A bound on the length of a text: 16, 64, 256 and so on.
#[derive(Clone, Copy)]
pub(super) struct Horizon(u32);

impl Horizon {
    /// The last lies beyond half of the largest count that a pattern can have.
    pub const COUNT: usize = 10;

    /// `None` if it would save little.
    #[inline(always)]
    pub fn of<U: Unit>(pattern: &Pattern<U>, input: &Input<U>) -> Option<Self> {
        if pattern.counted_states < FEW_STATES && !pattern.tuning.cramped {
            return None;
        }
        let behind = input.start.min(pattern.summary.behind_len);
        let len = input.text.len() - input.start + behind;
        (0..Self::COUNT as u32).map(Self).find(|horizon| len <= horizon.len(pattern) as usize)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    fn len<U: Unit>(self, pattern: &Pattern<U>) -> u32 {
        if pattern.tuning.cramped { 1 << self.0 } else { 16 << (2 * self.0) }
    }
}

#[derive(Default)]
pub(super) struct Automata {
    horizon: Option<Horizon>,
    pub size: usize,
    /// Forward, then reversed.
    dfas: [OnceBox<Dfa>; 2],
    /// Without groups, then with them.
    memos: [OnceBox<Memo>; 2],
    long_literal: OnceBox<Option<LongLiteral>>,
    submatcher: OnceBox<Submatcher>,
    backref_searcher: OnceBox<BackrefSearcher>,
}

impl Automata {
    pub fn whole<U: Unit>(pattern: &Pattern<U>) -> Self {
        Self { size: pattern.summary.size, ..Self::default() }
    }

    pub fn within<U: Unit>(pattern: &Pattern<U>, horizon: Horizon) -> Result<Self, Fault> {
        let mut automata = Self { horizon: Some(horizon), ..Self::default() };
        automata.size = automata.cut(pattern, &pattern.tree.nodes)?.1.summary.size;
        Ok(automata)
    }

    pub fn is_in_use(&self) -> bool {
        self.dfas.iter().any(|dfa| dfa.get().is_some())
            || self.memos.iter().any(|memo| memo.get().is_some())
            || self.long_literal.get().is_some()
            || self.submatcher.get().is_some()
            || self.backref_searcher.get().is_some()
    }

    /// What building one of them costs.
    pub fn build_steps(&self) -> u64 {
        Meter::steps_for(self.size.saturating_mul(BYTES_PER_STATE)) as u64
    }

    /// `None` if building it would leave the call too little for the engines after it.
    #[inline(always)]
    pub fn dfa<U: Unit>(
        &self,
        pattern: &Pattern<U>,
        reversed: bool,
        meter: &Meter,
    ) -> Result<Option<&Dfa>, Fault> {
        match self.dfas[usize::from(reversed)].get() {
            None => self.build_dfa(pattern, reversed, meter),
            dfa => Ok(dfa),
        }
    }

    #[cold]
    fn build_dfa<U: Unit>(
        &self,
        pattern: &Pattern<U>,
        reversed: bool,
        meter: &Meter,
    ) -> Result<Option<&Dfa>, Fault> {
        if !meter.can_spare(self.size.saturating_mul(2 * BYTES_PER_STATE) + size_of::<Dfa>()) {
            return Ok(None);
        }
        let capacity = if pattern.tuning.cramped { 256 } else { DFA_CACHE_BYTES };
        let form = if reversed { Form::Reversed } else { Form::Automaton { groups: false } };
        let dfa = Dfa::new(&pattern.tree, self.nfa(pattern, form, meter)?, reversed, capacity)?;
        Ok(Some(self.dfas[usize::from(reversed)].get_or_init(|| Box::new(dfa))))
    }

    pub fn memo<U: Unit>(
        &self,
        pattern: &Pattern<U>,
        groups: bool,
        meter: &Meter,
    ) -> Result<&Memo, Fault> {
        self.memos[usize::from(groups)].get_or_try_init(|| {
            let nfa = self.nfa(pattern, Form::Automaton { groups }, meter)?;
            Ok(Box::new(Memo::new(nfa, pattern.summary, pattern.quick()?.starts)?))
        })
    }

    pub fn long_literal<U: Unit>(
        &self,
        pattern: &Pattern<U>,
        meter: &Meter,
    ) -> Result<Option<&LongLiteral>, Fault> {
        let make = || {
            meter.set_aside(pattern.tree.nodes.all().len() * BYTES_PER_STATE / 2)?;
            Ok(Box::new(LongLiteral::new(&Signatures::new::<U>(&pattern.tree)?)?))
        };
        self.long_literal.get_or_try_init(make).map(Option::as_ref)
    }

    pub fn submatcher<U: Unit>(
        &self,
        pattern: &Pattern<U>,
        meter: &Meter,
    ) -> Result<&Submatcher, Fault> {
        self.submatcher.get_or_try_init(|| {
            let nodes = pattern.as_written.as_ref().unwrap_or(&pattern.tree.nodes);
            let (nodes, facts) = self.paid_for(pattern, nodes, meter)?;
            Ok(Box::new(Submatcher::new(&nodes, &facts)?))
        })
    }

    pub fn backref_searcher<U: Unit>(
        &self,
        pattern: &Pattern<U>,
        meter: &Meter,
    ) -> Result<&BackrefSearcher, Fault> {
        self.backref_searcher.get_or_try_init(|| {
            let (nodes, facts) = self.paid_for(pattern, &pattern.tree.nodes, meter)?;
            Ok(Box::new(BackrefSearcher::new(&nodes, &facts, pattern.quick()?.starts)?))
        })
    }

    fn nfa<U: Unit>(
        &self,
        pattern: &Pattern<U>,
        form: Form,
        meter: &Meter,
    ) -> Result<Program, Fault> {
        let (nodes, facts) = self.paid_for(pattern, &pattern.tree.nodes, meter)?;
        Ok(compile::build_from(&nodes, pattern.tree.group_count, &facts, form)?)
    }

    fn paid_for<'n, U: Unit>(
        &self,
        pattern: &Pattern<U>,
        nodes: &'n Nodes,
        meter: &Meter,
    ) -> Result<(Cow<'n, Nodes>, Facts), Fault> {
        let (nodes, facts) = self.cut(pattern, nodes)?;
        let bytes = facts.summary.size.saturating_mul(BYTES_PER_STATE);
        // Building may take several times what it leaves.
        meter.allow(bytes)?;
        meter.set_aside(bytes)?;
        Ok((nodes, facts))
    }

    fn cut<'n, U: Unit>(
        &self,
        pattern: &Pattern<U>,
        nodes: &'n Nodes,
    ) -> Result<(Cow<'n, Nodes>, Facts), OutOfMemory> {
        let facts = Facts::of_nodes(nodes, pattern.tree.utf)?;
        let Some(horizon) = self.horizon else { return Ok((Cow::Borrowed(nodes), facts)) };
        let nodes = compile::cut_counts(nodes, &facts, horizon.len(pattern))?;
        let facts = Facts::of_nodes(&nodes, pattern.tree.utf)?;
        Ok((Cow::Owned(nodes), facts))
    }
}
