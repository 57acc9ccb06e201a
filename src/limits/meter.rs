//! The account of one call. Every engine books its steps here, and asks here how far it may grow.

use std::cell::Cell;
use std::sync::atomic::Ordering;
use std::time::Instant;

use super::scope;
use super::values::{Limits, StopFlags};
use crate::error::Fault;

/// The clock and the stop flags are read about every tenth of a millisecond.
const STEPS_BETWEEN_CHECKS: u64 = 1 << 14;
/// Fresh memory costs a step for so many bytes, in clearing and in page faults.
const BYTES_PER_STEP: usize = 8;
/// A buffer that doubles holds up to three times its contents while it moves, and another engine
/// may be keeping its own.
const SHARES: usize = 4;

struct Bounds {
    memory: usize,
    steps: u64,
    deadline: Option<Instant>,
    stops: StopFlags,
}

impl Bounds {
    fn from_now(Limits { memory, steps, time, stops, .. }: Limits) -> Self {
        let deadline = time.and_then(|time| Instant::now().checked_add(time));
        Self {
            memory: memory.unwrap_or(usize::MAX),
            steps: steps.unwrap_or(u64::MAX),
            deadline,
            stops,
        }
    }
}

pub(crate) struct Meter {
    spent: Cell<u64>,
    next_check: Cell<u64>,
    /// The bytes that have not been set aside.
    room: Cell<usize>,
    bounds: Option<Bounds>,
}

impl Meter {
    #[inline(always)]
    pub const fn unlimited() -> Self {
        let (next_check, room) = (Cell::new(u64::MAX), Cell::new(usize::MAX));
        Self { spent: Cell::new(0), next_check, room, bounds: None }
    }

    /// For a call that begins now, under a regex's `own` limits and this thread's scopes.
    #[inline(always)]
    pub fn start(own: Option<&Limits>) -> Self {
        if own.is_some() || scope::is_in_scope() { Self::limited(own) } else { Self::unlimited() }
    }

    #[inline(never)]
    fn limited(own: Option<&Limits>) -> Self {
        Self::bounded(Bounds::from_now(scope::in_force(own)))
    }

    fn bounded(bounds: Bounds) -> Self {
        // A flag that is up already ends even the shortest call.
        let is_stopped = bounds.stops.iter().any(|flag| flag.load(Ordering::Relaxed));
        let next_check = if is_stopped { 0 } else { bounds.steps.min(STEPS_BETWEEN_CHECKS) };
        let (next_check, room) = (Cell::new(next_check), Cell::new(bounds.memory));
        Self { spent: Cell::new(0), next_check, room, bounds: Some(bounds) }
    }

    /// For a part of this call that begins now, and is also held to its `own` limits. What it has
    /// used is to be [absorbed](Self::absorb).
    #[inline(always)]
    pub fn part(&self, own: Option<&Limits>) -> Self {
        if own.is_some() || self.bounds.is_some() {
            self.limited_part(own)
        } else {
            Self::unlimited()
        }
    }

    #[inline(never)]
    fn limited_part(&self, own: Option<&Limits>) -> Self {
        let mut part = Bounds::from_now(own.cloned().unwrap_or_default());
        if let Some(whole) = &self.bounds {
            part.memory = part.memory.min(self.room.get());
            part.steps = part.steps.min(whole.steps.saturating_sub(self.spent()));
            part.deadline = part.deadline.into_iter().chain(whole.deadline).min();
            part.stops.extend(whole.stops.iter().cloned());
        }
        Self::bounded(part)
    }

    #[inline(always)]
    pub fn absorb(&self, part: &Self) -> Result<(), Fault> {
        let Some(Bounds { memory, .. }) = part.bounds else { return Ok(()) };
        if self.room.get() != usize::MAX {
            self.room.set(self.room.get() - (memory - part.room.get()));
        }
        self.charge(usize::try_from(part.spent()).unwrap_or(usize::MAX))
    }

    #[inline(always)]
    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    #[inline(always)]
    pub fn spend(&self, steps: usize) -> Result<(), Fault> {
        Self::count(steps);
        self.charge(steps)
    }

    #[inline(always)]
    fn charge(&self, steps: usize) -> Result<(), Fault> {
        self.spent.set(self.spent.get() + steps as u64);
        if self.spent.get() >= self.next_check.get() { self.check() } else { Ok(()) }
    }

    /// Between two searches a callback may have taken any time, or raised a flag.
    #[inline(always)]
    pub fn begin_search(&self) -> Result<(), Fault> {
        if self.bounds.is_some() {
            self.next_check.set(0);
        }
        self.spend(1)
    }

    /// For steps that no limit binds. Free outside the tests.
    #[inline(always)]
    pub fn count(_steps: usize) {
        #[cfg(feature = "testing")]
        STEPS_TAKEN.set(STEPS_TAKEN.get() + _steps as u64);
    }

    #[cold]
    #[inline(never)]
    fn check(&self) -> Result<(), Fault> {
        let Some(Bounds { steps, deadline, stops, .. }) = &self.bounds else { return Ok(()) };
        if stops.iter().any(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Fault::Stopped);
        }
        if self.spent() > *steps {
            return Err(Fault::StepLimit);
        }
        if deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Fault::TimeLimit);
        }
        self.next_check.set((self.spent() + STEPS_BETWEEN_CHECKS).min(*steps));
        Ok(())
    }

    /// What it costs to touch so many bytes for the first time.
    pub const fn steps_for(bytes: usize) -> usize {
        bytes / BYTES_PER_STEP
    }

    /// Whether [`set_aside`](Self::set_aside) would leave half of the steps and the memory.
    pub fn can_spare(&self, bytes: usize) -> bool {
        let steps = self.bounds.as_ref().map_or(u64::MAX, |bounds| bounds.steps);
        bytes <= self.room.get() / 2
            && Self::steps_for(bytes) as u64 <= steps.saturating_sub(self.spent()) / 2
    }

    /// Pays for a table that is about to be built, and that lasts as long as the call.
    pub fn set_aside(&self, bytes: usize) -> Result<(), Fault> {
        if self.room.get() != usize::MAX {
            self.room.set(self.room.get().checked_sub(bytes).ok_or(Fault::MemoryLimit)?);
        }
        self.charge(Self::steps_for(bytes))
    }

    pub fn room(&self) -> usize {
        self.room.get()
    }

    /// The bytes that one engine may fill.
    #[inline(always)]
    pub fn share(&self) -> usize {
        self.room.get() / SHARES
    }

    /// For an engine that has no other to hand over to.
    #[inline(always)]
    pub fn allow(&self, bytes: usize) -> Result<(), Fault> {
        if bytes > self.share() { Err(Fault::MemoryLimit) } else { Ok(()) }
    }
}

#[cfg(feature = "testing")]
thread_local!(static STEPS_TAKEN: Cell<u64> = const { Cell::new(0) });

/// The steps that this thread has taken so far, but for those of building, so that tests can check
/// growth without a clock.
#[cfg(feature = "testing")]
pub fn steps_taken() -> u64 {
    STEPS_TAKEN.get()
}
