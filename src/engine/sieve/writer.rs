//! Puts new states and reports into the store.
//!
//! No thread can tell when others have stopped reading, so the store is never emptied. It fills in
//! stages instead. First there is no room for sets of attempts, and a scan moves its attempts one
//! by one. Then there is none for attempts, and one that needs a new state is given up. At last
//! there is none for reports, and a scan that needs one declines.

use super::alphabet::{KEY, REPORT};
use super::hits::{Hits, Label};
use super::store::{Declined, Index, List, Store};
use super::transition::{Layout, State, Transition};
use crate::limits::Meter;
use crate::memory::{OutOfMemory, TryGrow};

/// The first item of each list. The *key* of a state goes on with its report, or zero.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// Then its attempts. A new one joins them after each unit.
    Attempts,
    /// The same, where none does.
    LastAttempts,
    /// Then the neighbour before it, and its threads. An origin has neither.
    Attempt,
    /// The same, where only a match at the end of the text counts.
    WholeAttempt,
    /// Then hits.
    Report,
}

impl Kind {
    pub fn of(item: u32) -> Self {
        [Self::Attempts, Self::LastAttempts, Self::Attempt, Self::WholeAttempt, Self::Report]
            [item as usize]
    }

    pub fn is_one_attempt(self) -> bool {
        matches!(self, Self::Attempt | Self::WholeAttempt)
    }

    /// How many eighths of the store may be in use once a list of this kind has been added.
    fn eighths(self) -> usize {
        match self {
            Self::Attempts | Self::LastAttempts => 6,
            Self::Attempt | Self::WholeAttempt => 7,
            Self::Report => 8,
        }
    }
}

pub(super) struct Writer {
    index: Index,
    layout: Layout,
    /// The places that are left in the latest block of each DFA.
    free: [std::ops::Range<u32>; 2],
    next_label: Label,
    draft: Vec<u32>,
}

impl Writer {
    pub fn new(layout: Layout) -> Self {
        let (index, free, draft) = Default::default();
        Self { index, layout, free, next_label: Label::FIRST, draft }
    }

    pub fn link(&mut self, store: &Store, from: State, column: usize, transition: Transition) {
        store.set(&mut self.index, self.layout.cell(from, column), transition.0);
    }

    /// The transition that reports `hits`, and leads to the state of this kind with these further
    /// items in its key. Without one it leads nowhere.
    pub fn transition(
        &mut self,
        store: &Store,
        hits: &Hits,
        state: Option<(Kind, &[u32])>,
        meter: &Meter,
    ) -> Result<Transition, Declined> {
        let mut report = None;
        if !hits.is_empty() {
            report =
                self.report(store, hits, state.map_or(Kind::Report, |state| state.0), meter)?;
            if report.is_none() {
                return Ok(Transition::NO_ROOM);
            }
        }
        let Some((kind, items)) = state else { return Ok(Transition::to_dead(report)) };
        let label = report.map(|report| Label(store.value(report) as u8));
        let state = self.state(store, kind, report, items, meter)?;
        Ok(state.map_or(Transition::NO_ROOM, |state| Transition::to(state, label)))
    }

    /// It may take as much room as a list of the kind that it is `for_kind`.
    fn report(
        &mut self,
        store: &Store,
        hits: &Hits,
        for_kind: Kind,
        meter: &Meter,
    ) -> Result<Option<List>, Declined> {
        self.start_draft(Kind::Report)?;
        hits.iter().try_for_each(|hit| self.draft.try_push(hit.0))?;
        let known = store.find(&self.index, &self.draft);
        if known.is_some() || !self.has_room(store, for_kind) {
            return Ok(known);
        }
        let report = store.add(&mut self.index, &self.draft, self.next_label.0.into(), meter)?;
        self.next_label.0 += u8::from(self.next_label != Label::NONE);
        Ok(Some(report))
    }

    pub fn state(
        &mut self,
        store: &Store,
        kind: Kind,
        report: Option<List>,
        items: &[u32],
        meter: &Meter,
    ) -> Result<Option<State>, Declined> {
        let report = report.map_or(0, |report| report.0);
        self.start_draft(kind)?;
        self.draft.try_push(report)?;
        self.draft.try_extend(items)?;
        let known = store.find(&self.index, &self.draft).map(|key| State(store.value(key)));
        if known.is_some() || !self.has_room(store, kind) {
            return Ok(known);
        }
        let free = &mut self.free[usize::from(kind.is_one_attempt())];
        if free.start == free.end {
            let block = store.allocate(&mut self.index, self.layout.words_per_block, meter)?;
            *free = block as u32..(block + self.layout.states_per_block) as u32;
        }
        let state = State(free.start);
        let key = store.add(&mut self.index, &self.draft, state.0, meter)?;
        free.start += 1;
        store.set(&mut self.index, self.layout.cell(state, KEY), key.0);
        store.set(&mut self.index, self.layout.cell(state, REPORT), report);
        Ok(Some(state))
    }

    fn start_draft(&mut self, kind: Kind) -> Result<(), OutOfMemory> {
        self.draft.clear();
        self.draft.try_push(kind as u32)
    }

    /// For the draft, and a block beside it.
    fn has_room(&self, store: &Store, kind: Kind) -> bool {
        let needed = 2 + self.draft.len() + self.layout.words_per_block;
        self.index.used() + needed <= store.capacity / 8 * kind.eighths()
    }
}
