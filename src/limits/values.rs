//! What a caller may limit.

use std::ops::Deref;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use smallvec::{SmallVec, smallvec};

/// The largest of a thousand patterns from real projects has a tenth as many.
const UNTRUSTED_STATES: usize = 200_000;
const UNTRUSTED_MEMORY: usize = 64 << 20;
/// A few tenths of a second.
const UNTRUSTED_STEPS: u64 = 30_000_000;

/// Bounds on a pattern's size, and on each call that uses it. The default sets none.
///
/// They bind one regex through [`Options::limits`](crate::Options::limits), or all that a thread
/// does through [`ScopedLimits`](crate::ScopedLimits). A call that meets one fails with a message
/// that names it, and the regex stays usable. A replace or a split counts as one call.
///
/// ```
/// use stdrex::{ErrorKind, Limits, Options, Regex};
///
/// let options = Options::new().limits(Limits::untrusted());
/// let error = Regex::with_options("(?:(?:a|bc){1000}){500}", &options).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Space);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Limits {
    pub(crate) states: Option<usize>,
    pub(crate) memory: Option<usize>,
    pub(crate) steps: Option<u64>,
    pub(crate) time: Option<Duration>,
    pub(super) stops: StopFlags,
}

impl Limits {
    /// No limits beyond those that always hold.
    pub fn new() -> Self {
        Self::default()
    }

    /// For other people's patterns: 200,000 states, 64 MiB and 30,000,000 steps.
    pub fn untrusted() -> Self {
        Self::new().states(UNTRUSTED_STATES).memory(UNTRUSTED_MEMORY).steps(UNTRUSTED_STEPS)
    }

    /// Caps the size of a pattern with its counts written out. A larger one is refused with
    /// [`ErrorKind::Space`](crate::ErrorKind::Space).
    #[must_use]
    pub fn states(self, states: usize) -> Self {
        Self { states: Some(states), ..self }
    }

    /// Caps the bytes that one call allocates, apart from its result. A call that cannot do with so
    /// few fails with [`ErrorKind::Stack`](crate::ErrorKind::Stack).
    #[must_use]
    pub fn memory(self, bytes: usize) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// Caps the work of one call, in steps of a few nanoseconds. One that needs more fails with
    /// [`ErrorKind::Complexity`](crate::ErrorKind::Complexity).
    #[must_use]
    pub fn steps(self, steps: u64) -> Self {
        Self { steps: Some(steps), ..self }
    }

    /// Caps the time of one call, likewise.
    #[must_use]
    pub fn time(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }

    /// Ends every call, likewise, while `flag` is true.
    #[must_use]
    pub fn stop(self, flag: Arc<AtomicBool>) -> Self {
        Self { stops: smallvec![StopFlag::Shared(flag)], ..self }
    }

    /// [`stop`](Self::stop), with a flag that belongs to a C caller.
    pub(crate) fn foreign_stop(self, flag: &'static AtomicBool) -> Self {
        Self { stops: smallvec![StopFlag::Foreign(flag)], ..self }
    }

    /// Whether any limit is one on calls.
    pub(crate) fn binds_calls(&self) -> bool {
        self.memory.is_some()
            || self.steps.is_some()
            || self.time.is_some()
            || !self.stops.is_empty()
    }

    /// Takes on each limit of `other` that is tighter.
    pub(crate) fn tighten(&mut self, other: &Self) {
        fn least<T: Ord>(one: Option<T>, other: Option<T>) -> Option<T> {
            one.into_iter().chain(other).min()
        }
        self.states = least(self.states, other.states);
        self.memory = least(self.memory, other.memory);
        self.steps = least(self.steps, other.steps);
        self.time = least(self.time, other.time);
        for flag in &other.stops {
            if !self.stops.iter().any(|known| std::ptr::eq::<AtomicBool>(&**known, &**flag)) {
                self.stops.push(flag.clone());
            }
        }
    }
}

/// Several, where scopes nest.
pub(super) type StopFlags = SmallVec<[StopFlag; 2]>;

#[derive(Clone, Debug)]
pub(super) enum StopFlag {
    Shared(Arc<AtomicBool>),
    Foreign(&'static AtomicBool),
}

impl Deref for StopFlag {
    type Target = AtomicBool;

    fn deref(&self) -> &AtomicBool {
        match self {
            Self::Shared(flag) => flag,
            Self::Foreign(flag) => flag,
        }
    }
}
