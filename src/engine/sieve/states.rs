//! The states of the sieve's two DFAs, made when a scan first needs them.
//!
//! No thread can tell when others have stopped reading, so the store is never emptied. It fills in
//! stages instead. First there is no room for sets of attempts, and a scan moves its attempts one by
//! one. Then there is none for attempts, and one that needs a new state is given up. At last there
//! is none for reports, and a scan that needs one declines.

use std::sync::{Mutex, MutexGuard};

use arrayvec::ArrayVec;

use super::alphabet::{self, Alphabet, Neighbour};
use super::attempt::{Attempt, Place};
use super::nfa::Nfa;
use super::sorted_set::SortedSet;
use super::store::{BLANK, Declined, Index, List, Store};
use crate::charset::ByteSet;
use crate::limits::Meter;
use crate::memory::{OutOfMemory, TryGrow};
use crate::sync;

/// The words of the store: some for any set, more for each instruction, and the most.
const BASE_WORDS: usize = 1 << 20;
const WORDS_PER_INSTRUCTION: usize = 64;
const MAX_WORDS: usize = 1 << 24;
/// A scan gives up one attempt whenever it would have more than this under way.
const MAX_ATTEMPTS: usize = 48;

/// An item of a report.
#[derive(Clone, Copy)]
pub(super) struct Mark(pub u32);

impl Mark {
    fn of_match(member: u32) -> Self {
        Self(2 * member)
    }

    fn of_given_up(member: u32) -> Self {
        Self(2 * member + 1)
    }

    #[inline(always)]
    pub fn member(self) -> usize {
        self.0 as usize / 2
    }

    #[inline(always)]
    pub fn is_match(self) -> bool {
        self.0 % 2 == 0
    }
}

/// Where the transitions of a state lie. Its list follows them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Row(pub u32);

/// A [`Row`], or something else that a tag tells apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Transition(pub u32);

pub(super) enum Target {
    State { row: Row, report: Option<List> },
    Dead { report: Option<List> },
    NoRoom,
}

impl Transition {
    /// The state has a report.
    const REPORTS: u32 = 1 << 29;
    /// The rest is a report, or zero.
    const DEAD: u32 = 2 << 29;
    const TAGS: u32 = 7 << 29;
    const NO_ROOM: Self = Self(BLANK - 1);
    const UNKNOWN: Self = Self(BLANK);

    #[inline(always)]
    pub fn plain_row(self) -> Option<Row> {
        (self.0 < Self::REPORTS).then_some(Row(self.0))
    }
}

/// States that stand before a scan. The unit before its start leads from one to the first real state.
#[derive(Clone, Copy)]
pub(super) enum Origin {
    Anywhere,
    AtStart,
    Whole,
}

/// The first item of each list. That of a state goes on with its report, or zero.
mod kind {
    /// Then the rows of its attempts.
    pub const ATTEMPTS: u32 = 0;
    /// Then the neighbour before it, and its threads. An origin has neither.
    pub const ATTEMPT: u32 = 1;
    /// The same, where only a match at the end of the text counts.
    pub const WHOLE_ATTEMPT: u32 = 2;
    /// Then marks.
    pub const REPORT: u32 = 3;
}

pub(super) type Attempts = ArrayVec<Row, { MAX_ATTEMPTS + 1 }>;

struct Writer {
    index: Index,
    attempt: Attempt,
    marks: Vec<u32>,
    list: Vec<u32>,
}

pub(super) struct States {
    pub alphabet: Alphabet,
    pub store: Store,
    nfa: Nfa,
    classes: Vec<ByteSet>,
    origins: [Row; 3],
    capacity: usize,
    max_attempts: usize,
    writer: Mutex<Writer>,
}

impl States {
    pub fn new(nfa: Nfa, classes: Vec<ByteSet>, cramped: bool) -> Result<Self, OutOfMemory> {
        let (alphabet, store, mut index) =
            (Alphabet::new(&classes), Store::new()?, Index::default());
        let mut origins = [Row(0); 3];
        for (origin, kind) in
            origins.iter_mut().zip([kind::ATTEMPTS, kind::ATTEMPT, kind::WHOLE_ATTEMPT])
        {
            let list = store.intern(
                &mut index,
                &[kind, 0],
                alphabet.len(),
                MAX_WORDS,
                &Meter::unlimited(),
            );
            *origin = Row(list.ok().flatten().ok_or(OutOfMemory)?.0 - alphabet.len() as u32);
        }
        let words = nfa.ops.len().saturating_mul(WORDS_PER_INSTRUCTION).saturating_add(BASE_WORDS);
        let (capacity, max_attempts) = match cramped {
            true => (64 * alphabet.len(), 2),
            false => (words.min(MAX_WORDS).next_power_of_two(), MAX_ATTEMPTS),
        };
        let writer =
            Writer { index, attempt: Attempt::new(&nfa)?, marks: Vec::new(), list: Vec::new() };
        let writer = Mutex::new(writer);
        Ok(Self { alphabet, store, nfa, classes, origins, capacity, max_attempts, writer })
    }

