//! The sieve's two DFAs, whose transitions are worked out when a scan first needs them.

use std::sync::Mutex;

use arrayvec::ArrayVec;

use super::alphabet::{Alphabet, KEY, Neighbour, REPORT, STOP};
use super::attempt::Attempt;
use super::hits::Hits;
use super::nfa::Nfa;
use super::store::{Declined, List, Store};
use super::transition::{Layout, MAX_WORDS, State, Target, Transition};
use super::writer::{Kind, Writer};
use crate::limits::Meter;
use crate::memory::OutOfMemory;
use crate::sync;

/// The words that the store may grow to: some for any set, and more for each instruction.
const BASE_WORDS: usize = 1 << 22;
const WORDS_PER_INSTRUCTION: usize = 128;
/// A scan gives up one attempt whenever it would have more than this under way.
const MAX_ATTEMPTS: usize = 48;

pub(super) type Attempts = ArrayVec<State, { MAX_ATTEMPTS + 1 }>;

/// States that stand before a scan. The unit before its start leads from one to the first real
/// state.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Anywhere,
    AtStart,
    Whole,
}

pub(super) struct States {
    pub alphabet: Alphabet,
    pub layout: Layout,
    pub store: Store,
    nfa: Nfa,
    origins: [State; 3],
    max_attempts: usize,
    workshop: Mutex<(Writer, Attempt)>,
}

impl States {
    pub fn new(nfa: Nfa, cramped: bool) -> Result<Self, OutOfMemory> {
        let alphabet = Alphabet::new(&nfa.classes);
        let layout = Layout::new(alphabet.len(), nfa.ops.len());
        let words = nfa.ops.len().saturating_mul(WORDS_PER_INSTRUCTION).saturating_add(BASE_WORDS);
        let (capacity, max_attempts) = match cramped {
            true => (7 * layout.words_per_block, 2),
            false => (words.min(MAX_WORDS), MAX_ATTEMPTS),
        };
        let (store, mut writer) = (Store::new(capacity), Writer::new(layout));
        let mut origin = |kind| {
            writer
                .state(&store, kind, None, &[], &Meter::unlimited())
                .ok()
                .flatten()
                .ok_or(OutOfMemory)
        };
        let origins =
            [origin(Kind::Attempts)?, origin(Kind::Attempt)?, origin(Kind::WholeAttempt)?];
        let workshop = Mutex::new((writer, Attempt::new(&nfa)?));
        Ok(Self { alphabet, layout, store, nfa, origins, max_attempts, workshop })
    }

    #[inline(always)]
    pub fn origin(&self, origin: Origin) -> State {
        self.origins[origin as usize]
    }

    /// Takes a transition, and adds what it reports to `hits`.
    #[inline(always)]
    pub fn follow(
        &self,
        state: State,
        column: usize,
        hits: &mut Hits,
        meter: &Meter,
    ) -> Result<Target, Declined> {
        let mut transition = Transition(self.store.get(self.layout.cell(state, column)));
        if transition == Transition::UNKNOWN {
            transition = self.add_transition(state, column, meter)?;
        }
        let target = transition.target();
        let report = match target {
            Target::Alive { state, reports: true } => {
                List(self.store.get(self.layout.cell(state, REPORT)))
            }
            Target::Dead { report: Some(report) } => report,
            _ => return Ok(target),
        };
        hits.add_report(&self.store, report, meter).map(|()| target)
    }

    /// Reads those of a state of the second DFA. It declines for one of the first.
    pub fn attempts_of(&self, state: State, attempts: &mut Attempts) -> Result<(), Declined> {
        let (kind, items) = self.key(state);
        if kind.is_one_attempt() {
            return Err(Declined);
        }
        attempts.extend(items.map(State));
        Ok(())
    }

