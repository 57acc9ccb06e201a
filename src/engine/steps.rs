//! Counts work, so that tests can check growth without a clock. Free outside the tests.

#[cfg(feature = "testing")]
thread_local!(static STEPS: std::cell::Cell<u64> = const { std::cell::Cell::new(0) });

#[inline(always)]
pub(crate) fn count(_steps: usize) {
    #[cfg(feature = "testing")]
    STEPS.set(STEPS.get() + _steps as u64);
}

/// The steps that this thread has taken so far.
#[cfg(feature = "testing")]
pub fn taken() -> u64 {
    STEPS.get()
}
