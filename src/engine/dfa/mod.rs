//! The lazy DFA: one table look-up for each character, for patterns without backreferences or
//! lookaround. Forwards it finds where a match ends, and backwards where it starts (as in RE2).
//!
//! All threads read one cache of states, and add to it. No thread can tell when others have
//! stopped reading, so that cache is never emptied: once it is full, each search borrows a cache
//! of its own. The DFA declines when states outgrow that one faster than they are used.

mod alphabet;
mod cache;
mod scan;
mod states;
mod table;

use std::sync::atomic::{AtomicBool, Ordering};

use cache::{Cache, Stop};
use once_cell::race::OnceBox;
use scan::{Backward, Course, Forward, Scan};
use states::{Mode, Source};

pub(crate) use scan::Found;

use super::input::{Flags, Input};
use crate::compile::Program;
use crate::error::Fault;
use crate::limits::Meter;
use crate::sync::Shelf;
use crate::syntax::Tree;
use crate::text::Unit;

/// Filling the cache at more than this many bytes for each unit scanned is slower than the other
/// engines.
const MAX_BYTES_PER_UNIT: usize = 32;
/// The most caches that are kept for lending.
const LENT_CACHES: usize = 16;

/// Where a match may start.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Starts {
    AtStart,
    Anywhere,
    /// Anywhere, but the scan breaks off once it is this far and no attempt is under way.
    UntilIdleFrom(usize),
}

impl Starts {
    #[inline(always)]
    pub fn new(anchored: bool) -> Self {
        if anchored { Self::AtStart } else { Self::Anywhere }
    }
}

/// Which end of a match to report.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum End {
    Earliest,
    /// That of the leftmost match, by the order of the alternatives.
    Preferred,
    /// Only for an anchored search.
    Longest,
}

/// How far [`Dfa::is_pending`] has come: a position, and a state of the shared cache.
#[derive(Default)]
pub(crate) struct Progress(Option<(usize, u32)>);

struct OwnCache {
    cache: Cache,
    /// Units scanned since it was last emptied.
    scanned: usize,
}

pub(crate) struct Dfa {
    nfa: Program,
    reversed: bool,
    /// The bytes of a lent cache. The shared one has half as many.
    capacity: usize,
    shared: Cache,
    is_full: AtomicBool,
    lent: OnceBox<Shelf<OwnCache, LENT_CACHES>>,
}

impl Dfa {
    pub fn new(tree: &Tree, nfa: Program, reversed: bool, capacity: usize) -> Result<Self, Fault> {
        let shared = Cache::new(tree, &nfa, capacity / 2)?;
        let (is_full, lent) = Default::default();
        Ok(Self { nfa, reversed, capacity, shared, is_full, lent })
    }

    pub fn has_assertions(&self) -> bool {
        self.shared.has_assertions
    }

    /// Where the match ends. Under [`Flags::MORE_AFTER`] the text must end with a whole character.
    #[inline(always)]
    pub fn forward<U: Unit>(
        &self,
        tree: &Tree,
        input: &Input<U>,
        starts: Starts,
        end: End,
        meter: &Meter,
    ) -> Result<Found, Fault> {
        let may_idle_from = if let Starts::UntilIdleFrom(at) = starts { at } else { 0 };
        let (mode, earliest) = (mode_of(input.flags, starts, end), end == End::Earliest);
        let course = Forward { earliest, may_idle_from };
        self.run::<U, false>(Scan::new(self.source(tree, meter), input, mode, input.start), course)
    }

    /// The same for [`End::Earliest`], in the caller's own code: on a line, a call would count.
    #[inline(always)]
    pub fn forward_in_line<U: Unit>(
        &self,
        tree: &Tree,
        input: &Input<U>,
        starts: Starts,
        meter: &Meter,
    ) -> Result<Found, Fault> {
        let mode = mode_of(input.flags, starts, End::Earliest);
        let course = Forward { earliest: true, may_idle_from: 0 };
        self.run::<U, true>(Scan::new(self.source(tree, meter), input, mode, input.start), course)
    }

    /// Whether the attempt at the start of a window is [`Found::Undecided`], going on from an
    /// earlier call with a shorter one. `None` if the shared cache cannot tell.
    pub fn is_pending<U: Unit>(
        &self,
        tree: &Tree,
        input: &Input<U>,
        end: End,
        progress: &mut Progress,
        meter: &Meter,
    ) -> Result<Option<bool>, Fault> {
        let mode = mode_of(input.flags, Starts::AtStart, end);
        let mut scan = Scan::new(self.source(tree, meter), input, mode, input.start);
        if let Some((at, state)) = progress.0 {
            (scan.at, scan.state) = (at, Some(state));
        }
        match (Forward { earliest: false, may_idle_from: 0 }).run_apart(&mut scan, &self.shared) {
            Ok(found) => {
                progress.0 = scan.state.map(|state| (scan.at, state));
                Ok(Some(found == Found::Undecided))
            }
            Err(Stop::Fault(fault)) => Err(fault),
            Err(_) => Ok(None),
        }
    }