    #[inline(always)]
    pub fn origin(&self, origin: Origin) -> Row {
        self.origins[origin as usize]
    }

    #[inline(always)]
    pub fn follow(&self, row: Row, column: usize, meter: &Meter) -> Result<Target, Declined> {
        let mut transition = Transition(self.store.get(row.0 as usize + column));
        if transition == Transition::UNKNOWN {
            transition = self.add_transition(row, column, meter)?;
        }
        let rest = transition.0 & !Transition::TAGS;
        Ok(match transition.0 & Transition::TAGS {
            0 => Target::State { row: Row(rest), report: None },
            Transition::REPORTS => {
                let report = self.store.get(self.list_of(Row(rest)).0 as usize + 2);
                Target::State { row: Row(rest), report: Some(List(report)) }
            }
            Transition::DEAD => Target::Dead { report: (rest != 0).then_some(List(rest)) },
            _ => Target::NoRoom,
        })
    }

    /// Those of a state of the second DFA. One of the first has none to offer.
    pub fn attempts_of(&self, row: Row) -> Option<Attempts> {
        let mut items = self.store.items(self.list_of(row));
        (items.next() == Some(kind::ATTEMPTS)).then(|| items.skip(1).map(Row).collect())
    }

    /// Moves each attempt over a column, and adds one if it `restarts`. Says if any old one is left.
    pub fn step(
        &self,
        attempts: &mut Attempts,
        column: usize,
        restarts: bool,
        reports: &mut SortedSet,
        meter: &Meter,
    ) -> Result<bool, Declined> {
        meter.spend(attempts.len())?;
        let mut follow = |row, column| {
            let (row, report) = match self.follow(row, column, meter)? {
                Target::State { row, report } => (Some(row), report),
                Target::Dead { report } => (None, report),
                Target::NoRoom => return Err(Declined),
            };
            report.map_or(Ok(()), |report| reports.insert(report.0))?;
            Ok(row)
        };
        let mut moved = Attempts::new();
        for &attempt in attempts.iter() {
            moved.extend(follow(attempt, column)?.filter(|row| !moved.contains(row)));
        }
        let any_is_left = !moved.is_empty();
        if restarts && !Alphabet::is_end(column) {
            let fresh = follow(self.origin(Origin::AtStart), column)?;
            moved.extend(fresh.filter(|row| !moved.contains(row)));
        }
        if moved.len() > self.max_attempts {
            // The state that was made last is likely to be the rarest, and to lead to few members.
            moved.sort_unstable();
            follow(moved.pop().expect("there are too many"), alphabet::GIVE_UP)?;
        }
        *attempts = moved;
        Ok(any_is_left)
    }

    #[inline]
    pub fn read_reports(
        &self,
        reports: &mut SortedSet,
        marks: &mut SortedSet,
        meter: &Meter,
    ) -> Result<(), Declined> {
        reports.settle();
        for &report in reports.items() {
            let items = self.store.items(List(report));
            meter.spend(items.len())?;
            items.skip(1).try_for_each(|mark| marks.insert(mark))?;
        }
        marks.settle();
        Ok(())
    }

    #[inline(always)]
    fn list_of(&self, row: Row) -> List {
        List(row.0 + self.alphabet.len() as u32)
    }

    #[cold]
    #[inline(never)]
    fn add_transition(
        &self,
        row: Row,
        column: usize,
        meter: &Meter,
    ) -> Result<Transition, Declined> {
        let (mut writer, transition) = match self.attempts_of(row) {
            Some(attempts) => self.move_attempts(attempts, column, meter)?,
            None => self.move_attempt(row, column, meter)?,
        };
        self.store.set(&mut writer.index, row.0 as usize + column, transition.0);
        Ok(transition)
    }

    fn move_attempts(
        &self,
        mut attempts: Attempts,
        column: usize,
        meter: &Meter,
    ) -> Result<(MutexGuard<'_, Writer>, Transition), Declined> {
        let (mut reports, mut marks) = Default::default();
        self.step(&mut attempts, column, true, &mut reports, meter)?;
        self.read_reports(&mut reports, &mut marks, meter)?;
        attempts.sort_unstable();

        let mut turn = sync::turn(&self.writer).ok_or(Declined)?;
        let writer = &mut *turn;
        writer.start_lists(kind::ATTEMPTS)?;
        writer.marks.try_extend(marks.items())?;
        attempts.iter().try_for_each(|attempt| writer.list.try_push(attempt.0))?;
        let transition = self.enter(writer, Alphabet::is_end(column), self.capacity / 2, meter)?;
        Ok((turn, transition))
    }