    /// Moves each attempt over a column, and adds one if it `restarts`. Says if any old one is
    /// left.
    pub fn step(
        &self,
        attempts: &mut Attempts,
        column: usize,
        restarts: bool,
        hits: &mut Hits,
        meter: &Meter,
    ) -> Result<bool, Declined> {
        if column == STOP {
            return Ok(!attempts.is_empty());
        }
        let (old, mut kept, mut any_is_left) = (attempts.len(), 0, false);
        meter.spend(old)?;
        if restarts && !Alphabet::is_end(column) {
            attempts.push(self.origin(Origin::AtStart));
        }
        for index in 0..attempts.len() {
            match self.follow(attempts[index], column, hits, meter)? {
                Target::Alive { state, .. } if !attempts[..kept].contains(&state) => {
                    (attempts[kept], kept) = (state, kept + 1);
                    any_is_left |= index < old;
                }
                Target::Alive { .. } | Target::Dead { .. } => {}
                Target::NoRoom => return Err(Declined),
            }
        }
        attempts.truncate(kept);
        if kept > self.max_attempts {
            // The state that was made last is likely to be the rarest, and to lead to few members.
            attempts.sort_unstable();
            let rarest = attempts.remove(kept - 1);
            if let Target::NoRoom = self.follow(rarest, STOP, hits, meter)? {
                return Err(Declined);
            }
        }
        Ok(any_is_left)
    }

    /// Its kind, and the items after its report.
    fn key(&self, state: State) -> (Kind, impl ExactSizeIterator<Item = u32>) {
        let mut items = self.store.items(List(self.store.get(self.layout.cell(state, KEY))));
        let kind = Kind::of(items.next().unwrap_or_default());
        items.next();
        (kind, items)
    }

    #[inline(never)]
    fn add_transition(
        &self,
        state: State,
        column: usize,
        meter: &Meter,
    ) -> Result<Transition, Declined> {
        match self.key(state).0 {
            kind if kind.is_one_attempt() => self.move_attempt(state, column, meter),
            kind => self.move_attempts(state, column, kind == Kind::Attempts, meter),
        }
    }

    #[inline(never)]
    fn move_attempts(
        &self,
        state: State,
        column: usize,
        restarts: bool,
        meter: &Meter,
    ) -> Result<Transition, Declined> {
        let (mut attempts, mut hits) = (Attempts::new(), Hits::new());
        self.attempts_of(state, &mut attempts)?;
        self.step(&mut attempts, column, restarts, &mut hits, meter)?;
        let mut items = ArrayVec::<_, MAX_ATTEMPTS>::new();
        items.extend(attempts.iter().map(|attempt| attempt.0));
        items.sort_unstable();
        let next = match restarts && column != STOP && !Alphabet::is_end(column) {
            true => Some((Kind::Attempts, &items[..])),
            false => (!items.is_empty()).then_some((Kind::LastAttempts, &items[..])),
        };
        let (writer, _) = &mut *sync::turn(&self.workshop).ok_or(Declined)?;
        let transition = writer.transition(&self.store, &hits, next, meter)?;
        writer.link(&self.store, state, column, transition);
        Ok(transition)
    }

    #[inline(never)]
    fn move_attempt(
        &self,
        state: State,
        column: usize,
        meter: &Meter,
    ) -> Result<Transition, Declined> {
        let (writer, attempt) = &mut *sync::turn(&self.workshop).ok_or(Declined)?;
        let ((kind, mut items), mut hits) = (self.key(state), Hits::new());
        let (nfa, whole) = (&self.nfa, kind == Kind::WholeAttempt);
        meter.spend(items.len())?;
        match items.next().map(Neighbour) {
            None => attempt.start(nfa, self.alphabet.reading(column), whole)?,
            Some(before) if column == STOP => attempt.stay(before, items)?,
            Some(before) => {
                attempt.advance(nfa, before, items, self.alphabet.reading(column), whole)?
            }
        }
        attempt.add_matches(&mut hits, meter)?;
        let mut transition = match column {
            STOP => Transition::NO_ROOM,
            _ => writer.transition(
                &self.store,
                &hits,
                attempt.key().map(|key| (kind, key)),
                meter,
            )?,
        };
        if transition == Transition::NO_ROOM {
            attempt.give_up(nfa, &mut hits, meter)?;
            transition = writer.transition(&self.store, &hits, None, meter)?;
        }
        writer.link(&self.store, state, column, transition);
        Ok(transition)
    }
}