    /// The leftmost start, from the search's start on, of a match that ends at `end`. The DFA must
    /// be a reversed one.
    pub fn backward<U: Unit>(
        &self,
        tree: &Tree,
        input: &Input<U>,
        end: usize,
        meter: &Meter,
    ) -> Result<Found, Fault> {
        let not_null = if input.flags.any(Flags::NOT_NULL) { Mode::NOT_NULL } else { 0 };
        let mode = Mode(Mode::STARTS | Mode::LONGEST | not_null);
        self.run::<U, false>(
            Scan::new(self.source(tree, meter), input, mode, end),
            Backward { floor: 0 },
        )
    }

    /// The leftmost start, from the search's start on, of an attempt that may ask what lies at
    /// `edge`. It is [`Found::Undecided`] if that could be below `floor`. The DFA must be a
    /// reversed one, and lets every lookaround and backreference pass.
    pub fn first_start_reaching<U: Unit>(
        &self,
        tree: &Tree,
        input: &Input<U>,
        edge: usize,
        floor: usize,
        meter: &Meter,
    ) -> Result<Found, Fault> {
        let scan = Scan::new(self.source(tree, meter), input, Mode::PREFIXES, edge);
        self.run::<U, false>(scan, Backward { floor })
    }

    #[inline(always)]
    fn source<'a>(&'a self, tree: &'a Tree, meter: &'a Meter) -> Source<'a> {
        Source { tree, nfa: &self.nfa, reversed: self.reversed, meter }
    }

    #[inline(always)]
    fn run<U: Unit, const IN_LINE: bool>(
        &self,
        mut scan: Scan<U>,
        course: impl Course,
    ) -> Result<Found, Fault> {
        let from = scan.at;
        if !self.is_full.load(Ordering::Relaxed) {
            let result = match IN_LINE {
                true => course.run(&mut scan, &self.shared),
                false => course.run_apart(&mut scan, &self.shared),
            };
            match result {
                Ok(found) => return Ok(found),
                Err(Stop::Fault(fault)) => return Err(fault),
                Err(Stop::Declined { for_good }) => return Ok(Found::Declined { for_good }),
                Err(Stop::Full) => self.is_full.store(true, Ordering::Relaxed),
                Err(Stop::Busy) => {}
            }
        }
        self.run_on_own_cache(scan.restarted(from), course)
    }

    #[inline(never)]
    fn run_on_own_cache<U: Unit>(
        &self,
        mut scan: Scan<U>,
        course: impl Course,
    ) -> Result<Found, Fault> {
        let Source { tree, nfa, meter, .. } = scan.source;
        let make = || {
            meter.set_aside(Cache::bytes_when_new(nfa))?;
            Ok::<_, Fault>(OwnCache { cache: Cache::new(tree, nfa, self.capacity)?, scanned: 0 })
        };
        // While the shared cache has room, it was only busy.
        let is_full = self.is_full.load(Ordering::Relaxed);
        let is_worth_keeping: fn(&OwnCache) -> bool =
            if is_full { |own| own.scanned > 0 } else { |_| false };
        let shelf = self.lent.get_or_init(|| Box::new(Shelf::new()));
        let own = &mut *shelf.lend(make, is_worth_keeping)?;
        loop {
            let from = scan.at;
            let result = course.run_apart(&mut scan, &own.cache);
            own.scanned = own.scanned.saturating_add(scan.at.abs_diff(from) + 1);
            match result {
                Ok(found) => return Ok(found),
                Err(Stop::Fault(fault)) => return Err(fault),
                Err(Stop::Declined { for_good }) => return Ok(Found::Declined { for_good }),
                Err(Stop::Full | Stop::Busy) => {}
            }
            if std::mem::take(&mut own.scanned) < self.capacity / MAX_BYTES_PER_UNIT {
                return Ok(Found::Declined { for_good: true });
            }
            scan.state = own.cache.empty(scan.state)?;
        }
    }
}

#[inline(always)]
fn mode_of(flags: Flags, starts: Starts, end: End) -> Mode {
    let bit = |on: bool, bit: u32| if on { bit } else { 0 };
    Mode(
        Mode::STARTS
            | bit(starts != Starts::AtStart, Mode::RESTARTS)
            | bit(matches!(starts, Starts::UntilIdleFrom(_)), Mode::TELLS_IDLE)
            | bit(flags.any(Flags::NOT_NULL), Mode::NOT_NULL)
            | bit(flags.any(Flags::WHOLE), Mode::WHOLE)
            | bit(end == End::Longest, Mode::LONGEST),
    )
}