    fn move_attempt(
        &self,
        row: Row,
        column: usize,
        meter: &Meter,
    ) -> Result<(MutexGuard<'_, Writer>, Transition), Declined> {
        let mut turn = sync::turn(&self.writer).ok_or(Declined)?;
        let (writer, nfa) = (&mut *turn, &self.nfa);
        let mut items = self.store.items(self.list_of(row));
        let (Some(kind), before) = (items.next(), items.nth(1)) else { return Err(Declined) };
        let (unit, anywhere) = (self.alphabet.neighbour(column), kind == kind::ATTEMPT);
        writer.start_lists(kind)?;

        let attempt = &mut writer.attempt;
        match before.map(Neighbour) {
            None => attempt.reset((0..nfa.ops.len() as u32).take(1))?,
            Some(_) if column == alphabet::GIVE_UP => {
                attempt.reset([].into_iter())?;
                attempt.threads.try_reserve(items.len()).map_err(OutOfMemory::from)?;
                attempt.threads.extend(items);
                return self.give_up(writer, meter).map(|transition| (turn, transition));
            }
            Some(before) => {
                let accepts = anywhere || Alphabet::is_end(column);
                attempt.reset(items)?;
                attempt.settle(nfa, Place { before, after: Some(unit), accepts })?;
                attempt.take(nfa, &self.classes, self.alphabet.signature(column))?;
            }
        }
        attempt.settle(nfa, Place { before: unit, after: None, accepts: anywhere })?;
        attempt.tidy(nfa);
        meter.spend(attempt.steps)?;

        attempt
            .matched
            .iter()
            .try_for_each(|&member| writer.marks.try_push(Mark::of_match(member).0))?;
        writer
            .list
            .try_push(if attempt.waits_at_assertion(nfa) { unit } else { Neighbour::OTHER }.0)?;
        writer.list.try_extend(&attempt.threads)?;
        let is_dead = attempt.threads.is_empty();
        let transition = match self.enter(writer, is_dead, self.capacity / 8 * 7, meter)? {
            Transition::NO_ROOM => self.give_up(writer, meter)?,
            transition => transition,
        };
        Ok((turn, transition))
    }

    /// Ends the attempt, and reports every member to which its threads lead.
    fn give_up(&self, writer: &mut Writer, meter: &Meter) -> Result<Transition, Declined> {
        let mut marks = SortedSet::default();
        writer.marks.drain(1..).try_for_each(|mark| marks.insert(mark))?;
        let mut last: &[u32] = &[];
        for &pc in &writer.attempt.threads {
            let members = self.nfa.members_after(pc);
            if !std::ptr::eq(members, last) {
                last = members;
                meter.spend(members.len())?;
                members.iter().try_for_each(|&member| marks.insert(Mark::of_given_up(member).0))?;
            }
        }
        marks.settle();
        writer.marks.try_extend(marks.items())?;
        self.enter(writer, true, self.capacity, meter)
    }

    /// The transition that reports the writer's marks, and that leads to the state of its list
    /// unless it `is_dead`. It may fill the store up to `most` words.
    fn enter(
        &self,
        writer: &mut Writer,
        is_dead: bool,
        most: usize,
        meter: &Meter,
    ) -> Result<Transition, Declined> {
        let Writer { index, marks, list, .. } = writer;
        let report = match marks.len() {
            1 => Some(List(0)),
            _ => self.store.intern(index, marks, 0, most, meter)?,
        };
        let Some(List(report)) = report else { return Ok(Transition::NO_ROOM) };
        if is_dead {
            return Ok(Transition(Transition::DEAD | report));
        }
        list[1] = report;
        let tag = if report == 0 { 0 } else { Transition::REPORTS };
        let state = self.store.intern(index, list, self.alphabet.len(), most, meter)?;
        Ok(state.map_or(Transition::NO_ROOM, |list| {
            Transition(tag | (list.0 - self.alphabet.len() as u32))
        }))
    }
}

impl Writer {
    fn start_lists(&mut self, kind: u32) -> Result<(), OutOfMemory> {
        self.marks.clear();
        self.list.clear();
        self.marks.try_push(kind::REPORT)?;
        self.list.try_extend(&[kind, 0])
    }
}
